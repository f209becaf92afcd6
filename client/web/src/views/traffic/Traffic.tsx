import type { ViewProps } from "../../api/dataset";
import { Switch } from "../../parts/fields";
import { choose, oneOf, useChoices } from "../../state/link";
import { Centrality } from "./Centrality";
import { TrafficNow } from "./TrafficNow";

const TABS = { centrality: "What it depends on", now: "Now" };

export function Traffic({ dataset }: ViewProps) {
  const tab = oneOf(useChoices().tab, TABS);
  return (
    <>
      <h2>Traffic</h2>
      <Switch label="Show" value={tab} options={TABS} onChange={(tab) => choose({ tab, point: "" })} />
      {tab === "now" ? <TrafficNow dataset={dataset} /> : <Centrality dataset={dataset} />}
    </>
  );
}
