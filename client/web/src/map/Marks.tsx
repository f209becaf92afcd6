import type { Geometry } from "geojson";
import type { ExpressionSpecification, MapMouseEvent } from "maplibre-gl";
import { useEffect, useMemo } from "preact/hooks";
import { useStore } from "../state/store";
import { type Palette, usePalette } from "../state/theme";
import { ABOVE_SHAPES, readyMap } from "./MapCanvas";
import { type Layer, layerIds, useLayers } from "./useLayers";

/** A point, line or polygon. Earlier marks are drawn over later ones. */
export interface Mark {
  key: string;
  geometry: Geometry | null;
  colour: string;
  /** A point's radius or a line's width, in pixels. */
  size?: number;
  opacity?: number;
  /** The colour of a ring around a point, or of a polygon's edge. */
  ring?: string;
  label?: string;
  /** Draws a point as an arrow, in degrees from north. */
  heading?: number;
}

// A finger is wider than a line.
const REACH_PIXELS = 6;
const ARROW = "arrow";

function layersIn(palette: Palette): Layer[] {
  const is = (type: string): ExpressionSpecification => ["in", type, ["geometry-type"]];
  const get = (name: keyof Mark | "order"): ExpressionSpecification => ["get", name];
  const or = (name: keyof Mark, otherwise: number | string | ExpressionSpecification): ExpressionSpecification => [
    "coalesce",
    get(name),
    otherwise,
  ];
  const shapes: Layer["style"][] = [
    { type: "fill", filter: is("Polygon"), paint: { "fill-color": get("colour"), "fill-opacity": or("opacity", 0.75) } },
    { type: "line", filter: is("Polygon"), paint: { "line-color": get("colour"), "line-width": 0.75 } },
    { type: "line", filter: ["all", is("Polygon"), ["has", "ring"]], paint: { "line-color": get("ring"), "line-width": 3 } },
    {
      type: "line",
      filter: is("LineString"),
      layout: { "line-cap": "round", "line-join": "round", "line-sort-key": get("order") },
      paint: { "line-color": get("colour"), "line-width": or("size", 2), "line-opacity": or("opacity", 0.9) },
    },
  ];
  const points: Layer["style"][] = [
    {
      type: "circle",
      filter: is("Point"),
      layout: { "circle-sort-key": get("order") },
      paint: {
        "circle-color": get("colour"),
        "circle-radius": or("size", 5),
        "circle-opacity": or("opacity", 1),
        "circle-stroke-color": palette.halo,
        "circle-stroke-width": ["step", or("size", 5), 0, 4, 1],
        "circle-stroke-opacity": or("opacity", 1),
      },
    },
    {
      type: "circle",
      filter: ["all", is("Point"), ["has", "ring"]],
      paint: {
        "circle-opacity": 0,
        "circle-radius": ["+", or("size", 5), 2.5],
        "circle-stroke-color": get("ring"),
        "circle-stroke-width": 2.5,
      },
    },
    {
      type: "symbol",
      filter: ["has", "heading"],
      layout: { "icon-image": ARROW, "icon-rotate": get("heading"), "icon-padding": 0, "symbol-sort-key": ["-", get("order")] },
      paint: { "icon-color": palette.halo },
    },
    {
      type: "symbol",
      filter: ["has", "label"],
      layout: {
        "text-field": get("label"),
        "text-font": ["sans-serif"],
        "text-size": 13,
        "text-variable-anchor": ["bottom", "top", "left", "right"],
        "text-radial-offset": ["+", 0.4, ["/", or("size", 5), 12]],
        "symbol-sort-key": ["-", get("order")],
      },
      paint: { "text-color": palette.ink, "text-halo-color": palette.halo, "text-halo-width": 2 },
    },
  ];
  return [...shapes.map((style) => ({ style, under: ABOVE_SHAPES })), ...points.map((style) => ({ style }))];
}

function arrowImage(): ImageData | undefined {
  const pen = new OffscreenCanvas(24, 24).getContext("2d");
  pen?.fill(new Path2D("M12 3L19 19L12 15L5 19Z"));
  return pen?.getImageData(0, 0, 24, 24);
}

/** Draws marks as map layers, so that thousands cost the page nothing. They must be memoized. */
export function Marks({ id, marks, onPick }: { id: string; marks: Mark[]; onPick?: (key: string) => void }) {
  const [map, palette] = [useStore(readyMap), usePalette()];
  const layers = useMemo(() => layersIn(palette), [palette]);
  const features = useMemo(
    () =>
      marks.flatMap(({ geometry, ...look }, index) => {
        const given = Object.entries<unknown>({ ...look, order: -index }).filter(([, value]) => value !== undefined);
        return geometry ? { type: "Feature" as const, geometry, properties: Object.fromEntries(given) } : [];
      }),
    [marks],
  );

  useEffect(() => {
    const image = map?.hasImage(ARROW) === false ? arrowImage() : undefined;
    if (image) map?.addImage(ARROW, image, { sdf: true, pixelRatio: 2 });
  }, [map]);

  useLayers(id, layers, features);

  useEffect(() => {
    if (!map || !onPick) return;
    const keyAt = ({ point: { x, y } }: MapMouseEvent) => {
      const within = (reach: number) =>
        map.queryRenderedFeatures(
          [
            [x - reach, y - reach],
            [x + reach, y + reach],
          ],
          { layers: layerIds(id, layers) },
        )[0];
      return (within(0.5) ?? within(REACH_PIXELS))?.properties.key as string | undefined;
    };
    const listening = [
      map.on("mousemove", (event) => (map.getCanvas().style.cursor = keyAt(event) === undefined ? "" : "pointer")),
      map.on("click", (event) => {
        const key = keyAt(event);
        if (key !== undefined) onPick(key);
      }),
    ];
    return () => listening.forEach((listener) => listener.unsubscribe());
  }, [map, id, layers, onPick]);

  return null;
}
