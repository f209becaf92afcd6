import type { Geometry, Position } from "geojson";
import type { MapLibreMap } from "maplibre-gl";
import { useEffect, useRef } from "preact/hooks";
import { link } from "../state/link";
import { useStore } from "../state/store";
import { boundsOf } from "./geometry";
import { readyMap } from "./MapCanvas";

const CLOSEST_ZOOM = 14.5;

function fit(map: MapLibreMap, shapes: (Geometry | null)[]): void {
  const bounds = boundsOf(shapes);
  const { clientWidth, clientHeight } = map.resize().getContainer();
  if (bounds && clientHeight > 0)
    map.fitBounds(bounds, { padding: Math.min(clientWidth, clientHeight) / 8, maxZoom: CLOSEST_ZOOM, animate: false });
}

/** Frames the marks once for each subject, so that live answers do not move the map. The camera of a link goes first. */
export function useFraming(subject: string, marks: { geometry: Geometry | null }[], isWaiting = false): void {
  const map = useStore(readyMap);
  const framed = useRef<string>(null);

  useEffect(() => {
    if (!map || isWaiting || framed.current === subject) return;
    const [zoom = NaN, lat = NaN, lon = NaN] = link.value.choices.map?.split("/").map(Number) ?? [];
    if (Number.isFinite(zoom + lon) && Math.abs(lat) <= 90) map.jumpTo({ zoom, center: [lon, lat] });
    else if (marks.some((mark) => mark.geometry))
      fit(
        map,
        marks.map((mark) => mark.geometry),
      );
    else return;
    framed.current = subject;
  }, [map, subject, marks, isWaiting]);
}

export function bringIntoView(shape: Geometry | null): void {
  const [map, bounds] = [readyMap.value, boundsOf([shape])];
  if (!map || !bounds) return;
  const [west, south, east, north] = bounds;
  if (!map.getBounds().contains([west, south]) || !map.getBounds().contains([east, north]))
    map.easeTo({ center: [(west + east) / 2, (south + north) / 2] }, { originalEvent: new Event("pick") });
}

export function middleOfMap(): Position | undefined {
  return readyMap.value?.getCenter().wrap().toArray();
}

export function useMapClick(onClick: ((position: Position) => void) | undefined): void {
  const map = useStore(readyMap);
  useEffect(() => {
    const listener = onClick && map?.on("click", ({ lngLat }) => onClick(lngLat.wrap().toArray()));
    return () => listener?.unsubscribe();
  }, [map, onClick]);
}
