/** The wording of type errors, and how a check goes on after one. */
import { InputError } from "../model/input_error.ts";
import type { Span } from "../model/source.ts";

/** Longer names get no suggestion. */
const LONGEST_COMPARED = 60;

/** Throws a type error. */
export function refuse(message: string, span: Span): never {
  throw new InputError("type error", message, span);
}

/** Is thrown where a part cannot be checked, because of an error that has been reported. */
export class Consequence extends Error {}

/** The errors of a check that goes on after each. */
export class Faults {
  /** In the order found. */
  readonly found: InputError[] = [];

  /** Notes what a step of the check threw. Anything but a fault of the text is thrown again. */
  note(error: unknown): void {
    if (error instanceof InputError) this.found.push(error);
    else if (!(error instanceof Consequence)) throw error;
  }
}

/** What `action` gives. If it finds an error and there are `faults` to note it in, what `instead` gives. */
export function attempt<T>(faults: Faults | undefined, action: () => T, instead: () => T): T {
  if (faults === undefined) return action();
  try {
    return action();
  } catch (error) {
    faults.note(error);
    return instead();
  }
}

/** `1 argument`, `2 arguments`, `no arguments`. */
export function count(amount: number, noun: string): string {
  return `${amount === 0 ? "no" : amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** The edit distance, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

/** The end of a message that offers the known name nearest to `name`; empty if none is near. */
export function suggestion(name: string, known: Iterable<string>): string {
  if (name.length > LONGEST_COMPARED) return "";
  let best: string | undefined;
  let least = Math.floor(name.length / 3) + 1;
  for (const candidate of known) {
    if (candidate.endsWith(`::${name}`)) return `; did you mean \`${candidate}\`?`;
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best === undefined ? "" : `; did you mean \`${best}\`?`;
}
