import { useMemo } from "preact/hooks";
import { pathOf, type ViewProps } from "../../api/dataset";
import type { Api } from "../../api/types";
import { useAnswer } from "../../api/useAnswer";
import { useFraming } from "../../map/camera";
import { pointAt } from "../../map/geometry";
import { Marks } from "../../map/Marks";
import { scaleOf, TOP_SHARES } from "../../map/scale";
import { Input, Select } from "../../parts/fields";
import { keysOf, Legend } from "../../parts/Legend";
import { Outcome } from "../../parts/Outcome";
import { Ranking } from "../../parts/Ranking";
import { Share } from "../../parts/Share";
import { Figures } from "../../parts/tables";
import { choose, oneOf, useChoices } from "../../state/link";
import { usePalette } from "../../state/theme";
import { coordinates, counted, fixed, rough } from "../../words/numbers";

const TOP = 10_000;
const MEASURES = { pagerank: "PageRank", eigenvector: "Eigenvector", betweenness: "Betweenness" };
const UNITS = { pagerank: "as a share of all", eigenvector: "where the greatest is 1", betweenness: "in shortest paths" };
const FIGURES = { mean: "Mean", sd: "Deviation" };

const keyOf = (cell: Api["CentralCell"]) => `${cell.x},${cell.y}`;
const pick = (point: string | undefined) => choose({ point });

export function Centrality({ dataset }: ViewProps) {
  const [palette, choices] = [usePalette(), useChoices()];
  const { from = "", to = "", point: picked } = choices;
  const [measure, figure] = [oneOf(choices.measure, MEASURES), oneOf(choices.colour, FIGURES)];
  const path = pathOf(dataset, "traffic/centrality", { measure, from, to, top: TOP });
  const asked = useAnswer<Api["CentralityRanking"]>(path);

  // Another measure's numbers must not stand under this one's name while it is worked out.
  const answer = asked.isWaiting ? undefined : asked.answer;
  const cells = useMemo(() => answer?.rows ?? [], [answer]);
  const scale = useMemo(
    () =>
      scaleOf(
        cells.map((cell) => cell[figure]),
        palette.ramp,
        TOP_SHARES,
      ),
    [cells, figure, palette],
  );
  const marks = useMemo(
    () =>
      cells.map((cell) => ({
        key: keyOf(cell),
        geometry: pointAt(cell),
        colour: scale.colourOf(cell[figure]),
        size: 1.75 + 4.5 * scale.levelOf(cell[figure]) ** 2,
        ring: keyOf(cell) === picked ? palette.danger : undefined,
      })),
    [cells, figure, scale, picked, palette],
  );
  useFraming("", marks);

  const items = useMemo(
    () =>
      cells.map((cell) => ({
        key: keyOf(cell),
        title: coordinates(cell),
        detail: `on ${counted(cell.days, "day")}`,
        colour: scale.colourOf(cell[figure]),
        value: rough(cell.mean),
        unit: `± ${rough(cell.sd)}`,
        more: <Figures figures={{ Mean: rough(cell.mean), Deviation: rough(cell.sd), Days: fixed(cell.days) }} />,
      })),
    [cells, figure, scale],
  );

  return (
    <>
      <div class="row">
        <Select label="Measure" value={measure} options={Object.entries(MEASURES)} onChange={(measure) => choose({ measure })} />
        <Select label="Colour by" value={figure} options={Object.entries(FIGURES)} onChange={(colour) => choose({ colour })} />
      </div>
      <div class="row">
        <Input label="From" type="date" value={from} onChange={(from) => choose({ from })} />
        <Input label="To" type="date" value={to} onChange={(to) => choose({ to })} />
      </div>
      <Outcome dataset={dataset} asked={{ ...asked, answer }} isEmpty={cells.length === 0} fill={["ingest positions FILE"]}>
        <p class="caption">
          The top {counted(cells.length, "point")}: mean ± standard deviation over {counted(answer?.days ?? 0, "day")}
        </p>
        <Legend title={`${FIGURES[figure]} of ${MEASURES[measure]}, ${UNITS[measure]}`} keys={keysOf(scale)} />
        <Ranking label="Points" items={items} picked={picked} marks={marks} onPick={pick} />
        <Share path={path} name={measure} hasPlaces />
      </Outcome>
      <Marks id="centrality" marks={marks} onPick={pick} />
    </>
  );
}
