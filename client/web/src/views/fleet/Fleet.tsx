import type { FeatureCollection } from "geojson";
import { useMemo, useState } from "preact/hooks";
import { pathOf, type ViewProps } from "../../api/dataset";
import type { Api } from "../../api/types";
import { useAnswer } from "../../api/useAnswer";
import { bringIntoView, useFraming } from "../../map/camera";
import { pointAt } from "../../map/geometry";
import { type Mark, Marks } from "../../map/Marks";
import { Field, Select, Switch } from "../../parts/fields";
import { type Key, Legend } from "../../parts/Legend";
import { Outcome } from "../../parts/Outcome";
import { Ranking } from "../../parts/Ranking";
import { Share } from "../../parts/Share";
import { Figures } from "../../parts/tables";
import { choose, oneOf, useChoices } from "../../state/link";
import { usePalette } from "../../state/theme";
import { fixed } from "../../words/numbers";
import { HOUR, MINUTE, moment, toMinute, wallClock } from "../../words/time";
import { Alerts } from "./Alerts";
import { Track } from "./Track";

type Frame = Api["Frame"];

const TABS = { alerts: "Alerts", vehicles: "Vehicles" };
const REACHES: [string, string][] = [
  ["1", "1 hour"],
  ["6", "6 hours"],
  ["24", "1 day"],
  ["168", "1 week"],
];
const FILL = ["ingest positions FILE", "ingest roads MAP.osm.pbf"];
const MOST_ARROWS = 1000;

const pick = (vehicle: string | undefined) => choose({ vehicle });

/** In steps of ten minutes, so that a live feed does not change the question at every position. */
function before(time: string, hours: number): string {
  const wall = wallClock(time) - hours * HOUR;
  return toMinute(wall - (wall % (10 * MINUTE)));
}

/** The owners with the most vehicles come first. */
function ownersOf(frames: Frame[]): string[] {
  const counts = new Map<string, number>();
  for (const { owner } of frames) if (owner !== null) counts.set(owner, (counts.get(owner) ?? 0) + 1);
  return [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || a.localeCompare(b)).map(([owner]) => owner);
}

function useLandmarks({ dataset }: ViewProps): { marks: Mark[]; keys: Key[] } {
  const { ink, faint } = usePalette();
  const spots = useAnswer<FeatureCollection>(pathOf(dataset, "black-spots")).answer?.features;
  const fences = useAnswer<FeatureCollection>(dataset.isForOneOwner ? undefined : pathOf(dataset, "geofences")).answer?.features;
  return useMemo(
    () => ({
      marks: [
        ...(spots ?? []).map(({ geometry }) => ({ key: "", geometry, colour: ink, size: 3.5 })),
        ...(fences ?? []).map(({ geometry }) => ({ key: "", geometry, colour: faint, opacity: 0.18 })),
      ],
      keys: [
        ...(spots?.length ? [{ text: "Black spot", colour: ink, shape: "dot" as const }] : []),
        ...(fences?.length ? [{ text: "Geofence", colour: `${faint}55` }] : []),
      ],
    }),
    [spots, fences, ink, faint],
  );
}

function VehicleList({ frames, colourOf }: { frames: Frame[]; colourOf: (frame: Frame) => string }) {
  const [sought, setSought] = useState("");
  const items = frames
    .filter((frame) => frame.vehicle.toLowerCase().includes(sought.toLowerCase()))
    .slice(0, 50)
    .map((frame) => ({
      key: frame.vehicle,
      title: frame.vehicle,
      detail: [frame.owner, frame.road].filter(Boolean).join(" · "),
      colour: colourOf(frame),
      value: frame.speedKmh === null ? "" : `${fixed(frame.speedKmh)} km/h`,
      unit: frame.speeding ? `over ${fixed(frame.limitKmh)}` : frame.blackSpot ? "near a black spot" : "",
    }));
  return (
    <>
      <Field label="Find a vehicle">
        <input type="search" value={sought} onInput={(event) => setSought(event.currentTarget.value)} />
      </Field>
      <Ranking label="Vehicles" items={items} most={items.length} isNumbered={false} onPick={pick} />
    </>
  );
}

