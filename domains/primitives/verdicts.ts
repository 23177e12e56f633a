/** For tests that show more than one comparison: builds the facts that each of their two results holds. */
import { type AbstractContext, type AbstractInteger, type Comparator, Fact, type Promisable } from "../../lib/mod.ts";
import { promising, type Signature, UNIT, Variant } from "../../lib/mod.ts";
import { compare } from "../numeric/expression.ts";
import { assuming } from "./expressions.ts";
import { truthTags } from "./fitting.ts";

/** The same sides, with the promises `onPath` and `neverFails`. */
export function keeping<S extends Promisable>(sides: S): S {
  return promising({ onPath: true, neverFails: true }, sides);
}

/** The fact that a test of two integers holds; `undefined` if it cannot. */
export function knowing(
  operator: Comparator,
  a: AbstractInteger,
  b: AbstractInteger,
  context: AbstractContext,
): unknown {
  const view = a.view ?? b.view;
  return assuming(compare(operator, a.expressionIn(view), b.expressionIn(view)), view, context);
}

/** The conjunction of facts; `undefined` if one cannot hold. */
export function allOf(...facts: unknown[]): unknown {
  return facts.includes(undefined) ? undefined : facts.reduce(Fact.and, UNIT);
}

/** The disjunction of facts; `undefined` if none can hold. */
export function oneOf(...facts: unknown[]): unknown {
  const possible: unknown[] = facts.filter((fact) => fact !== undefined);
  return possible.length === 0 ? undefined : possible.reduce(Fact.or);
}

/** Makes the results of a test, which are of a type such as `True | False`. */
export interface Verdicts {
  concrete(holds: boolean): Variant;
  /** From what is known if it holds, and if it fails. */
  abstract(holds: unknown, fails: unknown): Variant | undefined;
}

/** The results of the test that has a signature. */
export function verdicts({ result, misfit }: Signature): Verdicts {
  const [yes, no] = truthTags(result) ?? misfit("a type such as `True | False` as its result");
  const [truth, falsehood] = [new Variant(yes, UNIT), new Variant(no, UNIT)];
  return {
    concrete: (holds) => holds ? truth : falsehood,
    abstract(holds, fails) {
      const [first, second] = yes === 0 ? [holds, fails] : [fails, holds];
      const rest = second === undefined ? undefined : new Variant(1, second);
      return first === undefined ? rest : new Variant(0, first, -1, 0, rest ?? null);
    },
  };
}
