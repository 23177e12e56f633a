/**
 * The definitions that the calls under way have yet to reach. Only there can a variable be undefined. The set is passed
 * down to calls and never returned, so a summary that many calls share does not leak it to what follows them.
 */
import { type BaseType, type Name, primitive, UNIT, type ValueItem } from "../../../lib/mod.ts";
import { combine, EMPTY, everyDifference, forEach, get, set, type Vector } from "../../../lib/values/vector.ts";
import { ANY_TOKEN, names } from "../../primitives/core.ts";
import { cells, contentOf, stores } from "./cells.ts";
import { resultsOf } from "./results.ts";

/** The variables that one body defines have ascending indices, in the order of their definitions. */
export interface Variable extends Name {
  /** Identifies the body that defines it. */
  readonly body?: number;
}

/** For each body, the index of its first pending variable. A concrete set is its own abstraction. */
type Pending = Vector<number>;
type AbstractPending = Pending | "any";

function includes(pending: Pending, { body = 0, index }: Variable): boolean {
  return index >= (get(pending, body) ?? Infinity);
}

function added(variable: Variable, pending: Pending): Pending {
  return includes(pending, variable) ? pending : set(pending, variable.body ?? 0, variable.index);
}

function leq(a: AbstractPending, b: AbstractPending): boolean {
  return b === "any" || (a !== "any" && everyDifference(a, b, (x = Infinity, y = Infinity) => x >= y));
}

function join(a: AbstractPending, b: AbstractPending): AbstractPending {
  return a === "any" || b === "any" ? "any" : combine<number>(a, b, (x = Infinity, y = Infinity) => Math.min(x, y));
}

function show(pending: AbstractPending, names: readonly Name[]): string {
  if (pending === "any") return "⊤";
  const firsts: string[] = [];
  forEach(pending, (index) => firsts.push(`${names[index].text}…`));
  return `{${firsts.join(", ")}}`;
}

export const pendingSets: BaseType<Pending, AbstractPending> = {
  top: "any",
  initial: EMPTY,
  leq,
  join,
  widen: join,
  abstract: (pending) => pending,
  contains: (abstract, pending) => leq(pending, abstract),
  show: (pending, { names }) => show(pending, names),
  describe: (pending, { names }) => ({ reachable: true, text: show(pending, names) }),
  generate: (random, { names }) => names.length > 0 && random.below(2) ? added(random.pick(names), EMPTY) : EMPTY,
};

export const postpone: ValueItem = primitive([names, pendingSets], pendingSets, {
  concrete: added,
  abstract: (variable, pending) => variable === ANY_TOKEN || pending === "any" ? "any" : added(variable, pending),
});

/** In a recursion a variable has several cells, and only some of them may still be empty. */
export const isPending: ValueItem = primitive([names, cells, pendingSets, stores], "variant", (signature) => {
  const results = resultsOf(signature, ["True", "False"]);
  const [yes, no] = [results.one("True"), results.one("False")];
  return {
    concrete: (variable, cell, pending, store) =>
      contentOf(cell, store) === undefined && includes(pending, variable) ? yes : no,
    abstract(variable, _cell, pending) {
      const mayBe = variable === ANY_TOKEN || pending === "any" || includes(pending, variable);
      return results.among({ True: mayBe ? UNIT : undefined, False: UNIT });
    },
  };
});
