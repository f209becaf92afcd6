import type { Geometry, Position } from "geojson";
import { useMemo, useState } from "preact/hooks";
import { pathOf, type ViewProps } from "../../api/dataset";
import { messageOf, type Query, send } from "../../api/http";
import type { Api } from "../../api/types";
import { askAgain } from "../../api/useAnswer";
import { middleOfMap } from "../../map/camera";
import { type Mark, Marks } from "../../map/Marks";
import { Field } from "../../parts/fields";
import { usePalette } from "../../state/theme";

interface Props extends ViewProps {
  spot: Api["HotspotRow"];
  /** Of the outline that is being drawn, if one is. */
  corners?: Position[];
  onCorners: (corners: Position[] | undefined) => void;
}

function polygonOf(corners: Position[] = []): Geometry | null {
  return corners.length < 3 ? null : { type: "Polygon", coordinates: [[...corners, ...corners.slice(0, 1)]] };
}

export function Editor({ dataset, spot, corners, onCorners }: Props) {
  const { danger } = usePalette();
  const [changes, setChanges] = useState<{ name?: string; score?: string }>({});
  const [problem, setProblem] = useState("");
  const marks = useMemo(
    (): Mark[] => [
      ...(corners ?? []).map((coordinates): Mark => ({ key: "", geometry: { type: "Point", coordinates }, colour: danger, size: 4 })),
      { key: "", geometry: polygonOf(corners), colour: danger, opacity: 0.25 },
    ],
    [corners, danger],
  );

  async function save(query: Query, outline: Geometry | null = null) {
    try {
      const path = pathOf(dataset, `hotspots/edit/${encodeURIComponent(spot.id)}`, query);
      await send(path, { method: "POST", body: outline && JSON.stringify(outline) });
      setProblem("");
      setChanges({});
      onCorners(undefined);
      askAgain();
    } catch (fault) {
      setProblem(messageOf(fault));
    }
  }

  const canSave = corners ? corners.length >= 3 : Object.values(changes).some(Boolean);
  return (
    <form
      class="editor"
      onSubmit={(event) => {
        event.preventDefault();
        void save(changes, polygonOf(corners));
      }}
    >
      <div class="row">
        <Field label="Name">
          <input value={changes.name ?? spot.name ?? ""} onInput={(event) => setChanges({ ...changes, name: event.currentTarget.value })} />
        </Field>
        <Field label="Score">
          <input
            type="number"
            step="any"
            min={0}
            value={changes.score ?? Number(spot.score.toPrecision(6))}
            onInput={(event) => setChanges({ ...changes, score: event.currentTarget.value })}
          />
        </Field>
      </div>
      {corners && <p class="note">Click the map for each corner of the new outline: {corners.length} so far.</p>}
      <div class="row">
        <button disabled={!canSave}>Save</button>
        <button type="button" onClick={() => onCorners(corners ? undefined : [])}>
          {corners ? "Cancel" : "Reshape"}
        </button>
        {corners ? (
          <button type="button" onClick={() => onCorners([...corners, middleOfMap() ?? []])}>
            Corner at the centre
          </button>
        ) : (
          <button type="button" onClick={() => void save(spot.hidden ? { show: true } : { hide: true })}>
            {spot.hidden ? "Show" : "Hide"}
          </button>
        )}
      </div>
      {problem && (
        <p class="problem" role="alert">
          {problem}
        </p>
      )}
      <Marks id="outline" marks={marks} />
    </form>
  );
}
