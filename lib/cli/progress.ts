/** Shows how far a sweep has come, in a terminal or in a notebook. */
import type { Progress } from "../experiment/sweep.ts";

/** The milliseconds between two updates. */
const INTERVAL = 250;

const BAR_LENGTH = 24;

type Listener = (progress: Progress) => void;

function showDuration(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  return seconds < 100 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
}

/** A listener that words the progress for `show`: for the first cell, the last, and a few times a second between. */
export function progressLine(show: (text: string) => void): Listener {
  const started = performance.now();
  let shown = -Infinity;
  let first: { readonly done: number; readonly at: number } | undefined;
  return ({ done, total }) => {
    const now = performance.now();
    first ??= { done, at: now };
    if (done < total && now - shown < INTERVAL) return;
    shown = now;
    const bar = "█".repeat(Math.floor(BAR_LENGTH * done / total)).padEnd(BAR_LENGTH, "░");
    // The pace is that of this run's cells: a resumed sweep starts with some done.
    const left = done > first.done
      ? `, about ${showDuration((now - first.at) / (done - first.done) * (total - done))} left`
      : "";
    show(`${bar} ${done} of ${total} cells${done < total ? left : `, in ${showDuration(now - started)}`}`);
  };
}

/** The kernel's API. Outside a kernel, asking for it may throw. */
function kernel(): typeof Deno.jupyter | undefined {
  try {
    return Deno.jupyter;
  } catch {
    return undefined;
  }
}

/** Runs a sweep with the `given` listener or, in a notebook, with one that keeps a line of the output up to date. */
export async function withNotebookProgress<T>(
  given: Listener | undefined,
  run: (listener: Listener | undefined) => Promise<T>,
): Promise<T> {
  const jupyter = given === undefined ? kernel() : undefined;
  if (jupyter === undefined) return run(given);
  const transient = { display_id: `marrow-${crypto.randomUUID()}` };
  let sent: Promise<unknown> | undefined;
  const show = (text: string): void => {
    const kind = sent === undefined ? "display_data" : "update_display_data";
    const content = { data: { "text/plain": text, "text/html": `<pre>${text}</pre>` }, metadata: {}, transient };
    // The messages must keep their order, and one that is lost must not end the sweep.
    sent = (sent ?? Promise.resolve()).then(() => jupyter.broadcast(kind, content)).catch(() => {});
  };
  try {
    return await run(progressLine(show));
  } finally {
    await sent;
  }
}
