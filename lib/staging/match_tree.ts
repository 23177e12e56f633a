/** Compiles patterns to decision trees (Maranget, "Compiling pattern matching to good decision trees", 2008). */
import type { Pattern, Variable } from "../skel/core.ts";
import type { Span } from "../model/source.ts";
import { type Atom, type Code, FAIL, local } from "./code.ts";
import { isUnit } from "../model/sort.ts";

/** The values that a pattern gave its variables. */
export type Bindings = readonly (readonly [Variable, Atom])[];

/** `undefined` in a column matches anything. */
interface Row {
  readonly columns: readonly (Pattern | undefined)[];
  readonly bindings: Bindings;
  readonly arm: number;
}

/** A tree whose leaves are still to be filled. */
type Tree = (leaf: (arm: number, bindings: Bindings) => Code) => Code;

/** What each `switch` of one tree says of where it comes from. */
interface Origin {
  readonly span: Span;
  readonly matched: Atom;
}

/** A variant this small, of constants only, gets a case for each: the guard of each is then seen. */
const SMALL_ENUMERATION = 4;

/** The tree in which the first pattern that matches wins, and the number of its leaves for each pattern. */
export function matchTree(
  subject: Atom,
  patterns: readonly Pattern[],
  span: Span,
): { tree: Tree; leaves: readonly number[] } {
  const leaves = patterns.map(() => 0);
  const rows = patterns.map((pattern, arm) => ({ columns: [pattern], bindings: [], arm }));
  return { tree: compile([subject], rows, leaves, { span, matched: subject }), leaves };
}

/** Rows that match what `row` does, and have only constructors and tuples at the top. */
function simplify(row: Row, subjects: readonly Atom[]): Row[] {
  for (const [at, pattern] of row.columns.entries()) {
    if (pattern === undefined || pattern.kind === "construct") continue;
    if (pattern.kind === "tuple" && pattern.items.length > 0) continue;
    if (pattern.kind === "or") {
      const sides = [pattern.left, pattern.right];
      return sides.flatMap((side) => simplify({ ...row, columns: row.columns.with(at, side) }, subjects));
    }
    const bindings: Bindings = pattern.kind === "variable"
      ? [...row.bindings, [pattern.variable, subjects[at]]]
      : row.bindings;
    row = { ...row, columns: row.columns.with(at, undefined), bindings };
  }
  return [row];
}

function compile(subjects: readonly Atom[], given: readonly Row[], leaves: number[], origin: Origin): Tree {
  const rows = given.flatMap((row) => simplify(row, subjects));
  if (rows.length === 0) return () => FAIL;
  const at = rows[0].columns.findIndex((pattern) => pattern !== undefined);
  if (at < 0) {
    leaves[rows[0].arm]++;
    return (leaf) => leaf(rows[0].arm, rows[0].bindings);
  }
  const subject = subjects[at];
  const { sort } = subject;

  /** Goes on with `parts` in place of the subject, in the rows for which `partsOf` gives patterns. */
  const descend = (parts: readonly Atom[], partsOf: (pattern: Pattern) => readonly Pattern[] | undefined): Tree => {
    const kept = rows.flatMap((row) => {
      const pattern = row.columns[at];
      const inner = pattern === undefined ? parts.map(() => undefined) : partsOf(pattern);
      return inner === undefined ? [] : [{ ...row, columns: row.columns.toSpliced(at, 1, ...inner) }];
    });
    return compile(subjects.toSpliced(at, 1, ...parts), kept, leaves, origin);
  };
  const itemsOf = (pattern: Pattern): readonly Pattern[] | undefined =>
    pattern.kind === "tuple" ? pattern.items : undefined;
  const payloadOf = (tag: number) => (pattern: Pattern): Pattern[] | undefined =>
    pattern.kind === "construct" && pattern.index === tag ? [pattern.payload] : undefined;

  if (subject.kind === "tuple") return descend(subject.items, itemsOf);
  if (subject.kind === "construct") return descend([subject.payload], payloadOf(subject.tag));
  if (sort.kind === "tuple") {
    const items = sort.items.map(local);
    const body = descend(items, itemsOf);
    return (leaf) => ({ kind: "unpack", local: subject, items, body: body(leaf) });
  }
  const named = new Set(rows.map(({ columns }) => columns[at]?.kind === "construct" ? columns[at].index : -1));
  const isSmall = sort.cases.length <= SMALL_ENUMERATION && sort.cases.every((each) => isUnit(each.payload));
  const cases = sort.cases.filter(({ tag }) => isSmall || named.has(tag)).map(({ tag, payload: payloadSort }) => {
    const payload = local(payloadSort);
    return { tag, payload, body: descend([payload], payloadOf(tag)) };
  });
  const otherwise: Tree = cases.length < sort.cases.length ? descend([], () => undefined) : () => FAIL;
  return (leaf) => ({
    kind: "switch",
    local: subject,
    cases: cases.map((each) => ({ ...each, body: each.body(leaf) })),
    otherwise: otherwise(leaf),
    ...origin,
  });
}
