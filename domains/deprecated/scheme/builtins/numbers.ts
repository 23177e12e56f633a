/** Arithmetic and comparison. */
import { exact, type Halt, type Integer } from "../../../../lib/mod.ts";
import { type Arithmetic, type Comparator, compareExactly, compareIntervals, includes } from "../../../numeric/mod.ts";
import { type Interval, meetIntervals, operate, singleton } from "../../../numeric/mod.ts";
import { calculate } from "../../../primitives/core.ts";
import { type AbstractValue, type Claim, claimOn, hull, Kind, truthValue, valueOf } from "../abstract_value.ts";
import { isInteger, type Value } from "../data.ts";
import { type AbstractCall, type ConcreteCall, expect, type Operation, type Operations } from "./operation.ts";

/** An operation whose arguments must all be integers. */
function onIntegers(
  arity: Operation["arity"],
  concrete: (args: readonly Integer[], call: ConcreteCall) => Value | Halt | undefined,
  abstract: (ranges: Interval[], call: AbstractCall, args: readonly AbstractValue[]) => AbstractValue | undefined,
): Operation {
  return {
    arity,
    concrete: (args, call) => args.every(isInteger) ? concrete(args, call) : call.fail("not-a-number"),
    abstract(args, call) {
      const ranges = args.map((arg) => expect(arg, Kind.integer, "not-a-number", call)?.integers);
      return ranges.every((range) => range !== undefined) ? abstract(ranges, call, args) : undefined;
    },
  };
}

/** The integers that are at least `gap` below some member. */
function below(range: Interval, gap: number): Interval {
  return operate("+", range, { low: -Infinity, high: 0 - gap })!;
}

/** The integers that are at least `gap` above some member. */
function above(range: Interval, gap: number): Interval {
  return operate("+", range, { low: gap, high: Infinity })!;
}

const ZERO = singleton(0);
const NATURAL: Interval = { low: 0, high: Infinity };

function within(integers: Interval | undefined): AbstractValue | undefined {
  return integers && valueOf({ integers });
}

/** From left to right. With fewer than two arguments, `unit` is the first. */
function folded(operator: Arithmetic, unit: Integer, least: number): Operation {
  return onIntegers(
    [least, Infinity],
    (args, { context }) => {
      let total: Integer | undefined = args.length < 2 ? unit : args[0];
      for (let i = args.length < 2 ? 0 : 1; i < args.length && total !== undefined; i++) {
        total = calculate(operator, total, args[i], context);
      }
      return total;
    },
    (ranges) =>
      within((ranges.length < 2 ? [singleton(unit), ...ranges] : ranges).reduce((a, b) => operate(operator, a, b)!)),
  );
}

function extreme(pick: (a: Integer, b: Integer) => Integer): Operation {
  return onIntegers(
    [1, Infinity],
    (args) => args.reduce((a, b) => pick(a, b)),
    (ranges) => within(ranges.reduce((a, b) => ({ low: pick(a.low, b.low), high: pick(a.high, b.high) }))),
  );
}

function division(
  concrete: (a: Integer, b: Integer) => Integer,
  abstract: (a: Interval, b: Interval) => Interval | undefined,
): Operation {
  return onIntegers(
    [2, 2],
    ([a, b], call) => b === 0 ? call.fail("division-by-zero") : concrete(a, b),
    ([a, b], call) => {
      if (includes(b, 0)) call.alarm("division-by-zero");
      return within(abstract(a, b));
    },
  );
}

/** The remainder that has the divisor's sign. */
function modulo(a: Integer, b: Integer): Integer {
  const rest = exact.remainder(a, b);
  return rest !== 0 && (rest < 0) !== (b < 0) ? exact.add(rest, b) : rest;
}

function moduloIntervals(a: Interval, b: Interval): Interval | undefined {
  if (a.low >= 0 && b.low >= 0) return operate("%", a, b);
  if (a.low === a.high && b.low === b.high && b.low !== 0) return singleton(modulo(a.low, b.low));
  return hull(meetIntervals(NATURAL, below(b, 1)), meetIntervals(below(ZERO, 0), above(b, 1)));
}

