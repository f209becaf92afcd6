import { useEffect, useState } from "preact/hooks";
import { Store, useStore } from "../state/store";
import { messageOf, Problem, send, token, watch } from "./http";

export interface Asked<T> {
  /** The newest answer. It stays while the same route is asked with other parameters, so that nothing flickers. */
  answer?: T;
  problem?: string;
  isWaiting: boolean;
}

/** Once; at each change, for a route that can be watched; or again after so many milliseconds. */
export type Renewal = "once" | "watch" | number;

const SETTLE_MS = 80;
const REDRAW_MS = 250;
const RETRY_MS = 1500;

// An open page must not keep a silo busy with an answer that takes long.
const REST_PER_WORK = 4;

export const isConnected = new Store(true);
const edits = new Store(0);

/** For when this page has changed the data. */
export function askAgain(): void {
  edits.set(edits.value + 1);
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Answers can come faster than they are drawn, and then only the newest is. */
function newestOnly(show: (json: string) => void): (json: string) => void {
  let waiting: string | undefined;
  let turn = Promise.resolve();
  return (json) => {
    if (waiting === undefined) {
      turn = turn.then(() => {
        show(waiting ?? json);
        waiting = undefined;
        return pause(REDRAW_MS);
      });
    }
    waiting = json;
  };
}

async function keepAsking(path: string, renewal: Renewal, signal: AbortSignal, tell: (json: string) => void) {
  for (let wait = SETTLE_MS; ;) {
    await pause(wait);
    try {
      signal.throwIfAborted();
      if (renewal === "watch") return await watch(path, signal, newestOnly(tell));
      const asked = performance.now();
      tell(await (await send(path, { signal })).text());
      if (renewal === "once") return;
      wait = Math.max(renewal, REST_PER_WORK * (performance.now() - asked));
    } catch (fault) {
      if (signal.aborted) return;
      if (fault instanceof Problem && !fault.mayPass) throw fault;
      isConnected.set(fault instanceof Problem && fault.status === 429);
      wait = RETRY_MS;
    }
  }
}

/** Asks until it gets an answer or a refusal, so a silo may restart meanwhile. With no path, it asks nothing. */
export function useAnswer<T>(path: string | undefined, renewal: Renewal = "once"): Asked<T> {
  const [got, setGot] = useState<{ path: string; json?: string; answer?: T; problem?: string }>();
  const [secret, edit] = [useStore(token), useStore(edits)];

  useEffect(() => {
    if (path === undefined) return;
    const asking = new AbortController();
    const tell = (json: string) => {
      if (asking.signal.aborted) return;
      isConnected.set(true);
      setGot((old) => (old?.path === path && old.json === json ? old : { path, json, answer: JSON.parse(json) as T }));
    };
    keepAsking(path, renewal, asking.signal, tell).catch((fault: unknown) => setGot({ path, problem: messageOf(fault) }));
    return () => asking.abort();
  }, [path, renewal, secret, edit]);

  return {
    answer: got?.path.split("?")[0] === path?.split("?")[0] ? got?.answer : undefined,
    problem: got?.path === path ? got?.problem : undefined,
    isWaiting: path !== undefined && got?.path !== path,
  };
}
