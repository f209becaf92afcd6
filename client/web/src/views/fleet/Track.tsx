import { useMemo } from "preact/hooks";
import { pathOf, type ViewProps } from "../../api/dataset";
import type { Api } from "../../api/types";
import { useAnswer } from "../../api/useAnswer";
import { useFraming } from "../../map/camera";
import { pointAt } from "../../map/geometry";
import { type Mark, Marks } from "../../map/Marks";
import { Outcome } from "../../parts/Outcome";
import { Plot } from "../../parts/Plot";
import { Share } from "../../parts/Share";
import { Figures } from "../../parts/tables";
import { type Palette, usePalette } from "../../state/theme";
import { fixed } from "../../words/numbers";
import { GAP, moment, wallClock } from "../../words/time";

const EVERY_MS = 2000;

/** A step across a gap is faint, since the vehicle may have gone any way. */
function marksOf(track: Api["Track"] | undefined, palette: Palette): Mark[] {
  const frames = track?.rows.filter((frame) => !frame.jump) ?? [];
  const steps = frames.slice(1).map((to, index): Mark => {
    const from = frames[index] ?? to;
    return {
      key: "",
      geometry: {
        type: "LineString",
        coordinates: [
          [from.lon, from.lat],
          [to.lon, to.lat],
        ],
      },
      colour: to.speeding ? palette.danger : (palette.categories[0] ?? ""),
      size: to.speeding ? 6 : 3,
      opacity: wallClock(to.time) - wallClock(from.time) > GAP ? 0.2 : 1,
    };
  });
  return [...steps, ...(track?.stops ?? []).map((stop) => ({ key: "", geometry: pointAt(stop), colour: palette.faint, label: "Stop" }))];
}

export function Track({ dataset, frame, from, onClose }: ViewProps & { frame: Api["Frame"]; from: string; onClose: () => void }) {
  const palette = usePalette();
  const path = pathOf(dataset, `fleet/track/${encodeURIComponent(frame.vehicle)}`, { from });
  const asked = useAnswer<Api["Track"]>(path, EVERY_MS);
  const marks = useMemo(() => marksOf(asked.answer, palette), [asked.answer, palette]);
  useFraming(frame.vehicle, marks);

  const frames = asked.answer?.rows ?? [];
  const along = { times: frames.map((each) => wallClock(each.time)) };
  return (
    <>
      <div class="heading">
        <h3>{frame.vehicle}</h3>
        <button onClick={onClose}>All vehicles</button>
      </div>
      <p class="caption">{[frame.owner, frame.type, frame.road, moment(frame.time)].filter(Boolean).join(" · ")}</p>
      <Outcome dataset={dataset} asked={{ ...asked, isWaiting: false }} isEmpty={frames.length === 0} fill={[]}>
        <Figures
          figures={{
            "Speed, km/h": fixed(frame.speedKmh),
            "Limit, km/h": fixed(frame.limitKmh),
            "Driven, km": fixed(asked.answer?.distanceKm, 1),
            Stops: fixed(asked.answer?.stops.length),
          }}
        />
        <Plot
          title="Speed, km/h"
          along={along}
          series={[
            { name: "Driven", values: frames.map((each) => each.speedKmh) },
            { name: "Limit", values: frames.map((each) => each.limitKmh), colour: palette.danger, isStepped: true },
          ]}
        />
        {frames.some((each) => each.temperature !== null) && (
          <Plot title="Temperature, °C" along={along} series={[{ name: "Temperature", values: frames.map((each) => each.temperature) }]} />
        )}
        <Share path={path} name="track" hasPlaces />
      </Outcome>
      <Marks id="track" marks={marks} />
    </>
  );
}
