/** Classes of values, each with its colour. */
export interface Scale {
  classes: { from: number; to: number; colour: string }[];
  colourOf: (value: number) => string;
  /** From 0 for the lowest class to 1 for the highest. */
  levelOf: (value: number) => number;
}

const EQUAL_SHARES = [0.2, 0.4, 0.6, 0.8];

/** For many values of which only the greatest matter. */
export const TOP_SHARES = [0.5, 0.8, 0.95, 0.99];

/** The classes start at those shares of the different values, so that one great value does not leave the rest alike. */
export function scaleOf(values: number[], ramp: string[], shares = EQUAL_SHARES): Scale {
  const sorted = Float64Array.from(new Set(values)).sort();
  return classed(
    sorted,
    [0, ...shares].map((share) => sorted[Math.floor(share * sorted.length)]),
    ramp,
  );
}

/** The classes are equally wide. */
export function evenScaleOf(values: number[], ramp: string[]): Scale {
  const sorted = Float64Array.from(values).sort();
  const [least = 0, most = 0] = [sorted[0], sorted.at(-1)];
  return classed(
    sorted,
    [0, ...EQUAL_SHARES].map((share) => sorted.find((value) => value >= least + share * (most - least))),
    ramp,
  );
}

function classed(sorted: Float64Array, firsts: (number | undefined)[], ramp: string[]): Scale {
  const starts = [...new Set(firsts)].filter((first) => first !== undefined);
  const level = (index: number) => (starts.length > 1 ? index / (starts.length - 1) : 1);
  const levelOf = (value: number) =>
    level(
      Math.max(
        0,
        starts.findLastIndex((start) => start <= value),
      ),
    );
  const colourOf = (value: number) => ramp[Math.round(levelOf(value) * (ramp.length - 1))] ?? "";
  const classes = starts.map((from, index) => ({
    from,
    to: sorted.findLast((value) => value < (starts[index + 1] ?? Infinity)) ?? from,
    colour: colourOf(from),
  }));
  return { classes, colourOf, levelOf };
}
