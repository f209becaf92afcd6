import type { Feature, FeatureCollection } from "geojson";
import type { ExpressionSpecification } from "maplibre-gl";
import { useEffect, useMemo, useState } from "preact/hooks";
import { pathOf, type ViewProps } from "../api/dataset";
import { useAnswer } from "../api/useAnswer";
import { useStore } from "../state/store";
import { type Palette, usePalette } from "../state/theme";
import { useFraming } from "./camera";
import { ABOVE_BACKGROUND, readyMap, WORLD_ZOOM } from "./MapCanvas";
import { type Layer, useLayers } from "./useLayers";

const MOST_ROADS = 20_000;
const NONE: Feature[] = [];
const HINT = "For a background, ingest areas or roads";
const ROADS_CREDIT = "Roads © OpenStreetMap contributors";

function layersIn(palette: Palette): Record<"areas" | "roads", Layer[]> {
  const byClass = (main: number | string, minor: number | string): ExpressionSpecification => [
    "match",
    ["get", "class"],
    ["motorway", "trunk", "primary", "secondary"],
    main,
    minor,
  ];
  const text = { "text-field": ["get", "name"] as ExpressionSpecification, "text-font": ["sans-serif"], "text-size": 11 };
  const paint = { "text-color": palette.faint, "text-halo-color": palette.area, "text-halo-width": 1.5 };
  const inBackground = (...styles: Layer["style"][]) => styles.map((style) => ({ style, under: ABOVE_BACKGROUND }));
  return {
    areas: inBackground(
      { type: "fill", paint: { "fill-color": palette.area } },
      { type: "line", paint: { "line-color": palette.border, "line-width": 1 } },
      { type: "symbol", minzoom: 11, layout: { ...text, "text-padding": 24, "text-max-width": 7 }, paint },
    ),
    roads: inBackground(
      {
        type: "line",
        paint: {
          "line-color": byClass(palette.mainRoad, palette.road),
          "line-width": ["interpolate", ["exponential", 1.5], ["zoom"], 10, byClass(1, 0.4), 17, byClass(8, 4)],
        },
      },
      { type: "symbol", minzoom: 14.5, layout: { ...text, "symbol-placement": "line" }, paint },
    ),
  };
}

/** What is in sight, rounded outwards so that a small move asks for nothing new. */
function useSight(isWanted: boolean): string | undefined {
  const map = useStore(readyMap);
  const [box, setBox] = useState<string>();
  useEffect(() => {
    if (!map || !isWanted) return;
    const look = () => {
      const sight = map.getBounds();
      const step = 2 ** Math.floor(Math.log2((sight.getNorth() - sight.getSouth()) / 2));
      const edge = (degrees: number, round: (value: number) => number, most: number) =>
        Math.max(-most, Math.min(most, round(degrees / step) * step));
      setBox(
        [
          edge(sight.getWest(), Math.floor, 180),
          edge(sight.getSouth(), Math.floor, 90),
          edge(sight.getEast(), Math.ceil, 180),
          edge(sight.getNorth(), Math.ceil, 90),
        ].join(),
      );
    };
    look();
    const listener = map.on("moveend", look);
    return () => listener.unsubscribe();
  }, [map, isWanted]);
  return isWanted ? box : undefined;
}

/** The dataset's own areas and roads, which need no other server. A map that is too large to load whole is loaded as it is seen. */
export function Background({ dataset }: ViewProps) {
  const palette = usePalette();
  const layers = useMemo(() => layersIn(palette), [palette]);
  const areas = useAnswer<FeatureCollection>(pathOf(dataset, "areas")).answer?.features;
  const main = useAnswer<FeatureCollection>(pathOf(dataset, "roads", { top: MOST_ROADS })).answer?.features;
  const box = useSight(main?.length === MOST_ROADS);
  const near = useAnswer<FeatureCollection>(box && pathOf(dataset, "roads", { top: MOST_ROADS, box })).answer?.features;

  // Until an answer has been framed, there would be only the empty world to see.
  useFraming("", (areas?.length ? areas : main) ?? NONE, (useStore(readyMap)?.getZoom() ?? 0) > WORLD_ZOOM);
  useLayers("areas", layers.areas, areas ?? NONE);
  useLayers("roads", layers.roads, near ?? main ?? NONE, main?.length ? ROADS_CREDIT : main && areas?.length === 0 ? HINT : undefined);
  return null;
}