/** A relation between two integers, as a comparator whose operands may be swapped. */
interface Relation {
  readonly operator: Comparator;
  readonly swapped: boolean;
}

const NEGATIONS: Readonly<Record<Comparator, Comparator>> = { "<": "<=", "<=": "<", "==": "!=", "!=": "==" };

/** What `left operator right` says of the variables that they were read from. */
function claimsOf(operator: Comparator, left: AbstractValue, right: AbstractValue): Claim[] {
  const gap = operator === "<" ? 1 : 0;
  const bound = (own: Interval, other: Interval, isLeft: boolean): Interval | undefined => {
    if (operator === "==") return other;
    if (operator === "!=") return hull(meetIntervals(own, below(other, 1)), meetIntervals(own, above(other, 1)));
    return isLeft ? below(other, gap) : above(other, gap);
  };
  return [
    ...claimOn(left, Kind.integer, bound(left.integers!, right.integers!, true)),
    ...claimOn(right, Kind.integer, bound(right.integers!, left.integers!, false)),
  ];
}

/** Holds if the relation does between each argument and the next. */
function comparison({ operator, swapped }: Relation): Operation {
  return onIntegers([1, Infinity], (args) => {
    for (let i = 1; i < args.length; i++) {
      if (!compareExactly(operator, args[swapped ? i : i - 1], args[swapped ? i - 1 : i])) return false;
    }
    return true;
  }, (_ranges, _call, given) => {
    const args = swapped ? given.toReversed() : given;
    const outcomes = args.slice(1).map((right, i) => compareIntervals(operator, args[i].integers!, right.integers!));
    const provenance = args.length !== 2 ? undefined : {
      whenTrue: claimsOf(operator, args[0], args[1]),
      whenFalse: claimsOf(NEGATIONS[operator], args[1], args[0]),
    };
    return truthValue(outcomes.every(({ high }) => high === 1), outcomes.some(({ low }) => low === 0), provenance);
  });
}

/** The operation with a fixed second argument. */
function withSecond({ concrete, abstract }: Operation, second: Integer): Operation {
  return {
    arity: [1, 1],
    concrete: ([first], call) => concrete([first, second], call),
    abstract: ([first], call) => abstract([first, valueOf({ integers: singleton(second) })], call),
  };
}

function parity(even: boolean): Operation {
  const holds = (value: Integer): boolean => (exact.remainder(value, 2) === 0) === even;
  return onIntegers(
    [1, 1],
    ([value]) => holds(value),
    ([{ low, high }]) => truthValue(low !== high || holds(low), low !== high || !holds(low)),
  );
}

const plus = folded("+", 0, 0);
const equals = comparison({ operator: "==", swapped: false });
const less = comparison({ operator: "<", swapped: false });
const greater = comparison({ operator: "<", swapped: true });

export const NUMBERS: Operations = {
  "+": plus,
  "-": folded("-", 0, 1),
  "*": folded("*", 1, 0),
  quotient: division(exact.divide, (a, b) => operate("/", a, b)),
  remainder: division(exact.remainder, (a, b) => operate("%", a, b)),
  modulo: division(modulo, moduloIntervals),
  add1: withSecond(plus, 1),
  sub1: withSecond(plus, -1),
  min: extreme((a, b) => a < b ? a : b),
  max: extreme((a, b) => a < b ? b : a),
  abs: onIntegers(
    [1, 1],
    ([value]) => value < 0 ? exact.subtract(0, value) : value,
    ([range]) => within(hull(meetIntervals(range, NATURAL), meetIntervals(operate("-", ZERO, range)!, NATURAL))),
  ),
  "=": equals,
  "<": less,
  ">": greater,
  "<=": comparison({ operator: "<=", swapped: false }),
  ">=": comparison({ operator: "<=", swapped: true }),
  "zero?": withSecond(equals, 0),
  "positive?": withSecond(greater, 0),
  "negative?": withSecond(less, 0),
  "even?": parity(true),
  "odd?": parity(false),
};
