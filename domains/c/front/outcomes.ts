/**
 * A call such as `fgets` leaves a string only if it succeeds. An analysis joins the stores of a choice between values,
 * but not those of a test, so a test of such a call's result is made into a test of its success.
 */
import { type Integer, type Syntax, syntax } from "../../../lib/mod.ts";
import { type Comparator, compareExactly } from "../../numeric/mod.ts";

/** Marks a `Choose` whose first value is a constant, or a `ChoosePointer` whose second is `Null`. */
export function outcome(choice: Syntax): Syntax {
  return Object.assign(choice, { isOutcome: true });
}

/** An assignment may since have been moved into its branches. */
function isOutcome(part: unknown): part is Syntax {
  const [, yes, no] = (part as Syntax).args as Syntax[];
  return "isOutcome" in (part as Syntax) && (yes.tag === "Const" || no.tag === "Null");
}

/** A `cond` with the same meaning. If it compares an outcome with a constant, it first tests for success. */
export function split(cond: Syntax): Syntax {
  const { tag, args } = cond;
  if (tag === "Not") {
    const inner = (args[0] as Syntax).tag === "Not" ? args[0] : split(args[0] as Syntax);
    return inner === args[0] ? cond : syntax("Not", [inner]);
  }
  if (tag === "Same" && isOutcome(args[0]) && (args[1] as Syntax).tag === "Null") {
    const [succeeds, pointer] = args[0].args;
    return syntax("Or", [syntax("Not", [succeeds]), syntax("Same", [pointer, args[1]])]);
  }
  if (tag !== "Compare" || !isOutcome(args[1]) || (args[2] as Syntax).tag !== "Const") return cond;
  const [operator, { args: [succeeds, full, less] }, bound] = args as [Comparator, Syntax, Syntax];
  const otherwise = syntax("Compare", [operator, less, bound]);
  return compareExactly(operator, (full as Syntax).args[0] as Integer, bound.args[0] as Integer)
    ? syntax("Or", [succeeds, otherwise])
    : syntax("And", [syntax("Not", [succeeds]), otherwise]);
}
