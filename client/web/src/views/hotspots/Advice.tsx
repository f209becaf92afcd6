import type { Position } from "geojson";
import { useCallback, useMemo, useState } from "preact/hooks";
import { pathOf, type ViewProps } from "../../api/dataset";
import { route } from "../../api/http";
import type { Api, Placed, Rows } from "../../api/types";
import { useAnswer } from "../../api/useAnswer";
import { useFraming, useMapClick } from "../../map/camera";
import { pointAt } from "../../map/geometry";
import { type Mark, Marks } from "../../map/Marks";
import { scaleOf } from "../../map/scale";
import { keysOf, Legend } from "../../parts/Legend";
import { Outcome } from "../../parts/Outcome";
import { Ranking } from "../../parts/Ranking";
import { Share } from "../../parts/Share";
import { Figures } from "../../parts/tables";
import { choose, useChoices } from "../../state/link";
import { usePalette } from "../../state/theme";
import { coordinates, fixed, rough } from "../../words/numbers";
import { Editor } from "./Editor";
import { placeDriver, useDriver, Whereabouts } from "./Whereabouts";

type Spot = Api["HotspotRow"] & Partial<Api["RecommendedHotspot"]>;

const TOP = 10;

export function Advice({ dataset }: ViewProps) {
  const [driver, palette, { spot: picked, hidden }] = [useDriver(dataset), usePalette(), useChoices()];
  const { place, weekday, hour, at } = driver;
  const path =
    place && !hidden
      ? pathOf(dataset, "recommend", { ...place, at, top: TOP })
      : pathOf(dataset, "hotspots/list", { weekday, hour, hidden, top: hidden ? undefined : TOP });
  const asked = useAnswer<Placed<Rows<Spot> & { method: Api["HotspotMethod"] }>>(
    route(path, { format: "geojson" }),
    place && !hidden && !at ? "watch" : "once",
  );
  const spots = useMemo(() => asked.answer?.features ?? [], [asked.answer]);
  const scale = useMemo(
    () =>
      scaleOf(
        spots.map(({ properties }) => properties.score),
        palette.ramp,
      ),
    [spots, palette],
  );

  const [lat, lon] = [place?.lat, place?.lon];
  const marks = useMemo(
    () => [
      ...(lat === undefined || lon === undefined
        ? []
        : [{ key: "", geometry: pointAt({ lat, lon }), colour: palette.danger, size: 7, label: "You" }]),
      ...spots.flatMap(({ geometry, properties: spot }, index): Mark[] => [
        { key: spot.id, geometry, colour: scale.colourOf(spot.score), opacity: 0.6, ring: spot.id === picked ? palette.danger : undefined },
        { key: spot.id, geometry: pointAt(spot), colour: scale.colourOf(spot.score), label: String(index + 1) },
      ]),
    ],
    [spots, scale, picked, palette, lat, lon],
  );
  useFraming(`${lat} ${lon} ${weekday} ${hour}`, marks, asked.isWaiting);

  // While a new outline is being drawn, a click is its next corner.
  const [drawing, setDrawing] = useState<{ id: string; corners: Position[] }>();
  const corners = drawing?.id === picked ? drawing?.corners : undefined;
  const addCorner = useCallback((corner: Position) => setDrawing((old) => old && { ...old, corners: [...old.corners, corner] }), []);
  useMapClick(corners ? addCorner : placeDriver);

  const isHourly = asked.answer?.method === "density";
  const items = spots.map(({ properties: spot }) => ({
    key: spot.id,
    title: spot.name ?? coordinates(spot),
    detail: spot.distanceKm === undefined ? spot.id : `${fixed(spot.distanceKm, 1)} km away`,
    colour: scale.colourOf(spot.score),
    value: rough(spot.score),
    unit: isHourly ? "an hour" : "score",
    more: (
      <>
        <Figures
          figures={{ Trips: fixed(spot.trips), "Mean earnings": fixed(spot.meanEarnings, 2), "Empty taxis": fixed(spot.emptyTaxis) }}
        />
        {spot.navigation && (
          <a class="button primary" href={spot.navigation} target="_blank" rel="noreferrer">
            Navigate there
          </a>
        )}
        {dataset.isAdmin && (
          <Editor
            dataset={dataset}
            spot={spot}
            corners={corners}
            onCorners={(corners) => setDrawing(corners && { id: spot.id, corners })}
          />
        )}
      </>
    ),
  }));

  return (
    <>
      <Whereabouts driver={driver} />
      <Outcome dataset={dataset} asked={asked} isEmpty={spots.length === 0} fill={hidden ? [] : ["ingest trips FILE", "hotspots train"]}>
        <Legend title={isHourly ? "Expected earnings an hour, in the fares' currency" : "Score, with no unit"} keys={keysOf(scale)} />
        <Ranking label="Hotspots" items={items} picked={picked} marks={marks} onPick={(spot) => choose({ spot })} />
        <Share path={path} name="hotspots" hasPlaces />
      </Outcome>
      {dataset.isAdmin && (
        <label class="check">
          <input type="checkbox" checked={Boolean(hidden)} onChange={() => choose({ hidden: hidden ? "" : "true", spot: "" })} />
          Show the hidden ones instead
        </label>
      )}
      <Marks id="hotspots" marks={marks} />
    </>
  );
}
