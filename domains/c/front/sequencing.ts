/** Refuses the expressions whose meaning depends on an order of evaluation that C leaves open (C17 6.5). */
import type { Routine, Variable } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import { type Expression, postorder, ungrouped } from "./tree.ts";

const READS = 1;
const WRITES = 2;
const IN_CALL = 4;

/** What an expression may do to variables. */
interface Footprint {
  readonly accesses: Map<Variable, number>;
  /** The variables whose new value may still be unstored when the expression has its value. */
  unstored: Set<Variable>;
}

function empty(): Footprint {
  return { accesses: new Map(), unstored: new Set() };
}

function record({ accesses }: Footprint, variable: Variable, access: number): void {
  accesses.set(variable, (accesses.get(variable) ?? 0) | access);
}

function refuse(tokens: Tokens, { at, first, last }: Expression, variable: Variable, access: number): never {
  const name = `\`${tokens.texts[variable.at]}\``;
  if (access & IN_CALL) {
    const cause = `${name} is changed by one operand and used by another, through a call`;
    tokens.fail("unsupported", `the result depends on an unspecified order of evaluation: ${cause}`, first, last);
  }
  tokens.invalid(`${name} is changed and used again with no sequence point between (unsequenced)`, at);
}

/** Adds the smaller footprint to the larger. `unordered` is given if the two may be evaluated in either order. */
function merged(tokens: Tokens, a: Footprint, b: Footprint, unordered?: Expression): Footprint {
  const [large, small] = a.accesses.size >= b.accesses.size ? [a, b] : [b, a];
  for (const [variable, access] of small.accesses) {
    const other = large.accesses.get(variable);
    if (unordered && other && (access | other) & WRITES) refuse(tokens, unordered, variable, access | other);
    record(large, variable, access);
  }
  const [more, fewer] = a.unstored.size >= b.unstored.size ? [a.unstored, b.unstored] : [b.unstored, a.unstored];
  for (const variable of fewer) more.add(variable);
  large.unstored = more;
  return large;
}

/** Needs each function's `touched` and `written` to be complete. */
export function checkSequencing(
  tokens: Tokens,
  root: Expression,
  meanings: ReadonlyMap<Expression, Variable | Routine>,
): void {
  const footprints: Footprint[] = [];
  for (const part of postorder(root, (parent) => parent.kind !== "sizeof")) {
    const { kind, text } = part;
    const operands = kind === "sizeof" ? [] : footprints.splice(footprints.length - part.operands.length);
    const ordered = kind === "comma" || kind === "logical" || kind === "conditional";
    if (ordered) operands[0].unstored.clear();
    if (kind === "assignment" && text === "=") operands.shift();
    let whole = operands[0] ?? empty();
    for (const next of operands.slice(1)) whole = merged(tokens, whole, next, ordered ? undefined : part);
    const meaning = meanings.get(part);
    if (meaning?.kind === "variable") record(whole, meaning, READS);
    else if (meaning) {
      whole.unstored.clear();
      for (const global of meaning.touched) {
        record(whole, global, IN_CALL | (meaning.written.has(global) ? WRITES : READS));
      }
    } else if (kind === "assignment" || kind === "prefix" || kind === "postfix") {
      const target = meanings.get(ungrouped(part.operands[0])) as Variable;
      if (whole.unstored.has(target)) refuse(tokens, part, target, WRITES);
      record(whole, target, WRITES);
      whole.unstored.add(target);
    }
    footprints.push(whole);
  }
}
