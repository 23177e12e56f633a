/** Primitives that report on the program. Each takes the program point at fault, and nothing else. */
import {
  type AbstractContext,
  Halt,
  isUnit,
  type Primitive,
  promising,
  type Signature,
  UNIT,
  type ValueItem,
  type Variant,
} from "../../lib/mod.ts";

function requirePoint(signature: Signature): void {
  const { parameters } = signature;
  if (parameters.length !== 1 || parameters[0].kind !== "variant") {
    signature.misfit("one argument, a part of the program");
  }
}

/** `point -> ()`: the assertion at the point holds on this path. */
export function assertionHolds(signature: Signature): Primitive {
  requirePoint(signature);
  if (!isUnit(signature.result)) signature.misfit("`()` as its result");
  return promising({ onPath: true, neverFails: true, reportsStuck: true }, {
    concrete: () => UNIT,
    abstract(at: Variant, context: AbstractContext): unknown {
      context.assertion(at, true);
      return UNIT;
    },
  });
}

function halting(kind: string, report: (at: Variant, context: AbstractContext) => void): ValueItem {
  return (signature) => {
    requirePoint(signature);
    return promising({ onPath: true, halts: true, neverFails: kind !== "assertion" }, {
      concrete: (at: Variant) => new Halt(kind, at),
      abstract: (at: Variant, context: AbstractContext) => void report(at, context),
    });
  };
}

/** `point -> t`, for any `t`: the assertion at the point fails, and the run ends. */
export const assertionFails: ValueItem = halting("assertion", (at, context) => context.assertion(at, false));

/** `point -> t`, for any `t`: a run-time error of this kind happens at the point, and the run ends. */
export function alarm(kind: string): ValueItem {
  return halting(kind, (at, context) => context.alarm(at, kind));
}

/** `point -> t`, for any `t`: the run ends, and nothing is at fault. */
export const abort: ValueItem = halting("abort", () => {});
