// The API writes times in the dataset's zone, and reads one with no offset in it. So the page keeps to wall-clock
// times, held as if they were UTC, and the browser's own zone plays no part.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Over this long without a position, nothing is known of a vehicle. */
export const GAP = 10 * MINUTE;

export const WEEKDAYS = {
  monday: "Monday",
  tuesday: "Tuesday",
  wednesday: "Wednesday",
  thursday: "Thursday",
  friday: "Friday",
  saturday: "Saturday",
  sunday: "Sunday",
};

export type Weekday = keyof typeof WEEKDAYS;

export const WEEK = Object.keys(WEEKDAYS) as Weekday[];

const LONG = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", weekday: "short", day: "numeric", month: "short", year: "numeric" });
const MONTH = new Intl.DateTimeFormat("en", { timeZone: "UTC", month: "long" });

export const MONTHS = Object.fromEntries(Array.from({ length: 12 }, (_, index) => [index + 1, MONTH.format(Date.UTC(2001, index))]));

export function wallClock(time: string): number {
  return Date.parse(`${time.slice(0, 19)}Z`);
}

export function toMinute(wall: number): string {
  return new Date(wall).toISOString().slice(0, 16);
}

export function nowIn(timeZone: string): number {
  // Sweden writes its dates and times as ISO 8601 does.
  return wallClock(new Date().toLocaleString("sv-SE", { timeZone }).replace(" ", "T"));
}

export function weekdayOf(wall: number): Weekday {
  return WEEK[(new Date(wall).getUTCDay() + 6) % 7] ?? "monday";
}

export function hourOf(hour: number): string {
  return `${String(hour).padStart(2, "0")}:00`;
}

export function clock(time: string): string {
  return time.slice(11, 16);
}

export function moment(time: string): string {
  return `${LONG.format(wallClock(time)).replace(",", "")}, ${clock(time)}`;
}
