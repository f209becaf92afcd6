import { pathOf, type ViewProps } from "../../api/dataset";
import type { Api, Rows } from "../../api/types";
import { useAnswer } from "../../api/useAnswer";
import { Select } from "../../parts/fields";
import { Outcome } from "../../parts/Outcome";
import { Plot } from "../../parts/Plot";
import { Share } from "../../parts/Share";
import { Table } from "../../parts/tables";
import { WeekGrid } from "../../parts/WeekGrid";
import { choose, oneOf, useChoices } from "../../state/link";
import { counted, fixed, percent, rough } from "../../words/numbers";
import { hourOf } from "../../words/time";

export const FILL = ["ingest events FILE", "ingest antennas FILE", "telecom train"];

const TRAITS = { age: "Age", gender: "Gender", nationality: "Nationality", "civil-status": "Civil status", level: "Socioeconomic level" };
const LABELS: [string, string][] = [
  ["", "Anywhere"],
  ["home", "At home"],
  ["work", "At work"],
];

export function HourlyLoad({ dataset, antenna }: ViewProps & { antenna?: string }) {
  const path = pathOf(dataset, "telecom/antennas", { by: "hour", antenna, top: 1 });
  const hours = useAnswer<{ totals: Api["PeriodTotal"][] }>(path).answer?.totals ?? [];
  return (
    <Plot
      title={`Events by hour of the day, at ${antenna ?? "all antennas"}`}
      along={{ names: hours.map(({ hour }) => hourOf(hour ?? 0)) }}
      series={[{ name: "Events", values: hours.map(({ events }) => events) }]}
    />
  );
}

export function Model({ dataset }: ViewProps) {
  const path = pathOf(dataset, "telecom/model");
  const asked = useAnswer<Api["TelecomModel"]>(path);
  const clusters = asked.answer?.rows ?? [];
  const [unit, show] = asked.answer?.rawCounts ? ["events", rough] : ["share of their events", (share: number) => percent(share, 1)];
  return (
    <Outcome dataset={dataset} asked={asked} isEmpty={clusters.length === 0} fill={FILL}>
      <p class="caption">A pair is a client at an antenna. This is when each kind is seen.</p>
      {clusters.map(({ label, pairs, centroid }, index) => (
        <WeekGrid key={index} title={`${counted(pairs, `${label} pair`)}: ${unit} in each hour`} values={centroid} show={show} />
      ))}
      <Share path={path} name="model" />
    </Outcome>
  );
}

export function Segments({ dataset }: ViewProps) {
  const choices = useChoices();
  const { label = "", antenna } = choices;
  const by = oneOf(choices.by, TRAITS);
  const path = pathOf(dataset, "telecom/segments", { by, label, antenna });
  const asked = useAnswer<Rows<Api["SegmentRow"]>>(path);
  const rows = asked.answer?.rows ?? [];
  return (
    <>
      <div class="row">
        <Select label="By" value={by} options={Object.entries(TRAITS)} onChange={(by) => choose({ by })} />
        <Select label="Clients seen" value={label} options={LABELS} onChange={(label) => choose({ label })} />
      </div>
      {antenna ? (
        <div class="heading">
          <h3>Antenna {antenna}</h3>
          <button onClick={() => choose({ antenna: "" })}>All antennas</button>
        </div>
      ) : (
        <p class="caption">Of the whole network. Click an antenna for its own.</p>
      )}
      <Outcome dataset={dataset} asked={asked} isEmpty={rows.length === 0} fill={["ingest events FILE", "ingest clients FILE"]}>
        <Plot
          title="Clients"
          along={{ names: rows.map((row) => row.segment) }}
          series={[{ name: "Clients", values: rows.map((row) => row.clients) }]}
        />
        <Table
          label="Segments"
          rows={rows}
          numbers={["Clients", "Events"]}
          columns={{ [TRAITS[by]]: (row) => row.segment, Clients: (row) => fixed(row.clients), Events: (row) => fixed(row.events) }}
        />
        <Share path={path} name="segments" />
      </Outcome>
    </>
  );
}
