/**
 * Looks at the expressions whose order of evaluation C leaves open (C17 6.5). One whose value may depend on the order
 * through a variable of the store is refused. Where it may do so through the memory, or where one operand may end the
 * run before another is checked, the order is a stated assumption.
 */
import { Hazard, type Variable } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import { type Expression, postorder, ungrouped } from "./tree.ts";
import { isScalar } from "./types.ts";
import type { Suspect } from "./unit.ts";

const READS = 1;
const WRITES = 2;
const IN_CALL = 4;

/** Beside the `Hazard`s: an object that a pointer may lead to is read, or written, by its name. */
const LOADS_NAMED = 256;
const STORES_NAMED = 512;

/** What an expression may do to variables. */
interface Footprint {
  readonly accesses: Map<Variable, number>;
  /** The variables whose new value may still be unstored when the expression has its value. */
  unstored: Set<Variable>;
  /** Its `Hazard`s. */
  hazards: number;
  /** Whether it may write any variable. */
  writes: boolean;
}

function empty(): Footprint {
  return { accesses: new Map(), unstored: new Set(), hazards: 0, writes: false };
}

function record(footprint: Footprint, variable: Variable, access: number): void {
  const { accesses } = footprint;
  if (variable.readOnly && variable.inMemory) return;
  if (variable.escapes && !variable.text) footprint.hazards |= access & WRITES ? STORES_NAMED : LOADS_NAMED;
  footprint.writes ||= (access & WRITES) !== 0;
  accesses.set(variable, (accesses.get(variable) ?? 0) | access);
}

function refuse(tokens: Tokens, { at, first, last }: Expression, variable: Variable, access: number): never {
  const name = `\`${variable.tokens.texts[variable.at]}\``;
  if (access & IN_CALL) {
    const cause = `${name} is changed by one operand and used by another, through a call`;
    tokens.fail("unsupported", `the result depends on an unspecified order of evaluation: ${cause}`, first, last);
  }
  tokens.invalid(`${name} is changed and used again with no sequence point between (unsequenced)`, at);
}

/** Whether evaluating `right` first could show a failure, or a result, that evaluating `left` first hides. */
function hides(left: Footprint, right: Footprint): boolean {
  const both = (first: number, second: number): boolean =>
    (left.hazards & first) !== 0 && (right.hazards & second) !== 0;
  return both(Hazard.Quits | Hazard.Hangs, Hazard.Asserts | Hazard.Traps | Hazard.Exits) ||
    both(Hazard.Asserts | Hazard.Traps, Hazard.Asserts) ||
    // An operand that only reads may be evaluated last, so this one goes both ways.
    both(Hazard.Quits, Hazard.Overflows) || both(Hazard.Overflows, Hazard.Quits) ||
    ((left.hazards & Hazard.Exits) !== 0 && right.writes) || ((right.hazards & Hazard.Exits) !== 0 && left.writes);
}

/** Whether `a` may write, through a pointer or to where one may lead, what `b` uses. */
function overwrites(a: Footprint, b: Footprint): boolean {
  const throughPointer = Hazard.Loads | Hazard.Stores;
  return (a.hazards & Hazard.Stores ? b.hazards & (throughPointer | LOADS_NAMED | STORES_NAMED) : 0) !== 0 ||
    (a.hazards & STORES_NAMED ? b.hazards & throughPointer : 0) !== 0;
}

/** Adds the smaller footprint to the larger. `onClash` is given if the two may be evaluated in either order. */
function merged(a: Footprint, b: Footprint, onClash?: (variable: Variable, access: number) => void): Footprint {
  const [large, small] = a.accesses.size >= b.accesses.size ? [a, b] : [b, a];
  for (const [variable, access] of small.accesses) {
    const other = large.accesses.get(variable);
    if (other && (access | other) & WRITES) onClash?.(variable, access | other);
    record(large, variable, access);
  }
  const [more, fewer] = a.unstored.size >= b.unstored.size ? [a.unstored, b.unstored] : [b.unstored, a.unstored];
  for (const variable of fewer) more.add(variable);
  large.unstored = more;
  large.hazards |= small.hazards;
  return large;
}

/** Gives the parts whose order must be assumed. Needs each function's `touched`, `written` and `hazards` to be complete. */
export function checkSequencing({ root, frame: { tokens, linker }, variables, notes }: Suspect): Set<Expression> {
  const assumed = new Set<Expression>();
  const footprints: Footprint[] = [];
  const isEvaluated = ({ kind }: Expression): boolean => kind !== "sizeof" && kind !== "alignof";
  for (const part of postorder(root, isEvaluated)) {
    const { kind, text } = part;
    const operands = isEvaluated(part) ? footprints.splice(footprints.length - part.operands.length) : [];
    const ordered = kind === "comma" || kind === "logical" || kind === "conditional";
    const assigns = kind === "assignment" || kind === "prefix" || kind === "postfix" || kind === "va_arg";
    const target = assigns ? variables.get(ungrouped(part.operands[0])) : undefined;
    const named = variables.get(part);
    if (ordered) operands[0].unstored.clear();
    if (target && text === "=") operands.shift();
    if (named) {
      operands.unshift(empty());
      record(operands[0], named, READS);
    }
    let whole = operands[0] ?? empty();
    const onClash = (variable: Variable, access: number): void => {
      // Any two calls that print may both set `errno`, which is no reason to refuse them.
      const isErrno = variable === linker.errno && (access & IN_CALL) !== 0;
      if (isErrno || variable.inMemory || kind === "list" || variable.name!.hidden) assumed.add(part);
      else refuse(tokens, part, variable, access);
    };
    for (const next of operands.slice(1)) {
      if (!ordered && (hides(whole, next) || overwrites(whole, next) || overwrites(next, whole))) assumed.add(part);
      whole = merged(whole, next, ordered ? undefined : onClash);
    }
    const note = notes.get(part);
    whole.hazards |= note?.hazards ?? 0;
    whole.writes ||= (whole.hazards & Hazard.Stores) !== 0;
    if (kind === "call" || kind === "indirect" || kind === "list") whole.unstored.clear();
    for (const { hazards, touched, written } of note?.runs ?? []) {
      whole.hazards |= hazards;
      for (const variable of touched) record(whole, variable, IN_CALL | (written.has(variable) ? WRITES : READS));
    }
    for (const variable of note?.reads ?? []) record(whole, variable, READS);
    for (const variable of target ? [target] : note?.writes ?? []) {
      if (assigns && isScalar(variable.type)) {
        if (whole.unstored.has(variable)) refuse(tokens, part, variable, WRITES);
        whole.unstored.add(variable);
      }
      record(whole, variable, WRITES);
    }
    footprints.push(whole);
  }
  return assumed;
}
