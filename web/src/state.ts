// Keeps the state and the browser's history in step.
import { useEffect, useState } from "preact/hooks";
import { FIRST, fitsTheAddress, ofItsView, read, type State, written } from "./address";

/** Changes with one `typing` name in a row are one step of the history. */
export type Change = (changes: Partial<State>, typing?: string) => void;
export interface Page {
  state: State;
  change: Change;
}

/** Amends the present step, as when it is filled with a template. */
export const IN_PLACE = "in place";
// Browsers refuse more than a few changes of the address per second.
const PAUSE_MS = 250;

let current = read(location.hash, FIRST);
let lastTyping = "";
let waiting: number | undefined;

function flush() {
  if (waiting !== undefined) history.replaceState(null, "", written(current.state));
  clearTimeout(waiting);
  waiting = undefined;
}

export function link(): string {
  return new URL(written(ofItsView(current.state)), location.href).href;
}

export function useAddress(): Page & { problem: string } {
  const [shown, show] = useState(current);
  useEffect(() => {
    const follow = () => {
      clearTimeout(waiting);
      waiting = undefined;
      lastTyping = "";
      const { list } = current.state;
      current = read(location.hash, current.state);
      if (!(fitsTheAddress(list) || current.state.list)) current.state = { ...current.state, list };
      show(current);
    };
    addEventListener("popstate", follow);
    addEventListener("pagehide", flush);
    addEventListener("focusout", flush);
  }, []);
  const change: Change = (changes, typing = "") => {
    const isNewStep = typing !== IN_PLACE && (!typing || typing !== lastTyping);
    if (isNewStep) flush();
    const before = written(current.state);
    current = {
      state: { ...current.state, ...changes },
      problem: typing === IN_PLACE ? current.problem : "",
    };
    if (!isNewStep) waiting ??= setTimeout(flush, PAUSE_MS);
    else if (written(current.state) !== before) history.pushState(null, "", written(current.state));
    lastTyping = typing;
    show(current);
  };
  return { ...shown, change };
}