export function Fleet({ dataset }: ViewProps) {
  const [palette, choices, landmarks] = [usePalette(), useChoices(), useLandmarks({ dataset })];
  const { owner = "", vehicle } = choices;
  const asked = useAnswer<Api["VehicleList"]>(pathOf(dataset, "fleet/vehicles"), "watch");

  // A crowd's alerts are worked out from millions of positions, so they wait to be asked for.
  const firstTab = (asked.answer?.rows.length ?? 0) > MOST_ARROWS ? "vehicles" : "alerts";
  const [tab, hours] = [oneOf(choices.tab ?? firstTab, TABS), oneOf(choices.hours, Object.fromEntries(REACHES))];

  const { owners, frames, colourOf, marks } = useMemo(() => {
    const all = asked.answer?.rows ?? [];
    const owners = ownersOf(all);
    const colours = new Map<string | null, string | undefined>(owners.map((name, index) => [name, palette.categories[index]]));
    const colourOf = (frame: Frame) => (owners.length > 0 ? colours.get(frame.owner) : palette.categories[0]) ?? palette.faint;
    const frames = all.filter((frame) => !owner || frame.owner === owner);
    const hasPick = frames.some((frame) => frame.vehicle === vehicle);
    const isCrowd = frames.length > MOST_ARROWS;
    const marks = frames.map((frame): Mark => ({
      key: frame.vehicle,
      geometry: pointAt(frame),
      colour: colourOf(frame),
      size: isCrowd ? 3 : 7,
      opacity: hasPick && frame.vehicle !== vehicle ? 0.25 : 1,
      ring: frame.speeding ? palette.danger : frame.blackSpot ? palette.ink : undefined,
      heading: !isCrowd && frame.speedKmh !== 0 ? (frame.heading ?? undefined) : undefined,
      label: frame.vehicle === vehicle ? vehicle : !isCrowd && frame.speeding ? `${fixed(frame.speedKmh)} km/h` : undefined,
    }));
    return { owners, frames, colourOf, marks: marks.sort((a, b) => Number(!a.ring) - Number(!b.ring)) };
  }, [asked.answer, palette, owner, vehicle]);
  useFraming(owner, marks);

  const newest = frames.reduce((time, frame) => (frame.time > time ? frame.time : time), "");
  const picked = frames.find((frame) => frame.vehicle === vehicle);
  const keys: Key[] = [
    ...owners
      .slice(0, palette.categories.length)
      .map((text, index): Key => ({ text, colour: palette.categories[index] ?? "", shape: "dot" })),
    ...(frames.some((frame) => colourOf(frame) === palette.faint)
      ? [{ text: "Any other", colour: palette.faint, shape: "dot" as const }]
      : []),
    ...(owners.length === 0 ? [{ text: "No owner", colour: palette.categories[0] ?? "", shape: "dot" as const }] : []),
    { text: "Speeding", colour: palette.danger, shape: "ring" },
    { text: "Near a black spot", colour: palette.ink, shape: "ring" },
    ...landmarks.keys,
  ];

  return (
    <>
      <h2>Fleet</h2>
      <div class="row">
        <Select
          label="Owner"
          value={owner}
          onChange={(owner) => choose({ owner, vehicle: "", map: "" })}
          options={[
            ["", "All"],
            ...owners.toSorted((a, b) => a.localeCompare(b, "en", { numeric: true })).map((name): [string, string] => [name, name]),
          ]}
        />
        <Select label="Look back" value={hours} options={REACHES} onChange={(hours) => choose({ hours })} />
      </div>
      <Outcome dataset={dataset} asked={asked} isEmpty={frames.length === 0} fill={FILL}>
        <Legend title="Vehicles, by owner" keys={keys} />
        {picked ? (
          <Track dataset={dataset} frame={picked} from={before(picked.time, Number(hours))} onClose={() => pick(undefined)} />
        ) : (
          newest && (
            <>
              <p class="caption">
                Up to {moment(newest)}
                {dataset.info && `, ${dataset.info.timeZone}`}
              </p>
              <Figures
                figures={{
                  Vehicles: fixed(frames.length),
                  Speeding: fixed(frames.filter((frame) => frame.speeding).length),
                  "Near a black spot": fixed(frames.filter((frame) => frame.blackSpot).length),
                }}
              />
              <Switch label="Show" value={tab} options={TABS} onChange={(tab) => choose({ tab })} />
              {tab === "alerts" ? (
                <Alerts
                  dataset={dataset}
                  owner={owner}
                  from={before(newest, Number(hours))}
                  onPick={(alert) => {
                    pick(alert.vehicle);
                    bringIntoView(pointAt(alert));
                  }}
                />
              ) : (
                <>
                  <VehicleList frames={frames} colourOf={colourOf} />
                  <Share path={pathOf(dataset, "fleet/vehicles", { owner })} name="vehicles" hasPlaces />
                </>
              )}
            </>
          )
        )}
      </Outcome>
      <Marks id="landmarks" marks={landmarks.marks} />
      <Marks id="vehicles" marks={marks} onPick={pick} />
    </>
  );
}
