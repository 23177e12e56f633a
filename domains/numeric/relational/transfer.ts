/** Assignments and tests on the blocks that they mention. */
import { anyOf, type Comparison, type Expression, variable } from "../expression.ts";
import { type Interval, singleton } from "../interval.ts";
import { intervalDomain } from "../nonrelational.ts";
import { unnested } from "../normal_form.ts";
import { variablesOf } from "../variables.ts";
import type { Block } from "./block.ts";
import { joinFactors } from "./factor_lattice.ts";
import type { Factors } from "./factors.ts";
import { type Linear, variableForm, within } from "./linear.ts";
import { Lineariser } from "./linearise.ts";

/** The values of `left - right` that pass a test. */
const BELOW: Interval = { low: -Infinity, high: -1 };
const ABOVE: Interval = { low: 1, high: Infinity };
const PASSING = { "<": BELOW, "<=": { low: -Infinity, high: 0 }, "==": singleton(0) };

/** Cutting may expose more to cut, without end; so it is done only so many times. */
const CUTTING_ROUNDS = 2;

function isLasting(variable: number): boolean {
  return variable >= 0;
}

/** Contains every value of the expression. */
export function boundsIn<B extends Block>(
  factors: Factors<B>,
  blocks: readonly B[],
  value: Expression,
): Interval | undefined {
  const lineariser = new Lineariser(factors, blocks);
  const form = lineariser.form(value);
  return form && factors.range(lineariser.blocks, form);
}

/** Gives `target` any value of the expression. */
export function assignIn<B extends Block>(
  factors: Factors<B>,
  blocks: readonly B[],
  target: number,
  value: Expression,
): readonly B[] | undefined {
  const lineariser = new Lineariser(factors, blocks);
  const form = lineariser.form(value);
  const result = form && factors.assign(lineariser.blocks, target, form);
  return result && (lineariser.isExact ? result : factors.project(result, isLasting));
}

/** Keeps the valuations where the form may be in `range`, and cuts off some of the points that are not integers. */
function restrict<B extends Block>(
  factors: Factors<B>,
  blocks: readonly B[],
  form: Linear,
  range: Interval,
): readonly B[] | undefined {
  const { algebra } = factors;
  let result = factors.constrain(blocks, within(form, range));
  for (let round = 0; algebra.integerCuts && result && round < CUTTING_ROUNDS; round++) {
    const cuts = result.flatMap((block) => blocks.includes(block) ? [] : algebra.integerCuts!(block));
    if (cuts.length === 0) break;
    result = factors.constrain(result, cuts);
  }
  return result;
}

/** Adds the bounds that intervals learn from a test, by inverting the operators that have no linear form. */
function refineBounds<B extends Block>(
  factors: Factors<B>,
  blocks: readonly B[],
  test: Comparison,
): readonly B[] | undefined {
  const intervals = intervalDomain();
  const variables = variablesOf(test);
  let box: typeof intervals.top | undefined = intervals.top;
  for (const index of variables) {
    const range = factors.range(blocks, variableForm(index));
    box = box && range && intervals.assign(box, index, anyOf(range));
  }
  box &&= intervals.assume(box, test);
  let result: readonly B[] | undefined = blocks;
  for (const index of variables) {
    const range = box && intervals.bounds(box, variable(index));
    result = result && range && restrict(factors, result, variableForm(index), range);
  }
  return box && result;
}

/** Keeps the valuations where the test may hold. */
export function assumeIn<B extends Block>(
  factors: Factors<B>,
  blocks: readonly B[],
  given: Comparison,
): readonly B[] | undefined {
  const test = unnested(given);
  const lineariser = new Lineariser(factors, blocks);
  const gap = lineariser.difference(test);
  if (gap === undefined) return undefined;
  let result: readonly B[] | undefined;
  if (test.operator === "!=") {
    const below = restrict(factors, lineariser.blocks, gap, BELOW);
    const above = restrict(factors, lineariser.blocks, gap, ABOVE);
    result = below && above ? joinFactors(factors, below, above) : below ?? above;
  } else {
    result = restrict(factors, lineariser.blocks, gap, PASSING[test.operator]);
  }
  if (result === undefined || lineariser.isExact) return result;
  return refineBounds(factors, result === lineariser.blocks ? blocks : factors.project(result, isLasting), test);
}
