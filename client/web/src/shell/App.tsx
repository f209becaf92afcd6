import type { FunctionComponent } from "preact";
import { useEffect } from "preact/hooks";
import { type Dataset, ROOT, type ViewProps } from "../api/dataset";
import type { Api, Rows } from "../api/types";
import { useAnswer } from "../api/useAnswer";
import { Background } from "../map/Background";
import { MapCanvas, STYLE_URL } from "../map/MapCanvas";
import { choose, hashOf, link, oneOf } from "../state/link";
import { useStore } from "../state/store";
import { Data } from "../views/data/Data";
import { Fleet } from "../views/fleet/Fleet";
import { Hotspots } from "../views/hotspots/Hotspots";
import { Telecom } from "../views/telecom/Telecom";
import { Traffic } from "../views/traffic/Traffic";
import { Profit } from "../views/trips/Profit";
import { Routes } from "../views/trips/Routes";
import { Toolbar } from "./Toolbar";
import { TokenPrompt } from "./TokenPrompt";

const VIEWS = {
  routes: ["Routes", Routes],
  profit: ["Profit", Profit],
  hotspots: ["Hotspots", Hotspots],
  fleet: ["Fleet", Fleet],
  traffic: ["Traffic", Traffic],
  telecom: ["Telecom", Telecom],
  data: ["Data", Data],
} satisfies Record<string, [title: string, FunctionComponent<ViewProps>]>;

const DATASETS_EVERY_MS = 4000;

/** The link's dataset or else the fullest, as far as the token allows. */
function useDataset(wanted: string | undefined): { dataset?: Dataset; all: Api["DatasetInfo"][]; problem?: string } {
  const own = useAnswer<Rows<Api["Token"]>>(`${ROOT}/tokens/own`);
  const token = own.answer?.rows[0];
  const isForOneOwner = token?.owner != null;
  const list = useAnswer<Rows<Api["DatasetInfo"]>>(own.answer && !isForOneOwner ? `${ROOT}/datasets` : undefined, DATASETS_EVERY_MS);
  const all = list.answer?.rows ?? [];
  const size = (info: Api["DatasetInfo"]) => info.trips + info.positions + info.events;
  const name = token?.dataset ?? wanted ?? all.toSorted((a, b) => size(b) - size(a))[0]?.name ?? "default";
  const dataset = { name, info: all.find((info) => info.name === name), isAdmin: (token?.role ?? "admin") === "admin", isForOneOwner };
  return { dataset: isForOneOwner || list.answer ? dataset : undefined, all, problem: own.problem ?? list.problem };
}

export function App() {
  const { view: wanted, choices } = useStore(link);
  const { dataset, all, problem } = useDataset(choices.dataset);
  const exists = dataset !== undefined && (dataset.info !== undefined || dataset.isForOneOwner);
  const view = dataset?.isForOneOwner ? "fleet" : dataset && !exists ? "data" : oneOf(wanted, VIEWS);
  const [title, View] = VIEWS[view];
  const shown = exists ? dataset.name : undefined;

  // Once it is in the link, a dataset stays on show even if another outgrows it.
  useEffect(() => {
    if (shown !== undefined && choices.dataset !== shown) choose({ dataset: shown });
    document.title = [title, shown, "Vaiven"].filter(Boolean).join(" · ");
  }, [title, shown, choices.dataset]);

  return (
    <>
      <header>
        <h1>
          <img src="web/icon.svg" alt="" width={26} height={26} />
          Vaiven
        </h1>
        <nav aria-label="Views">
          {Object.entries(VIEWS)
            .filter(([name]) => !dataset?.isForOneOwner || name === view)
            .map(([name, [text]]) => (
              <a key={name} href={hashOf({ view: name, choices: { dataset: shown } })} aria-current={name === view && "page"}>
                {text}
              </a>
            ))}
        </nav>
        <Toolbar view={view} shown={shown} all={all} />
      </header>
      <main>
        <section class="panel" aria-label={title}>
          {problem && (
            <p class="problem" role="alert">
              {problem}
            </p>
          )}
          {dataset && <View key={dataset.name} dataset={dataset} />}
        </section>
        <MapCanvas />
      </main>
      {exists && !STYLE_URL && <Background key={dataset.name} dataset={dataset} />}
      <TokenPrompt />
    </>
  );
}
