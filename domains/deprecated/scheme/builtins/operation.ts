import type { ConcreteContext, Halt } from "../../../../lib/mod.ts";
import { type AbstractValue, kindsOf, only } from "../abstract_value.ts";
import type { Value } from "../data.ts";
import type { Site } from "../pairs.ts";

/** The run-time errors that built-in procedures raise. */
export const FAULTS = [
  "wrong-argument-count",
  "not-a-number",
  "not-a-pair",
  "not-a-list",
  "division-by-zero",
  "error",
] as const;

type Fault = typeof FAULTS[number];

/** A concrete call of a built-in procedure. */
export interface ConcreteCall {
  readonly context: ConcreteContext;
  fail(fault: Fault): Halt;
}

/** An abstract one. */
export interface AbstractCall extends Site {
  alarm(fault: Fault): void;
}

/** What a built-in procedure does. Each side is given a number of arguments that it takes. */
export interface Operation {
  readonly arity: readonly [least: number, most: number];
  concrete(args: readonly Value[], call: ConcreteCall): Value | Halt | undefined;
  abstract(args: readonly AbstractValue[], call: AbstractCall): AbstractValue | undefined;
}

/** Operations by name. */
export type Operations = Readonly<Record<string, Operation>>;

/** The members that have one of these kinds. Any other member is a fault. */
export function expect(
  value: AbstractValue,
  kinds: number,
  fault: Fault,
  call: AbstractCall,
): AbstractValue | undefined {
  if (kindsOf(value) & ~kinds) call.alarm(fault);
  return only(value, kinds);
}
