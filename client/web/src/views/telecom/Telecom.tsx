import type { ViewProps } from "../../api/dataset";
import { Switch } from "../../parts/fields";
import { choose, oneOf, useChoices } from "../../state/link";
import { Antennas } from "./Antennas";
import { Flows } from "./Flows";
import { Model, Segments } from "./reports";

const TABS = { antennas: "Antennas", model: "Home and work", flows: "Flows", segments: "Segments" };

export function Telecom({ dataset }: ViewProps) {
  const tab = oneOf(useChoices().tab, TABS);
  return (
    <>
      <h2>Telecom</h2>
      <Switch label="Show" value={tab} options={TABS} onChange={(tab) => choose({ tab, by: "" })} />
      {tab === "model" && <Model dataset={dataset} />}
      {tab === "segments" && <Segments dataset={dataset} />}
      {tab === "flows" ? <Flows dataset={dataset} /> : <Antennas dataset={dataset} isListed={tab === "antennas"} />}
    </>
  );
}
