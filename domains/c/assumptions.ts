/** The primitives of C that deal with signed overflow, and with what else a proof may have to assume. */
import { type Integer, onPath, primitive, type Truth, UNIT, type ValueItem, Variant } from "../../lib/mod.ts";
import { applyExactly, includes, type Interval, meetIntervals, operate } from "../numeric/mod.ts";
import * as ready from "../primitives/core.ts";
import { AbstractInteger, ANY_TOKEN, integers, type Token } from "../primitives/core.ts";
import { type Operator, operators, premises, ranges } from "./types.ts";

/** The kind of the alarm, and of the assumption. */
export const SIGNED_OVERFLOW = "signed-overflow";
const NO_OVERFLOW = "no signed overflow";

const POLICIES = { assume: "Assumed", alarm: "Alarmed", wrap: "Wrapped" };

/** The option `overflow`, as a value of the semantics. */
export const overflow: ValueItem = primitive([], "variant", ({ settings, result, misfit }) => {
  const wanted = POLICIES[settings.overflow];
  const { tag } = result.cases.find(({ name }) => name === wanted) ?? misfit(`a type with the constructor ${wanted}`);
  const policy = new Variant(tag, UNIT);
  return onPath({ concrete: () => policy, abstract: () => policy });
});

/** One of the two ends of some limits. */
export function limit(end: "low" | "high"): ValueItem {
  return primitive(
    [ranges],
    integers,
    onPath({
      concrete: (limits) => limits[end],
      abstract: (limits) => limits === ANY_TOKEN ? integers.top : AbstractInteger.of(limits[end]),
    }),
  );
}

function isWithin(values: Interval, range: Interval): Truth {
  if (range.low <= values.low && values.high <= range.high) return "true";
  return values.high < range.low || range.high < values.low ? "false" : "unknown";
}

/** A remainder overflows when its quotient does. */
function decisive(operator: Operator): Operator {
  return operator === "%" ? "/" : operator;
}

/**
 * An operand outside the limits comes from an earlier overflow, which is reported where it happens. So only operands
 * within the limits count, here and in `fitsAbstractly`.
 */
function overflowsExactly(operator: Operator, limits: Interval, a: Integer, b: Integer): boolean {
  if (!includes(limits, a) || !includes(limits, b)) return false;
  const result = applyExactly(decisive(operator), a, b);
  return result !== undefined && !includes(limits, result);
}

/** Whether the result is within the limits; `undefined` if no operands within them give one. */
function fitsAbstractly(
  operator: Token<Operator>,
  limits: Token<Interval>,
  a: AbstractInteger,
  b: AbstractInteger,
): Truth | undefined {
  if (operator === ANY_TOKEN || limits === ANY_TOKEN) return "unknown";
  const [left, right] = [meetIntervals(a.bounds, limits), meetIntervals(b.bounds, limits)];
  const apart = left && right && operate(decisive(operator), left, right);
  const truth = apart && isWithin(apart, limits);
  if (truth !== "unknown" || left!.low === left!.high || right!.low === right!.high) return truth;
  // Two operands that both vary may be related, as in `n - i` where `i ≤ n`.
  const related = ready.combine(decisive(operator), a, b)?.bounds;
  const both = related && meetIntervals(apart!, related);
  return both && isWithin(both, limits);
}

/** Whether an operation overflows. Its result is any truth that a ready-made test may give. */
export const overflows: ValueItem = primitive([operators, ranges, integers, integers], "any", (signature) => {
  const result = ready.truthResult(signature);
  const either = signature.lattice(signature.result).top;
  return onPath({
    concrete: (operator, limits, a, b) => result.concrete(overflowsExactly(operator, limits, a, b)),
    abstract: (operator, limits, a, b) =>
      (fitsAbstractly(operator, limits, a, b) ?? "true") === "true" ? result.concrete(false) : either,
  });
});

/** States that the operation at a point does not overflow. */
export const assumeNoOverflow: ValueItem = primitive(
  ["variant", operators, ranges, integers, integers],
  "()",
  onPath({
    concrete(at, operator, limits, a, b, context) {
      if (overflowsExactly(operator, limits, a, b)) context.breaks(at, SIGNED_OVERFLOW, NO_OVERFLOW);
      return UNIT;
    },
    abstract(at, operator, limits, a, b, context) {
      const truth = context.isRecording ? fitsAbstractly(operator, limits, a, b) : undefined;
      if (truth !== undefined) context.assumes(at, SIGNED_OVERFLOW, NO_OVERFLOW, truth);
      return UNIT;
    },
  }),
);

/** States that the value at a point meets a premise. */
export const assumePremise: ValueItem = primitive(
  ["variant", premises, integers],
  "()",
  onPath({
    concrete(at, { kind, message, range }, value, context) {
      if (!includes(range, value)) context.breaks(at, kind, message);
      return UNIT;
    },
    abstract(at, premise, value, context) {
      if (premise === ANY_TOKEN) context.assumes(at, "invalid-argument", "that library functions get valid arguments");
      else context.assumes(at, premise.kind, premise.message, isWithin(value.bounds, premise.range));
      return UNIT;
    },
  }),
);
