const formats = new Map<number, Intl.NumberFormat>();
const SIGNIFICANT = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

export function fixed(value: number | null | undefined, decimals = 0): string {
  if (!formats.has(decimals))
    formats.set(decimals, new Intl.NumberFormat("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals }));
  return value == null ? "–" : (formats.get(decimals)?.format(value) ?? "");
}

/** Three digits, for values of any size. */
export function rough(value: number): string {
  return value !== 0 && Math.abs(value) < 0.001 ? value.toExponential(2) : SIGNIFICANT.format(value);
}

export function percent(share: number | null | undefined, decimals = 0): string {
  return share == null ? "–" : `${fixed(100 * share, decimals)}%`;
}

export function counted(count: number, noun: string): string {
  return `${fixed(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function coordinates({ lat, lon }: { lat: number; lon: number }): string {
  return `${lat.toFixed(5)}, ${lon.toFixed(5)}`;
}
