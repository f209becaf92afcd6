import type { Position } from "geojson";
import { useState } from "preact/hooks";
import type { Dataset } from "../../api/dataset";
import { middleOfMap } from "../../map/camera";
import { Select } from "../../parts/fields";
import { choose, oneOf, useChoices } from "../../state/link";
import { coordinates } from "../../words/numbers";
import { DAY, HOUR, hourOf, nowIn, toMinute, WEEK, type Weekday, weekdayOf, WEEKDAYS } from "../../words/time";

const HOURS = Array.from({ length: 24 }, (_, hour): [string, string] => [String(hour), hourOf(hour)]);

export interface Driver {
  place?: { lat: number; lon: number };
  weekday: Weekday;
  hour: number;
  /** The next such hour; undefined for now, when the empty taxis count too. */
  at?: string;
}

export function useDriver(dataset: Dataset): Driver {
  const choices = useChoices();
  const now = nowIn(dataset.info?.timeZone ?? "UTC");
  const weekday = oneOf(choices.weekday ?? weekdayOf(now), WEEKDAYS);
  const hour = Number(oneOf(choices.hour ?? String(new Date(now).getUTCHours()), Object.fromEntries(HOURS)));
  const daysAhead = (WEEK.indexOf(weekday) - WEEK.indexOf(weekdayOf(now)) + 7) % 7;
  const start = now - (now % DAY) + daysAhead * DAY + hour * HOUR;
  const [lat, lon] = [Number(choices.lat), Number(choices.lon)];
  return {
    place: Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon } : undefined,
    weekday,
    hour,
    at: start <= now && now < start + HOUR ? undefined : toMinute(start),
  };
}

export function placeDriver([lon, lat]: Position = []): void {
  choose({ lat: lat?.toFixed(5), lon: lon?.toFixed(5), spot: "" });
}

export function Whereabouts({ driver }: { driver: Driver }) {
  const [problem, setProblem] = useState("");
  const locate = () =>
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => {
        setProblem("");
        choose({ map: "" });
        placeDriver([coords.longitude, coords.latitude]);
      },
      () =>
        setProblem(`The device did not give its place${isSecureContext ? "" : ", which it does only over HTTPS"}. Tap the map instead.`),
      { timeout: 15_000 },
    );

  return (
    <>
      <div class="row">
        <Select
          label="Day"
          value={driver.weekday}
          options={Object.entries(WEEKDAYS)}
          onChange={(weekday) => choose({ weekday, spot: "" })}
        />
        <Select label="Hour" value={String(driver.hour)} options={HOURS} onChange={(hour) => choose({ hour, spot: "" })} />
      </div>
      <div class="row">
        <button class="primary" onClick={locate}>
          Use my place
        </button>
        <button onClick={() => placeDriver(middleOfMap())}>Map's centre</button>
        {driver.place && <button onClick={() => placeDriver()}>Whole city</button>}
      </div>
      {problem && (
        <p class="problem" role="alert">
          {problem}
        </p>
      )}
      <p class="caption">
        {driver.place ? `The best near ${coordinates(driver.place)}` : "The city's best. Tap the map to say where you are."}
      </p>
    </>
  );
}
