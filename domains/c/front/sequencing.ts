/**
 * Looks at the expressions whose order of evaluation C leaves open (C17 6.5). One whose value may depend on the order
 * is refused. Where one operand may end the run before another is checked, the order is a stated assumption.
 */
import { Hazard, type Variable } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import { type Expression, postorder, ungrouped } from "./tree.ts";
import type { Suspect, Unit } from "./unit.ts";

const READS = 1;
const WRITES = 2;
const IN_CALL = 4;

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
  footprint.writes ||= (access & WRITES) !== 0;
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
export function checkSequencing({ tokens, errno }: Unit, { root, meanings, hazards }: Suspect): Set<Expression> {
  const assumed = new Set<Expression>();
  const footprints: Footprint[] = [];
  for (const part of postorder(root, (parent) => parent.kind !== "sizeof")) {
    const { kind, text } = part;
    const operands = kind === "sizeof" ? [] : footprints.splice(footprints.length - part.operands.length);
    const ordered = kind === "comma" || kind === "logical" || kind === "conditional";
    if (ordered) operands[0].unstored.clear();
    if (kind === "assignment" && text === "=") operands.shift();
    let whole = operands[0] ?? empty();
    const onClash = (variable: Variable, access: number): void => {
      // Any two calls that print may both set `errno`, which is no reason to refuse them.
      if (variable === errno && access & IN_CALL) assumed.add(part);
      else refuse(tokens, part, variable, access);
    };
    for (const next of operands.slice(1)) {
      if (!ordered && hides(whole, next)) assumed.add(part);
      whole = merged(whole, next, ordered ? undefined : onClash);
    }
    whole.hazards |= hazards.get(part) ?? 0;
    const meaning = meanings.get(part);
    if (meaning?.kind === "variable") record(whole, meaning, READS);
    else if (meaning) {
      whole.unstored.clear();
      whole.hazards |= meaning.hazards;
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
  return assumed;
}
