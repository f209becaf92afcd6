import { MapLibreMap, NavigationControl, ScaleControl, setWorkerUrl } from "maplibre-gl";
import { useEffect, useRef, useState } from "preact/hooks";
import { choose } from "../state/link";
import { Store, useStore } from "../state/store";
import { usePalette } from "../state/theme";

/** The operator's own background, if there is one. */
export const STYLE_URL = document.querySelector<HTMLMetaElement>("meta[name=map-style]")?.content ?? "";

/** Empty layers that keep the others in order: the background goes under the first, and shapes under the second. */
export const ABOVE_BACKGROUND = "above-background";
export const ABOVE_SHAPES = "above-shapes";

export const WORLD_ZOOM = 2;

const GROUND = "ground";

/** Null until it can take layers. */
export const readyMap = new Store<MapLibreMap | null>(null);

function create(container: HTMLElement): MapLibreMap {
  setWorkerUrl(new URL("web/worker.js", document.baseURI).href);
  const map = new MapLibreMap({
    container,
    zoom: WORLD_ZOOM,
    fadeDuration: 0,
    dragRotate: false,
    maxPitch: 0,
    attributionControl: { compact: false },
  });
  const setOwnStyle = () => map.setStyle({ version: 8, sources: {}, layers: [{ id: GROUND, type: "background" }] });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  map.addControl(new NavigationControl({ showCompass: false })).addControl(new ScaleControl(), "bottom-right");
  map.on("style.load", () => {
    for (const id of [ABOVE_BACKGROUND, ABOVE_SHAPES]) map.addLayer({ id, type: "background", layout: { visibility: "none" } });
    readyMap.set(map);
  });
  map.on("moveend", ({ originalEvent }) => {
    const { lat, lng } = map.getCenter();
    if (originalEvent) choose({ map: [map.getZoom().toFixed(2), lat.toFixed(5), lng.toFixed(5)].join("/") });
  });

  // A style that cannot be fetched must not take the answers with it.
  if (STYLE_URL) void map.setStyle(STYLE_URL).once("error", () => readyMap.value ?? setOwnStyle());
  else setOwnStyle();

  // For the browser's console and the tests.
  Object.assign(container, { map });
  return map;
}

export function MapCanvas() {
  const container = useRef<HTMLDivElement>(null);
  const [hasFailed, setFailed] = useState(false);
  const [map, palette] = [useStore(readyMap), usePalette()];

  useEffect(() => {
    try {
      if (container.current) create(container.current);
    } catch {
      setFailed(true);
    }
  }, []);

  useEffect(() => {
    if (map?.getLayer(GROUND)) map.setPaintProperty(GROUND, "background-color", palette.ground);
  }, [map, palette]);

  return (
    <div class="map">
      <div id="map" ref={container} />
      {hasFailed && <p class="map-fault">The map needs WebGL, which this browser does not offer. The lists and charts work without it.</p>}
    </div>
  );
}
