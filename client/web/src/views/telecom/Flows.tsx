import { useMemo } from "preact/hooks";
import { pathOf, type ViewProps } from "../../api/dataset";
import { route } from "../../api/http";
import type { Api, Placed, Rows } from "../../api/types";
import { useAnswer } from "../../api/useAnswer";
import { useArcs } from "../../map/arcs";
import { useFraming } from "../../map/camera";
import { Marks } from "../../map/Marks";
import { Select } from "../../parts/fields";
import { keysOf, Legend } from "../../parts/Legend";
import { Outcome } from "../../parts/Outcome";
import { Ranking } from "../../parts/Ranking";
import { Share } from "../../parts/Share";
import { choose, oneOf, useChoices } from "../../state/link";
import { usePalette } from "../../state/theme";
import { fixed } from "../../words/numbers";
import { FILL } from "./reports";

const TOP = 100;
const ENDS = { city: "Cities", antenna: "Antennas" };

const keyOf = (flow: Api["FlowRow"]) => `${flow.home}>${flow.work}`;
const clientsOf = (flow: Api["FlowRow"]) => flow.clients;
const pick = (flow: string | undefined) => choose({ flow });

export function Flows({ dataset }: ViewProps) {
  const [palette, choices] = [usePalette(), useChoices()];
  const by = oneOf(choices.by, ENDS);
  const path = pathOf(dataset, "telecom/flows", { by, top: TOP });
  const asked = useAnswer<Placed<Rows<Api["FlowRow"]>>>(route(path, { format: "geojson" }));
  const flows = useMemo(() => asked.answer?.features ?? [], [asked.answer]);
  const { marks, scale } = useArcs(flows, keyOf, clientsOf, choices.flow);
  useFraming(by, marks, asked.isWaiting);

  const items = flows.map(({ properties: flow }) => ({
    key: keyOf(flow),
    title: `${flow.home} → ${flow.work}`,
    colour: scale.colourOf(flow.clients),
    value: fixed(flow.clients),
    unit: "clients",
  }));

  return (
    <>
      <Select label="From home to work, between" value={by} options={Object.entries(ENDS)} onChange={(by) => choose({ by })} />
      <Outcome dataset={dataset} asked={asked} isEmpty={flows.length === 0} fill={FILL}>
        <Legend title="Clients" keys={[...keysOf(scale, fixed), { text: "Work", colour: palette.faint, shape: "dot" }]} />
        <Ranking label="Flows" items={items} picked={choices.flow} marks={marks} onPick={pick} />
        <Share path={path} name="flows" hasPlaces />
      </Outcome>
      <Marks id="flows" marks={marks} onPick={pick} />
    </>
  );
}
