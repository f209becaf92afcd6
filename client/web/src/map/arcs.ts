import type { Feature, Geometry } from "geojson";
import { useMemo } from "preact/hooks";
import { usePalette } from "../state/theme";
import { arc, positionsOf } from "./geometry";
import type { Mark } from "./Marks";
import { type Scale, scaleOf } from "./scale";

const NUMBERED = 10;

/** Ranked lines as arcs with a dot at their end. While one is picked, the others fade. */
export function useArcs<Row>(
  lines: Feature<Geometry | null, Row>[],
  keyOf: (row: Row) => string,
  weightOf: (row: Row) => number,
  picked: string | undefined,
): { marks: Mark[]; scale: Scale } {
  const { ramp } = usePalette();
  return useMemo(() => {
    const scale = scaleOf(
      lines.map(({ properties }) => weightOf(properties)),
      ramp,
    );
    const hasPick = lines.some(({ properties }) => keyOf(properties) === picked);
    const marks = lines.flatMap(({ geometry, properties: row }, index): Mark[] => {
      const [from, to] = positionsOf(geometry);
      if (!from || !to) return [];
      const [line, size] = [arc(from, to), 2 + 4 * scale.levelOf(weightOf(row))];
      const look = { key: keyOf(row), colour: scale.colourOf(weightOf(row)), opacity: hasPick && keyOf(row) !== picked ? 0.2 : 0.95 };
      const middle = line.coordinates[line.coordinates.length >> 1] ?? to;
      return [
        { ...look, geometry: line, size },
        { ...look, geometry: { type: "Point", coordinates: to }, size: size + 2 },
        { ...look, geometry: { type: "Point", coordinates: middle }, size: 0, label: index < NUMBERED ? String(index + 1) : undefined },
      ];
    });
    return { marks, scale };
  }, [lines, keyOf, weightOf, picked, ramp]);
}
