import { useMemo } from "preact/hooks";
import { pathOf, type ViewProps } from "../../api/dataset";
import { route } from "../../api/http";
import type { Api, Placed } from "../../api/types";
import { useAnswer } from "../../api/useAnswer";
import { useArcs } from "../../map/arcs";
import { useFraming } from "../../map/camera";
import { Marks } from "../../map/Marks";
import { keysOf, Legend } from "../../parts/Legend";
import { Commands, Outcome } from "../../parts/Outcome";
import { Ranking } from "../../parts/Ranking";
import { Share } from "../../parts/Share";
import { choose, useChoices } from "../../state/link";
import { usePalette } from "../../state/theme";
import { fixed } from "../../words/numbers";
import { describe, useMoment, When } from "./When";

const TOP = 25;

const keyOf = (row: Api["RouteRow"]) => `${row.from}>${row.to}`;
const weightOf = (row: Api["RouteRow"]) => row.score ?? row.trips;
const pick = (key: string | undefined) => choose({ route: key });

export function Routes({ dataset }: ViewProps) {
  const [moment, palette, picked] = [useMoment(dataset), usePalette(), useChoices().route];
  const path = pathOf(dataset, "routes", { ...moment.query, top: TOP });
  const asked = useAnswer<Placed<Api["RouteRanking"]>>(route(path, { format: "geojson" }), moment.renewal);
  const routes = useMemo(() => asked.answer?.features ?? [], [asked.answer]);
  const { marks, scale } = useArcs(routes, keyOf, weightOf, picked);
  useFraming(moment.mode, marks, asked.isWaiting);

  const items = routes.map(({ properties: row }) => ({
    key: keyOf(row),
    title: `${row.fromName ?? row.from} → ${row.toName ?? row.to}`,
    detail: (row.fromName ?? row.toName) ? `${row.from} → ${row.to}` : undefined,
    colour: scale.colourOf(weightOf(row)),
    value: fixed(weightOf(row)),
    unit: row.score == null ? (row.trips === 1 ? "trip" : "trips") : `score, ${fixed(row.trips)} trips`,
  }));
  const unit = moment.mode === "typical" ? "Score: weighted trips in 30 minutes" : "Trips in 30 minutes";

  return (
    <>
      <h2>Busiest routes</h2>
      <When dataset={dataset} moment={moment} />
      <Outcome dataset={dataset} asked={asked} isEmpty={routes.length === 0} fill={["ingest trips FILE"]}>
        <p class="caption">{describe(moment, asked.answer?.at, dataset)}</p>
        <Legend title={unit} keys={[...keysOf(scale, fixed), { text: "Destination", colour: palette.faint, shape: "dot" }]} />
        {marks.length === 0 && (
          <div class="empty">
            <p>To draw zones, load their shapes:</p>
            <Commands dataset={dataset} commands={["ingest areas FILE"]} />
          </div>
        )}
        <Ranking label="Routes" items={items} picked={picked} marks={marks} onPick={pick} />
        <Share path={path} name="routes" hasPlaces />
      </Outcome>
      <Marks id="routes" marks={marks} onPick={pick} />
    </>
  );
}
