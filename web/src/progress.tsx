// Says what Python is loading or working on, and lets a long job be stopped.
import { useEffect, useState } from "preact/hooks";
import { LoadFailure, quick, slow } from "./python";

function now() {
  if (quick.isBusy && quick.progress.words) return { ...quick.progress, stops: false };
  return slow.isBusy ? { ...slow.progress, words: slow.progress.words || "Working", stops: true } : null;
}

export function Progress() {
  const [shown, show] = useState(now);
  useEffect(() => {
    for (const python of [quick, slow]) python.addEventListener("change", () => show(now()));
    show(now());
  }, []);
  return (
    <div role="status">
      {shown && (
        <div class="progress">
          <span>{shown.words}…</span>
          {shown.share === undefined ? (
            <progress key="open" aria-label={shown.words} />
          ) : (
            <progress key="known" aria-label={shown.words} value={shown.share} />
          )}
          {shown.stops && (
            <button type="button" onClick={() => slow.stop(new LoadFailure("Stopped."))}>
              Stop
            </button>
          )}
        </div>
      )}
    </div>
  );
}
