import { useState } from "preact/hooks";
import { messageOf, route, send } from "../api/http";
import { hashOf, link } from "../state/link";

const EXTENSIONS = { CSV: "csv", GeoJSON: "geojson" };

interface Props {
  /** The question, with no format. */
  path: string;
  name: string;
  hasPlaces?: boolean;
}

/** Downloads of a view's rows, and its link. A plain link to the rows would not carry the token. */
export function Share({ path, name, hasPlaces }: Props) {
  const [said, setSaid] = useState("");

  async function download(format: string) {
    try {
      const href = URL.createObjectURL(await (await send(route(path, { format }))).blob());
      Object.assign(document.createElement("a"), { href, download: `${name}.${format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      setSaid("");
    } catch (fault) {
      setSaid(messageOf(fault));
    }
  }

  async function copy() {
    const address = new URL(hashOf(link.value), location.href).href;
    try {
      await navigator.clipboard.writeText(address);
      setSaid("Copied.");
    } catch {
      // There is no clipboard on plain HTTP.
      setSaid(address);
    }
  }

  return (
    <div class="share">
      {Object.entries(EXTENSIONS)
        .slice(0, hasPlaces ? 2 : 1)
        .map(([text, format]) => (
          <button key={format} aria-label={`Download ${name} as ${text}`} onClick={() => void download(format)}>
            ↓ {text}
          </button>
        ))}
      <button onClick={() => void copy()}>Copy link</button>
      <span role="status">{said}</span>
    </div>
  );
}
