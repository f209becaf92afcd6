import type { Geometry, LineString, Point, Position } from "geojson";

export type Bounds = [west: number, south: number, east: number, north: number];

const ARC_STEPS = 32;
const BULGE = 0.22;
const LOOP_DEGREES = 0.0014;

export function pointAt({ lon, lat }: { lon: number; lat: number }): Point {
  return { type: "Point", coordinates: [lon, lat] };
}

export function positionsOf(geometry: Geometry | null): Position[] {
  switch (geometry?.type) {
    case undefined:
      return [];
    case "Point":
      return [geometry.coordinates];
    case "MultiPoint":
    case "LineString":
      return geometry.coordinates;
    case "MultiLineString":
    case "Polygon":
      return geometry.coordinates.flat();
    case "MultiPolygon":
      return geometry.coordinates.flat(2);
    case "GeometryCollection":
      return geometry.geometries.flatMap(positionsOf);
  }
}

/** Among many shapes, the outermost hundredth on each side is left out, so that a stray does not shrink the city to a dot. */
export function boundsOf(shapes: (Geometry | null)[]): Bounds | undefined {
  const positions = shapes.flatMap(positionsOf);
  const strays = shapes.length >= 200 ? Math.floor(positions.length / 100) : 0;
  const range = (axis: number) => {
    const sorted = Float64Array.from(positions, (position) => position[axis] ?? 0).sort();
    return [sorted[strays] ?? 0, sorted.at(-1 - strays) ?? 0] as const;
  };
  const [[west, east], [south, north]] = [range(0), range(1)];
  return positions.length > 0 ? [west, south, east, north] : undefined;
}

/** It bends to the right of its way, so the way back is another arc. A way that ends where it began is a loop. */
export function arc([x = 0, y = 0]: Position, [toX = 0, toY = 0]: Position): LineString {
  const narrowing = Math.cos((y * Math.PI) / 180);
  const [east, north] = [(toX - x) * narrowing, toY - y];
  const offsetAt = (along: number): [number, number] => {
    const [aside, turn] = [4 * BULGE * along * (1 - along), 2 * Math.PI * along];
    return east === 0 && north === 0
      ? [LOOP_DEGREES * Math.sin(turn), LOOP_DEGREES * (1 - Math.cos(turn))]
      : [east * along + north * aside, north * along - east * aside];
  };
  const offsets = Array.from({ length: ARC_STEPS + 1 }, (_, step) => offsetAt(step / ARC_STEPS));
  return { type: "LineString", coordinates: offsets.map(([right, up]) => [x + right / narrowing, y + up]) };
}
