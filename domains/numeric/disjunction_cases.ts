/** Splits a state so that an expression or a test is convex in each piece. */
import { exact } from "../../lib/mod.ts";
import { confine } from "./constraint_tests.ts";
import type { NumericDomain } from "./domain.ts";
import { sizeOf, wrapExactly } from "./exact_operation.ts";
import { binary, compare, type Comparison, constant, type Expression, negate } from "./expression.ts";
import type { Interval } from "./interval.ts";

/** A piece of a state, and an expression that has there all the values of the one that was split. */
type Case<S, E = Expression> = readonly [state: S, expression: E];

/** A wrap is split if its operand reaches into at most so many periods. */
const PERIODS = 3;

/** Does the splitting for one member of a disjunction. Each split spends fuel, so nested ones stay cheap. */
export class Splitter<S> {
  readonly #domain: NumericDomain<S>;
  #fuel: number;

  constructor(domain: NumericDomain<S>, fuel: number) {
    this.#domain = domain;
    this.#fuel = fuel;
  }

  /** Pieces that cover the valuations where the test may hold. */
  assume(state: S, test: Comparison): S[] {
    return this.#operands(state, test).flatMap(([piece, simple]) => this.#sides(piece, simple));
  }

  /** Cases that cover the valuations where the expression has a value. */
  cases(state: S, expression: Expression): Case<S>[] {
    switch (expression.kind) {
      case "binary":
        return this.#operands(state, expression).flatMap(([piece, simple]) => this.#remainders(piece, simple));
      case "compare":
        return this.#operands(state, expression).flatMap(([piece, test]) => this.#truths(piece, test));
      case "wrap":
        return this.cases(state, expression.operand)
          .flatMap(([piece, operand]) => this.#periods(piece, operand, expression.range));
      default:
        return [[state, expression]];
    }
  }

  #operands<E extends { readonly left: Expression; readonly right: Expression }>(state: S, node: E): Case<S, E>[] {
    return this.cases(state, node.left).flatMap(([outer, left]) =>
      this.cases(outer, node.right).map(([piece, right]): Case<S, E> => [
        piece,
        left === node.left && right === node.right ? node : { ...node, left, right },
      ])
    );
  }

  #sides(state: S, test: Comparison): S[] {
    const { operator, left, right } = test;
    const sides = operator === "!=" ? [compare("<", left, right), compare("<", right, left)] : [test];
    return sides.map((side) => this.#domain.assume(state, side)).filter((piece) => piece !== undefined);
  }

  #truths(state: S, test: Comparison): Case<S>[] {
    if (this.#fuel <= 0) return [[state, test]];
    const cases = [negate(test), test].flatMap((side, truth) =>
      this.#sides(state, side).map((piece): Case<S> => [piece, constant(truth)])
    );
    this.#fuel -= Math.max(0, cases.length - 1);
    return cases;
  }

  /** A remainder by a variable is the dividend itself where that is the smaller, which no convex set can say. */
  #remainders(state: S, node: Extract<Expression, { kind: "binary" }>): Case<S>[] {
    const { operator, left, right } = node, domain = this.#domain;
    const divisors = operator === "%" && this.#fuel > 0 ? domain.bounds(state, right) : undefined;
    if (divisors === undefined || divisors.low === divisors.high || divisors.low <= 0) return [[state, node]];
    const cases = [compare("<", left, right), compare("<=", right, left)].map((test) => domain.assume(state, test))
      .flatMap((piece): Case<S>[] => piece === undefined ? [] : [[piece, node]]);
    this.#fuel -= Math.max(0, cases.length - 1);
    return cases;
  }

  #periods(state: S, operand: Expression, range: Interval): Case<S>[] {
    const whole: Case<S>[] = [[state, { kind: "wrap", operand, range }]];
    if (this.#fuel <= 0) return whole;
    const reach = this.#domain.bounds(state, operand);
    if (reach === undefined) return [];
    if (reach.low === -Infinity || reach.high === Infinity) return whole;
    const size = sizeOf(range);
    const first = exact.subtract(reach.low, wrapExactly(reach.low, range));
    const last = exact.subtract(reach.high, wrapExactly(reach.high, range));
    if (first === last || exact.subtract(last, first) >= exact.multiply(PERIODS, size)) return whole;
    const cases: Case<S>[] = [];
    for (let offset = first; offset <= last; offset = exact.add(offset, size)) {
      const period = { low: exact.add(range.low, offset), high: exact.add(range.high, offset) };
      const piece = confine(this.#domain, state, operand, period, reach);
      // The wrap stays, for a domain that cannot express that the operand is in the period.
      if (piece !== undefined) {
        cases.push([piece, { kind: "wrap", operand: binary("-", operand, constant(offset)), range }]);
      }
    }
    this.#fuel -= Math.max(0, cases.length - 1);
    return cases;
  }
}
