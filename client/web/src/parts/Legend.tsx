import type { Scale } from "../map/scale";
import { rough } from "../words/numbers";

export interface Key {
  text: string;
  colour: string;
  shape?: "dot" | "ring";
}

export function keysOf(scale: Scale, show = rough): Key[] {
  return scale.classes
    .toReversed()
    .map(({ from, to, colour }) => ({ colour, text: show(from) === show(to) ? show(from) : `${show(from)} – ${show(to)}` }));
}

/** The title gives the unit. A legend lies over the map, unless it belongs to something in the panel. */
export function Legend({ title, keys, isInline }: { title: string; keys: Key[]; isInline?: boolean }) {
  return (
    <figure class={isInline ? "legend" : "legend over-map"}>
      <figcaption>{title}</figcaption>
      <ul>
        {keys.map(({ text, colour, shape }) => (
          <li key={text}>
            <i class={shape} style={{ color: colour }} />
            {text}
          </li>
        ))}
      </ul>
    </figure>
  );
}
