import { useMemo } from "preact/hooks";
import { pathOf, type ViewProps } from "../../api/dataset";
import type { Api, Rows } from "../../api/types";
import { useAnswer } from "../../api/useAnswer";
import { useFraming } from "../../map/camera";
import { pointAt } from "../../map/geometry";
import { Marks } from "../../map/Marks";
import { scaleOf } from "../../map/scale";
import { Select } from "../../parts/fields";
import { type Key, keysOf, Legend } from "../../parts/Legend";
import { Outcome } from "../../parts/Outcome";
import { Ranking } from "../../parts/Ranking";
import { Share } from "../../parts/Share";
import { Figures } from "../../parts/tables";
import { choose, oneOf, useChoices } from "../../state/link";
import { type Palette, usePalette } from "../../state/theme";
import { counted, fixed, percent } from "../../words/numbers";
import { hourOf } from "../../words/time";
import { FILL, HourlyLoad } from "./reports";

type Antenna = Api["AntennaRow"];

const COLOURINGS = { label: "Home or work", load: "Load" };
const LABELS = { home: "Home", work: "Work", other: "Other", mixed: "Mixed" };
const MOST_LARGE_DOTS = 300;

// The report reads every antenna's whole history, which is too much to do at each new event.
const EVERY_MS = 5000;

const pick = (antenna: string | undefined) => choose({ antenna });

function colouring(by: keyof typeof COLOURINGS, antennas: Antenna[], palette: Palette) {
  const scale = scaleOf(
    antennas.flatMap(({ load }) => load ?? []),
    palette.ramp,
  );
  const ofLabel = (label: string) => palette.categories[Object.keys(LABELS).indexOf(label)] ?? palette.mainRoad;
  const colourOf = ({ label, load }: Antenna) =>
    by === "label" ? ofLabel(label ?? "") : load === null ? palette.mainRoad : scale.colourOf(load);
  const used = new Set(antennas.map(colourOf));
  const keys: Key[] = [
    ...(by === "label" ? Object.entries(LABELS).map(([label, text]) => ({ text, colour: ofLabel(label) })) : keysOf(scale, percent)),
    { text: by === "label" ? "No label" : "Nothing is usual yet", colour: palette.mainRoad },
  ];
  return { colourOf, keys: keys.filter(({ colour }) => used.has(colour)).map((key): Key => ({ ...key, shape: "dot" })) };
}

/** The map's antennas, and with `isListed` their list too. */
export function Antennas({ dataset, isListed }: ViewProps & { isListed: boolean }) {
  const [palette, choices] = [usePalette(), useChoices()];
  const [by, picked] = [oneOf(choices.colour, COLOURINGS), choices.antenna];
  const path = pathOf(dataset, "telecom/antennas");
  const asked = useAnswer<Rows<Antenna>>(path, EVERY_MS);
  const antennas = useMemo(() => asked.answer?.rows ?? [], [asked.answer]);
  const { colourOf, keys } = useMemo(() => colouring(by, antennas, palette), [by, antennas, palette]);
  const marks = useMemo(() => {
    const [most, least] = [antennas[0]?.events ?? 1, antennas.length > MOST_LARGE_DOTS ? 2.5 : 4];
    return antennas.map((each) => ({
      key: each.antenna,
      geometry: each.lat === null || each.lon === null ? null : pointAt({ lat: each.lat, lon: each.lon }),
      colour: colourOf(each),
      size: least + 10 * Math.sqrt(each.events / most),
      opacity: 0.85,
      ring: each.antenna === picked ? palette.danger : undefined,
    }));
  }, [antennas, colourOf, picked, palette]);
  useFraming("", marks);

  const items = antennas.map((each) => ({
    key: each.antenna,
    title: [each.antenna, each.city].filter(Boolean).join(" · "),
    detail: [each.label && LABELS[each.label], counted(each.clients, "client")].filter(Boolean).join(" · "),
    colour: colourOf(each),
    value: fixed(each.events),
    unit: each.events === 1 ? "event" : "events",
    more: each.antenna === picked && (
      <>
        <Figures
          figures={{
            Home: percent(each.homeShare),
            Work: percent(each.workShare),
            Load: percent(each.load),
            Busiest: hourOf(each.busiestHour),
            Quietest: hourOf(each.quietestHour),
          }}
        />
        <HourlyLoad dataset={dataset} antenna={each.antenna} />
      </>
    ),
  }));
  const title = by === "label" ? "Antennas by label, sized by events" : "The last hour's events, as a share of the usual";

  return (
    <>
      {isListed && (
        <>
          <Select label="Colour by" value={by} options={Object.entries(COLOURINGS)} onChange={(colour) => choose({ colour })} />
          <Outcome dataset={dataset} asked={asked} isEmpty={antennas.length === 0} fill={FILL}>
            <HourlyLoad dataset={dataset} />
            <Ranking label="Antennas" items={items} picked={picked} marks={marks} onPick={pick} />
            <Share path={path} name="antennas" hasPlaces />
          </Outcome>
        </>
      )}
      {antennas.length > 0 && <Legend title={title} keys={keys} />}
      <Marks id="antennas" marks={marks} onPick={pick} />
    </>
  );
}
