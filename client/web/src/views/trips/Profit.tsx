import { useMemo } from "preact/hooks";
import { pathOf, type ViewProps } from "../../api/dataset";
import { route } from "../../api/http";
import type { Api, Placed } from "../../api/types";
import { useAnswer } from "../../api/useAnswer";
import { useFraming } from "../../map/camera";
import { Marks } from "../../map/Marks";
import { scaleOf } from "../../map/scale";
import { Select } from "../../parts/fields";
import { keysOf, Legend } from "../../parts/Legend";
import { Outcome } from "../../parts/Outcome";
import { Ranking } from "../../parts/Ranking";
import { Share } from "../../parts/Share";
import { Figures } from "../../parts/tables";
import { choose, useChoices } from "../../state/link";
import { usePalette } from "../../state/theme";
import { counted, fixed, rough } from "../../words/numbers";
import { describe, useMoment, When } from "./When";

const TOP = 2000;
const LEAST_TRIPS = [1, 2, 3, 5, 10].map((trips): [string, string] => [String(trips), `At least ${counted(trips, "trip")}`]);

const pick = (place: string | undefined) => choose({ place });
const money = (amount: number) => fixed(amount, 2);

export function Profit({ dataset }: ViewProps) {
  const [moment, palette, { place: picked, minTrips = "1" }] = [useMoment(dataset), usePalette(), useChoices()];
  const path = pathOf(dataset, "profit", { ...moment.query, minTrips, top: TOP });
  const asked = useAnswer<Placed<Api["ProfitRanking"]>>(route(path, { format: "geojson" }), moment.renewal);
  const places = useMemo(() => asked.answer?.features ?? [], [asked.answer]);
  const scale = useMemo(
    () =>
      scaleOf(
        places.map(({ properties }) => properties.profit),
        palette.ramp,
      ),
    [places, palette],
  );
  const marks = useMemo(
    () =>
      places.map(({ geometry, properties: { place, profit } }) => ({
        key: place,
        geometry,
        colour: scale.colourOf(profit),
        ring: place === picked ? palette.danger : undefined,
      })),
    [places, scale, picked, palette],
  );
  useFraming(moment.mode, marks, asked.isWaiting);

  const items = places.map(({ properties: row }) => ({
    key: row.place,
    title: row.name ?? row.place,
    detail: [row.name && row.place, counted(row.trips, "trip")].filter(Boolean).join(" · "),
    colour: scale.colourOf(row.profit),
    value: money(row.profit),
    unit: "a taxi",
    more: <Figures figures={{ "Mean earnings": money(row.earnings), Trips: fixed(row.trips), "Empty taxis": rough(row.emptyTaxis) }} />,
  }));

  return (
    <>
      <h2>Where a taxi earns most</h2>
      <When dataset={dataset} moment={moment} />
      <Select label="Places with" value={minTrips} options={LEAST_TRIPS} onChange={(minTrips) => choose({ minTrips })} />
      <Outcome dataset={dataset} asked={asked} isEmpty={places.length === 0} fill={["ingest trips FILE"]}>
        <p class="caption">{describe(moment, asked.answer?.at, dataset)}</p>
        <Legend title="Fare and tip for each empty taxi, in the fares' currency" keys={keysOf(scale, money)} />
        <Ranking label="Places" items={items} picked={picked} marks={marks} onPick={pick} />
        <Share path={path} name="profit" hasPlaces />
      </Outcome>
      <Marks id="profit" marks={marks} onPick={pick} />
    </>
  );
}
