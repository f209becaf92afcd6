import { tokenWanted } from "../api/http";
import type { Api } from "../api/types";
import { isConnected } from "../api/useAnswer";
import { hashOf } from "../state/link";
import { useStore } from "../state/store";
import { switchTheme, theme } from "../state/theme";

export function Toolbar({ view, shown, all }: { view: string; shown?: string; all: Api["DatasetInfo"][] }) {
  const [connected, isDark] = [useStore(isConnected), useStore(theme) === "dark"];
  return (
    <div class="toolbar">
      <span class={connected ? undefined : "lost"} role="status">
        {connected ? "" : "Reconnecting…"}
      </span>
      {all.length > 0 && (
        <select
          aria-label="Dataset"
          value={shown ?? ""}
          onChange={(event) => (location.hash = hashOf({ view, choices: { dataset: event.currentTarget.value } }))}
        >
          {all.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      )}
      <button onClick={() => tokenWanted.set("A token is needed once any has been made.")}>Token</button>
      <button onClick={switchTheme} aria-label={`Use the ${isDark ? "light" : "dark"} theme`}>
        {isDark ? "Light" : "Dark"}
      </button>
    </div>
  );
}
