/**
 * Finds the values that no arm of a `match` takes, and the arms that no value reaches. It splits the values by their
 * constructors until one arm takes all that are left (Maranget, "Warnings for pattern matching", 2007).
 */
import { InputError } from "../model/input_error.ts";
import type { Pattern, Skeleton, Term, TypeDeclaration, ValueDeclaration } from "./core.ts";

/** A match whose splitting handles more rows than this is not judged. */
const MOST_WORK = 2_000_000;

/** How many missing cases a warning names. */
const MOST_NAMED = 4;

type Match = Skeleton & { readonly kind: "match" };

/** An immutable list. */
type Stack<T> = { readonly top: T; readonly below: Stack<T> } | undefined;

/** What an arm still asks of the parts that have not been split. Parts that it takes whole are `undefined`. */
interface Row {
  readonly arm: number;
  readonly columns: Stack<Pattern | undefined>;
}

/** What was decided of one part of a value: its text, given those of its `arity` own parts. */
interface Decision {
  readonly arity: number;
  readonly text: (parts: readonly string[]) => string;
}

/** A set of values, by its decisions in reverse preorder, and the arms that may take some of them. */
interface Case {
  readonly rows: readonly Row[];
  readonly decisions: Stack<Decision>;
}

const ANY: Decision = { arity: 0, text: () => "_" };

function pushAll<T>(items: readonly T[], below: Stack<T>): Stack<T> {
  return items.reduceRight((below: Stack<T>, top) => ({ top, below }), below);
}

function testOf(pattern: Pattern | undefined): (Pattern & { kind: "construct" | "tuple" | "or" }) | undefined {
  if (pattern?.kind === "tuple") return pattern.items.length === 0 ? undefined : pattern;
  return pattern?.kind === "construct" || pattern?.kind === "or" ? pattern : undefined;
}

function takesAll({ columns }: Row): boolean {
  for (; columns !== undefined; columns = columns.below) if (testOf(columns.top) !== undefined) return false;
  return true;
}

/** Rows that together take what `row` does, and start with no choice. */
function withoutChoice(row: Row): Row[] {
  const { top, below } = row.columns!;
  if (top?.kind !== "or") return [row];
  return [top.left, top.right].flatMap((side) => withoutChoice({ arm: row.arm, columns: { top: side, below } }));
}

function constructorDecision({ members }: TypeDeclaration, index: number): Decision {
  const { name, type } = members[index];
  const isBare = type.kind === "tuple" && type.items.length === 0;
  return {
    arity: 1,
    text: ([part]) => isBare ? name : /^[^(].* /.test(part) ? `${name} (${part})` : `${name} ${part}`,
  };
}

function tupleDecision({ type, items }: Pattern & { kind: "tuple" }): Decision {
  const label = (i: number): string => type.kind === "named" ? `${type.declaration.members[i].name} = ` : "";
  return {
    arity: items.length,
    text: (parts) =>
      parts.every((part) => part === "_") ? "_" : `(${parts.map((part, i) => label(i) + part).join(", ")})`,
  };
}

/** Splits a set of values on the first part that is left. */
function split({ rows: given, decisions }: Case): Case[] {
  const rows = given.flatMap(withoutChoice);
  const head = rows.map(({ columns }) => testOf(columns!.top)).find((test) => test !== undefined);
  const rest = ({ arm, columns }: Row, parts: readonly (Pattern | undefined)[]): Row => ({
    arm,
    columns: pushAll(parts, columns!.below),
  });
  const after = (top: Decision, rows: readonly Row[]): Case => ({ rows, decisions: { top, below: decisions } });
  if (head?.kind === "tuple") {
    const whole = head.items.map(() => undefined);
    return [
      after(
        tupleDecision(head),
        rows.map((row) => rest(row, row.columns!.top?.kind === "tuple" ? row.columns!.top.items : whole)),
      ),
    ];
  }
  if (head?.type.kind !== "named") return [after(ANY, rows.map((row) => rest(row, [])))];
  const { declaration } = head.type;
  const named = new Map<number, Row[]>();
  const others: Row[] = [];
  for (const row of rows) {
    const { top } = row.columns!;
    if (top?.kind === "construct") {
      if (!named.has(top.index)) named.set(top.index, [...others]);
      named.get(top.index)!.push(rest(row, [top.payload]));
    } else for (const list of [others, ...named.values()]) list.push(rest(row, [undefined]));
  }
  // The constructors that no row names fare alike, so if an arm takes them all, one stands for the others.
  const indices = [...declaration.members.keys()];
  const sample = others.some(takesAll) ? indices.find((index) => !named.has(index)) : undefined;
  return indices.filter((index) => sample === undefined || index === sample || named.has(index))
    .map((index) => after(constructorDecision(declaration, index), named.get(index) ?? others));
}

/** The pattern of a set of values. Parts on which nothing was decided are `_`. */
function patternOf(decisions: Stack<Decision>): string {
  const texts: string[] = [];
  for (; decisions !== undefined; decisions = decisions.below) {
    const { arity, text } = decisions.top;
    texts.push(text(Array.from({ length: arity }, () => texts.pop() ?? "_")));
  }
  return texts[0] ?? "_";
}

function warningsOf({ arms, scrutinee, span }: Match): InputError[] {
  const heading = { ...span, end: Math.max(scrutinee.span.end, span.start) };
  const reached = new Set<number>();
  const missing: Stack<Decision>[] = [];
  const rows = arms.map(({ pattern }, arm) => ({ arm, columns: pushAll([pattern], undefined) }));
  const pending: Case[] = [{ rows, decisions: undefined }];
  for (let work = 0, next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (work > MOST_WORK) {
      return [new InputError("warning", "this `match` is too large to look for missing or unreachable arms", heading)];
    }
    if (next.rows.length === 0) missing.push(next.decisions);
    else if (takesAll(next.rows[0])) reached.add(next.rows[0].arm);
    else {
      for (const part of split(next).reverse()) {
        work += 1 + part.rows.length;
        pending.push(part);
      }
    }
  }
  const cases = missing.slice(0, MOST_NAMED).map((each) => `\`${patternOf(each)}\``).join(", ") +
    (missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : "");
  return [
    ...missing.length === 0 ? [] : [new InputError("warning", `this \`match\` has no arm for ${cases}`, heading)],
    ...arms.filter((_, arm) => !reached.has(arm)).map(({ pattern }) =>
      new InputError("warning", "this arm is unreachable, since earlier ones match all that it does", pattern.span)
    ),
  ];
}

function partsOf(node: Term | Skeleton): readonly (Term | Skeleton)[] {
  switch (node.kind) {
    case "construct":
      return [node.payload];
    case "tuple":
      return node.items;
    case "project":
      return [node.tuple];
    case "lambda":
      return [node.body];
    case "return":
      return [node.term];
    case "apply":
      return [node.callee, ...node.args];
    case "let":
      return [node.bound, node.body];
    case "branch":
      return node.branches;
    case "match":
      return [node.scrutinee, ...node.arms.map(({ body }) => body)];
    default:
      return [];
  }
}

/** The warnings about each `match` of a value. A `let` gets none, since a mismatch is how it filters. */
export function armWarnings({ body }: ValueDeclaration): InputError[] {
  const nodes: (Term | Skeleton)[] = body === undefined ? [] : [body];
  for (const node of nodes) for (const part of partsOf(node)) nodes.push(part);
  return nodes.flatMap((node) => node.kind === "match" ? warningsOf(node) : []);
}
