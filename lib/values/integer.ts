import type { Integer } from "../model/integer.ts";
import type { Expression, Interval, NumericDomain } from "./numeric.ts";
import { type Symbols, symbolsIn } from "./symbols.ts";

/** A numeric state that gives symbols their meaning: the path under evaluation, or a copy that no longer changes. */
export interface StateView {
  /** The domain of `state`. */
  readonly domain: NumericDomain;
  /** What is known of the symbols. */
  readonly state: unknown;
  /** Its symbols belong to one detached store, so the store's relations can be copied to any path. */
  readonly isPrivate?: boolean;
  /** @internal Is told the concrete value of a symbol while membership is tested; false if it has another. */
  admit?(dimension: number, value: Integer): boolean;
}

const EVERYTHING: Interval = { low: -Infinity, high: Infinity };

/** An abstract integer: a small expression over the symbols of a view or, with no view, a constant or a range. */
export class AbstractInteger {
  /** Its value. */
  declare readonly expression: Expression;
  /** Absent if the expression mentions no symbol. */
  declare readonly view: StateView | undefined;
  /** The number of nodes in the expression. */
  declare readonly size: number;

  /** By default an integer that mentions no symbol. */
  constructor(expression: Expression, view?: StateView, size = 1) {
    this.expression = expression;
    this.view = view;
    this.size = size;
  }

  /** One integer. */
  static of(value: Integer): AbstractInteger {
    return new AbstractInteger({ kind: "constant", value });
  }

  /** Any integer of a range. */
  static within(range: Interval): AbstractInteger {
    return range.low === range.high ? AbstractInteger.of(range.low) : new AbstractInteger({ kind: "range", range });
  }

  /** Contains all its values. */
  get bounds(): Interval {
    const { expression, view } = this;
    if (expression.kind === "constant") return { low: expression.value, high: expression.value };
    if (expression.kind === "range") return expression.range;
    // An expression with no value is in any range.
    return view === undefined ? EVERYTHING : view.domain.bounds(view.state, expression) ?? { low: 0, high: 0 };
  }

  /** Its dimension if it is just a symbol, and otherwise -1. */
  get dimension(): number {
    return this.expression.kind === "variable" ? this.expression.index : -1;
  }

  /** @internal The symbols that it mentions. */
  get symbols(): Symbols {
    return this.view === undefined ? 0n : symbolsIn(this.expression);
  }

  /** Just its bounds, which mean the same on any path. */
  detached(): AbstractInteger {
    return this.view === undefined ? this : AbstractInteger.within(this.bounds);
  }

  /** An expression for it that is valid in `view`. */
  expressionIn(view: StateView | undefined): Expression {
    return this.view === undefined || this.view === view ? this.expression : this.detached().expression;
  }

  /** Whether a concrete integer is among its values. */
  admits(value: Integer): boolean {
    const { low, high } = this.bounds;
    return low <= value && value <= high && (this.dimension < 0 || this.view?.admit?.(this.dimension, value) !== false);
  }
}

/** Any integer. */
export const ANY_INTEGER: AbstractInteger = AbstractInteger.within(EVERYTHING);

/** Whether two expressions are written alike. */
export function isSameExpression(a: Expression, b: Expression): boolean {
  if (a === b) return true;
  if (a.kind === "constant") return b.kind === a.kind && a.value === b.value;
  if (a.kind === "variable") return b.kind === a.kind && a.index === b.index;
  if (a.kind === "range" || a.kind === "wrap") {
    if (b.kind !== a.kind || a.range.low !== b.range.low || a.range.high !== b.range.high) return false;
    return a.kind === "range" || (b.kind === "wrap" && isSameExpression(a.operand, b.operand));
  }
  return b.kind === a.kind && a.operator === b.operator && isSameExpression(a.left, b.left) &&
    isSameExpression(a.right, b.right);
}

/** Whether some part of an expression passes a test. */
export function hasPart(expression: Expression, test: (part: Expression) => boolean): boolean {
  if (test(expression)) return true;
  if (expression.kind === "wrap") return hasPart(expression.operand, test);
  return "left" in expression && (hasPart(expression.left, test) || hasPart(expression.right, test));
}

/** The expression with each symbol replaced. */
export function substituted(expression: Expression, valueOf: (dimension: number) => Expression): Expression {
  if (expression.kind === "variable") return valueOf(expression.index);
  if (expression.kind === "wrap") return { ...expression, operand: substituted(expression.operand, valueOf) };
  if (!("left" in expression)) return expression;
  return { ...expression, left: substituted(expression.left, valueOf), right: substituted(expression.right, valueOf) };
}
