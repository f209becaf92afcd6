import { Store, useStore } from "./store";

/** All that the page shows is in its address: `#view?name=value`. */
export interface Link {
  view: string;
  choices: Partial<Record<string, string>>;
}

// Browsers refuse an address that changes as fast as a slider moves.
const WRITE_AFTER_MS = 200;

function read(): Link {
  const [view = "", ...query] = location.hash.slice(1).split("?");
  return { view, choices: Object.fromEntries(new URLSearchParams(query.join("?"))) };
}

export const link = new Store(read());
let writing: number | undefined;

addEventListener("hashchange", () => {
  clearTimeout(writing);
  link.set(read());
});

export function hashOf({ view, choices }: Link): string {
  const query = new URLSearchParams(Object.entries(choices).flatMap(([name, value]) => (value ? [[name, value]] : []))).toString();
  return `#${view}${query && "?"}${query}`;
}

/** An empty or undefined value takes a choice back. */
export function choose(changes: Link["choices"]): void {
  const choices = Object.entries({ ...link.value.choices, ...changes }).filter(([, value]) => value);
  link.set({ ...link.value, choices: Object.fromEntries(choices) });
  clearTimeout(writing);
  writing = setTimeout(() => history.replaceState(null, "", hashOf(link.value)), WRITE_AFTER_MS);
}

export function useChoices(): Link["choices"] {
  return useStore(link).choices;
}

/** A link may have been typed, so anything unknown counts as the first option. */
export function oneOf<T extends string>(choice: string | undefined, options: Record<T, unknown>): T {
  return (choice !== undefined && Object.hasOwn(options, choice) ? choice : Object.keys(options)[0]) as T;
}
