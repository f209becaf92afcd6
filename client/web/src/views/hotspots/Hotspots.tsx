import type { ViewProps } from "../../api/dataset";
import { Switch } from "../../parts/fields";
import { choose, oneOf, useChoices } from "../../state/link";
import { Advice } from "./Advice";
import { Backtest, Correlations, Demand } from "./studies";

const TABS = { advice: "Where to wait", demand: "Demand", backtest: "Backtest", fares: "Fares" };

export function Hotspots({ dataset }: ViewProps) {
  const tab = oneOf(useChoices().tab, TABS);
  const Tab = { advice: Advice, demand: Demand, backtest: Backtest, fares: Correlations }[tab];
  return (
    <>
      <h2 class={tab === "advice" ? undefined : "without-map"}>Hotspots</h2>
      <Switch label="Show" value={tab} options={TABS} onChange={(tab) => choose({ tab })} />
      <Tab dataset={dataset} />
    </>
  );
}
