import type { ComponentChildren } from "preact";
import { bringIntoView } from "../map/camera";
import type { Mark } from "../map/Marks";

export interface Item {
  key: string;
  title: string;
  detail?: string;
  value?: string;
  unit?: string;
  colour?: string;
  /** What opens under it while it is picked. */
  more?: ComponentChildren;
}

interface Props {
  label: string;
  items: Item[];
  picked?: string;
  /** A picked item's mark is brought into view. */
  marks?: Mark[];
  /** Gets undefined when the picked item is picked again. */
  onPick: (key: string | undefined) => void;
  /** The map shows them all; the list shows this many, and the picked one. */
  most?: number;
  isNumbered?: boolean;
}

function reveal(element: HTMLElement | null): void {
  // On a phone the list is under the map, which must stay in sight.
  if (matchMedia("(min-width: 801px)").matches) element?.scrollIntoView({ block: "nearest" });
}

/** The map's marks as a list, which is also the keyboard's way to them. */
export function Ranking({ label, items, picked, marks, onPick, most = 25, isNumbered = true }: Props) {
  function pick(key: string) {
    onPick(key === picked ? undefined : key);
    bringIntoView(marks?.find((mark) => mark.key === key)?.geometry ?? null);
  }

  return (
    <ol class="ranking" aria-label={label}>
      {items.flatMap((item, index) =>
        index >= most && item.key !== picked ? (
          []
        ) : (
          <li key={item.key} ref={item.key === picked ? reveal : undefined}>
            <button aria-pressed={item.key === picked} onClick={() => pick(item.key)}>
              {isNumbered && <span class="rank">{index + 1}</span>}
              {item.colour && <i style={{ color: item.colour }} />}
              <span class="name">
                <b>{item.title}</b>
                <small>{item.detail}</small>
              </span>
              <span class="value">
                <b>{item.value}</b>
                <small>{item.unit}</small>
              </span>
            </button>
            {item.key === picked && item.more && <div class="more">{item.more}</div>}
          </li>
        ),
      )}
    </ol>
  );
}
