/** A derivation as an outline of bounded size, and the words for a run that is stuck. */
import type { Place } from "../model/analysis.ts";
import type { Derivation, Judgement, StuckAt } from "../model/derivation.ts";
import { counted, printable } from "./terminal.ts";

/** A line of an outline: a judgement, or a count of those that are left out there. */
export type OutlineRow =
  & { readonly level: number }
  & ({ readonly judgement: Judgement; readonly continues: boolean } | { readonly hidden: number });

/** An outline has at most this many judgements, and as many of the last ones on the way to where the path ended. */
const [MOST_ROWS, LAST_OPEN] = [2000, 20];

/** Deeper levels are not indented further, and a page does not nest them. */
export const DEEPEST_LEVEL = 40;

const UNFINISHED = { result: "…", stopped: "stops", stuck: "stuck", budget: "…" };

interface Placed {
  readonly level: number;
  /** Whether it is a tail call, drawn after its caller. */
  readonly continues: boolean;
  /** The judgement under which it is drawn; -1 for none. */
  readonly under: number;
}

/**
 * A tail call that comes round to a function again stands at its conclusion's own level. A loop or a sequence so reads
 * as a list, and does not drift to the right.
 */
function arrange(judgements: readonly Judgement[]): Placed[] {
  // By depth: the latest judgement, and the functions of the chain of tail calls that leads to it.
  const latest: { index: number; chain: readonly string[] }[] = [];
  const placed: Placed[] = [];
  for (const [index, { depth, function: name, isTailCall }] of judgements.entries()) {
    const parent = depth === 0 ? -1 : latest[depth - 1].index;
    const chain = isTailCall && depth > 0 ? latest[depth - 1].chain : [];
    const continues = chain.includes(name);
    latest[depth] = { index, chain: continues ? chain : [...chain, name] };
    placed.push(
      continues
        ? { ...placed[parent], continues }
        : { level: (placed[parent]?.level ?? -1) + 1, continues, under: parent },
    );
  }
  return placed;
}

/**
 * The rows of a derivation, down to `depth` levels. If they are too many, the upper levels are kept. So is the end of
 * a path that has no result, at any depth. It uses no recursion.
 */
export function outlineOf({ judgements }: Derivation, depth = Infinity): OutlineRow[] {
  const placed = arrange(judgements);
  const indices = [...judgements.keys()];
  const upper = indices.filter((i) => placed[i].level < depth).sort((a, b) => placed[a].level - placed[b].level);
  const kept = new Set(upper.slice(0, MOST_ROWS));
  for (const last of indices.filter((i) => judgements[i].result === undefined).slice(-LAST_OPEN)) {
    kept.add(last);
    // A row is drawn under the one before it of a lesser level, which must so be the right one.
    for (let i = placed[last].under; i >= 0; i = placed[i].under) if (placed[i].level <= DEEPEST_LEVEL) kept.add(i);
  }
  const rows: OutlineRow[] = [];
  for (const [i, { level, continues }] of placed.entries()) {
    const last = rows.at(-1);
    if (kept.has(i)) rows.push({ level, judgement: judgements[i], continues });
    else if (last === undefined || "judgement" in last) rows.push({ level, hidden: 1 });
    else rows[rows.length - 1] = { level: Math.min(level, last.level), hidden: last.hidden + 1 };
  }
  return rows;
}

function placeText({ file, line, column }: Partial<Place>): string {
  return line === undefined ? "" : `${file === undefined ? "" : `${file}:`}${line}:${column}`;
}

/** The parts of a row, each as printable text. Those that it lacks are empty. */
export function partsOf(
  row: OutlineRow,
  { ending }: Derivation,
): Record<"lead" | "rule" | "call" | "result" | "place", string> {
  const deep = row.level > DEEPEST_LEVEL ? `(level ${row.level}) ` : "";
  if ("hidden" in row) {
    return { lead: `${deep}… ${counted(row.hidden, "judgement")}`, rule: "", call: "", result: "", place: "" };
  }
  const { judgement } = row;
  return {
    lead: deep + (row.continues ? "then " : ""),
    rule: judgement.rule === undefined ? "" : printable(`[${judgement.rule}] `),
    call: printable(`${judgement.function} (${judgement.arguments.join(", ")})`),
    result: printable(` ⇓ ${judgement.result ?? UNFINISHED[ending]}`),
    place: printable(placeText(judgement)),
  };
}

/** What is said of the judgements that the run did not keep, if there are any. */
export function omissionsOf({ omitted }: Derivation): string[] {
  return omitted === 0 ? [] : [`… and ${counted(omitted, "later judgement")}, not kept`];
}

/** The lines of an outline: each conclusion, with its place in the margin and its premises indented below it. */
export function derivationLines(derivation: Derivation, depth?: number): string[] {
  const rows = outlineOf(derivation, depth).map((row) => ({ level: row.level, ...partsOf(row, derivation) }));
  const margin = Math.max(0, ...rows.map(({ place }) => place.length));
  const lines = rows.map(({ level, lead, rule, call, result, place }) =>
    (margin === 0 ? "" : `${place.padStart(margin)}  `) +
    `${"│ ".repeat(Math.min(level, DEEPEST_LEVEL))}${lead}${rule}${call}${result}`
  );
  return [...lines, ...omissionsOf(derivation)];
}

/** Where a run is stuck: in the program, if it has a place there, and in the semantics. `file` is the program's. */
export function stuckLines(at: StuckAt, file?: string): string[] {
  const { rule, semantics, line } = at;
  const within = rule === undefined ? "" : `, in the rule ${rule.name} of \`${rule.function}\``;
  const owner = semantics.function === undefined ? "" : `\`${semantics.function}\` `;
  return [
    ...line === undefined ? [] : [`${placeText({ file, ...at })}: stuck here${within}`],
    `${placeText(semantics)}: ${owner}cannot get past \`${semantics.text}\``,
  ];
}
