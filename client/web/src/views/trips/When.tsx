import type { Dataset } from "../../api/dataset";
import type { Query } from "../../api/http";
import type { Renewal } from "../../api/useAnswer";
import { Input, Select, Switch } from "../../parts/fields";
import { choose, oneOf, useChoices } from "../../state/link";
import { clock, DAY, MINUTE, moment, MONTHS, toMinute, wallClock, weekdayOf, WEEKDAYS } from "../../words/time";

const MODES = { now: "Now", at: "A moment", typical: "A typical day" };

export interface Moment {
  mode: keyof typeof MODES;
  query: Query;
  renewal: Renewal;
}

/** The time that a question about trips is for. What the link leaves open is taken from the newest trip. */
export function useMoment(dataset: Dataset): Moment {
  const choices = useChoices();
  const mode = oneOf(choices.when, MODES);
  const { at, month, weekday, time } = { ...choicesAt(dataset), ...choices };
  return { mode, query: { now: {}, at: { at }, typical: { month, weekday, time } }[mode], renewal: mode === "now" ? "watch" : "once" };
}

function choicesAt(dataset: Dataset) {
  const newest = wallClock(dataset.info?.spans.trips?.to ?? new Date().toISOString());
  const at = toMinute(newest);
  return { at, month: String(Number(at.slice(5, 7))), weekday: weekdayOf(newest), time: clock(at) };
}

export function describe({ mode, query }: Moment, at: string | null | undefined, dataset: Dataset): string {
  const [weekday, zone] = [WEEKDAYS[oneOf(String(query.weekday), WEEKDAYS)], dataset.info?.timeZone ?? ""];
  if (mode === "typical") return `${weekday}s around ${MONTHS[Number(query.month)] ?? ""} at ${String(query.time)}, ${zone}`;
  return at ? `Up to ${moment(at)}, ${zone}` : "";
}

function Slider({ from, to, value, onChange }: { from: number; to: number; value: string; onChange: (minute: string) => void }) {
  return (
    <input
      type="range"
      aria-label="Time slider"
      aria-valuetext={clock(value)}
      min={Math.ceil(from / MINUTE)}
      max={Math.ceil(to / MINUTE)}
      value={wallClock(value) / MINUTE}
      onInput={(event) => onChange(toMinute(event.currentTarget.valueAsNumber * MINUTE))}
    />
  );
}

export function When({ dataset, moment: { mode, query } }: { dataset: Dataset; moment: Moment }) {
  const span = dataset.info?.spans.trips;
  const [at, time] = [String(query.at), String(query.time)];

  // The other choices are fixed as the mode is chosen, or they would follow a live feed.
  const chooseMode = (when: Moment["mode"]) => {
    const { at, ...day } = choicesAt(dataset);
    choose({ at: "", month: "", weekday: "", time: "", ...{ now: { when: "" }, at: { when, at }, typical: { when, ...day } }[when] });
  };

  return (
    <>
      <Switch label="When" value={mode} options={MODES} onChange={chooseMode} />
      {mode === "at" && span && (
        <>
          <Input label="Time" type="datetime-local" value={at} onChange={(at) => choose({ at })} />
          <Slider from={wallClock(span.from)} to={wallClock(span.to)} value={at} onChange={(at) => choose({ at })} />
        </>
      )}
      {mode === "typical" && (
        <>
          <div class="row">
            <Select label="Month" value={String(query.month)} options={Object.entries(MONTHS)} onChange={(month) => choose({ month })} />
            <Select
              label="Day"
              value={String(query.weekday)}
              options={Object.entries(WEEKDAYS)}
              onChange={(weekday) => choose({ weekday })}
            />
          </div>
          <div class="row">
            <Input label="Time" type="time" value={time} onChange={(time) => choose({ time })} />
            <Slider from={0} to={DAY - MINUTE} value={`1970-01-01T${time}`} onChange={(minute) => choose({ time: clock(minute) })} />
          </div>
        </>
      )}
    </>
  );
}
