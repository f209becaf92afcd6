import { useMemo } from "preact/hooks";
import { pathOf, type ViewProps } from "../../api/dataset";
import { route } from "../../api/http";
import type { Api, Placed } from "../../api/types";
import { useAnswer } from "../../api/useAnswer";
import { useFraming } from "../../map/camera";
import { Marks } from "../../map/Marks";
import { scaleOf } from "../../map/scale";
import { keysOf, Legend } from "../../parts/Legend";
import { Outcome } from "../../parts/Outcome";
import { Ranking } from "../../parts/Ranking";
import { Share } from "../../parts/Share";
import { choose, useChoices } from "../../state/link";
import { usePalette } from "../../state/theme";
import { coordinates, fixed } from "../../words/numbers";
import { moment } from "../../words/time";

const TOP = 5000;

const pick = (point: string | undefined) => choose({ point });

export function TrafficNow({ dataset }: ViewProps) {
  const [palette, picked] = [usePalette(), useChoices().point];
  const path = pathOf(dataset, "traffic/now", { top: TOP });
  const asked = useAnswer<Placed<Api["TileRanking"]>>(route(path, { format: "geojson" }), "watch");
  const tiles = useMemo(() => asked.answer?.features ?? [], [asked.answer]);
  const scale = useMemo(
    () =>
      scaleOf(
        tiles.map(({ properties }) => properties.vehicles),
        palette.ramp,
      ),
    [tiles, palette],
  );
  const marks = useMemo(
    () =>
      tiles.map(({ geometry, properties: tile }) => ({
        key: coordinates(tile),
        geometry,
        colour: scale.colourOf(tile.vehicles),
        ring: coordinates(tile) === picked ? palette.danger : undefined,
      })),
    [tiles, scale, picked, palette],
  );
  useFraming("", marks);

  const items = tiles.map(({ properties: tile }) => ({
    key: coordinates(tile),
    title: coordinates(tile),
    detail: tile.meanSpeedKmh === null ? "" : `${fixed(tile.meanSpeedKmh)} km/h on average`,
    colour: scale.colourOf(tile.vehicles),
    value: fixed(tile.vehicles),
    unit: tile.vehicles === 1 ? "vehicle" : "vehicles",
  }));

  return (
    <>
      <Outcome dataset={dataset} asked={asked} isEmpty={tiles.length === 0} fill={["ingest positions FILE"]}>
        <p class="caption">{asked.answer?.at && `Up to ${moment(asked.answer.at)}, ${dataset.info?.timeZone ?? ""}`}</p>
        <Legend title="Vehicles in 15 minutes" keys={keysOf(scale, fixed)} />
        <Ranking label="Tiles" items={items} picked={picked} marks={marks} onPick={pick} />
        <Share path={path} name="traffic" hasPlaces />
      </Outcome>
      <Marks id="tiles" marks={marks} onPick={pick} />
    </>
  );
}
