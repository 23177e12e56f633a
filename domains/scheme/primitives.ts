/** The primitives on constants, operands and procedures. */
import {
  type AbstractContext,
  type ConcreteContext,
  Halt,
  type Primitive,
  type Signature,
  UNIT,
} from "../../lib/mod.ts";
import type { Variant } from "../../lib/mod.ts";
import { EMPTY } from "../../lib/values/vector.ts";
import { type IndexedSet, membersOf, pushCall } from "../primitives/closures_addresses.ts";
import { type AbstractClosure, type AbstractEnvironment, ANY_TOKEN, Closure, type Token } from "../primitives/mod.ts";
import { type AbstractValue, abstractValues, either, Kind, kindsOf, valueOf } from "./abstract_value.ts";
import { BUILTINS, operationOf } from "./builtins/mod.ts";
import { type AbstractCall, FAULTS, type Operation } from "./builtins/operation.ts";
import { Builtin, type Value, VOID } from "./data.ts";
import { type AbstractOperands, type Operands, operandsIn, prepended } from "./operands.ts";
import { abstractAt } from "./pairs.ts";
import { resultsOf } from "./results.ts";

export const nothing: Primitive = { concrete: () => VOID, abstract: () => valueOf({ atoms: Kind.void }) };

/** A constant is the same object wherever it is evaluated, so its pairs have no call string. */
export const quote: Primitive = {
  concrete: (_at: Variant, constant: Value) => constant,
  abstract: ({ point }: Variant, constant: Token<Value>, context: AbstractContext) =>
    constant === ANY_TOKEN
      ? abstractValues.top
      : abstractAt({ point, calls: "", context }, constant, () => abstractValues.top),
};

export const noValues: Primitive = { concrete: () => "none", abstract: () => "none" };

export const prepend: Primitive = {
  concrete: (first: Value, rest: Operands<Value>) => ({ first, rest }),
  abstract: prepended,
};

export function view(signature: Signature): Primitive {
  const results = resultsOf(signature, ["Empty", "First"]);
  const empty = results.one("Empty");
  const split = (list: Operands<unknown>): Variant =>
    list === "none" ? empty : results.one("First", [list.first, list.rest]);
  return {
    concrete: split,
    abstract: (list: AbstractOperands) =>
      list === "any" ? results.among({ Empty: UNIT, First: [abstractValues.top, list] }) : split(list),
  };
}

export const procedure: Primitive = {
  concrete: (closure: Closure) => closure,
  abstract: ({ functions }: AbstractClosure) => valueOf({ closures: functions }),
};

/** Marks the closures with the call, whose site then starts the call string. */
export function calleeOf(signature: Signature): Primitive {
  const results = resultsOf(signature, ["Closure", "Builtin", "NoProcedure"]);
  const length = signature.settings.context;
  return {
    concrete: (_site: Variant, _environment: unknown, value: Value) =>
      value instanceof Closure
        ? results.one("Closure", value)
        : value instanceof Builtin
        ? results.one("Builtin", value)
        : results.one("NoProcedure"),
    abstract(site: Variant, { calls }: AbstractEnvironment, value: AbstractValue): unknown {
      const { closures: functions, builtins } = value;
      return results.among({
        Closure: functions === EMPTY ? undefined : { functions, call: { site, calls: pushCall(site, calls, length) } },
        Builtin: builtins === EMPTY ? undefined : builtins,
        NoProcedure: kindsOf(value) & ~(Kind.closure | Kind.builtin) ? UNIT : undefined,
      });
    },
  };
}

function takes({ arity: [least, most] }: Operation, count: number): boolean {
  return least <= count && count <= most;
}

export const applyBuiltin: Primitive = {
  concrete(
    site: Variant,
    _environment: unknown,
    builtin: Builtin,
    list: Operands<Value>,
    context: ConcreteContext,
  ): unknown {
    const [operation, args] = [operationOf(builtin), operandsIn(list)];
    if (!takes(operation, args.length)) return new Halt("wrong-argument-count", site);
    return operation.concrete(args, { context, fail: (fault) => new Halt(fault, site) });
  },
  abstract(
    site: Variant,
    { calls }: AbstractEnvironment,
    builtins: IndexedSet<Builtin>,
    list: AbstractOperands,
    context: AbstractContext,
  ): unknown {
    const callees = builtins === "any" ? [...BUILTINS.values()] : membersOf(builtins);
    const call: AbstractCall = { point: site.point, calls, context, alarm: (fault) => context.alarm(site, fault) };
    for (const { name } of callees) context.called(site, name);
    if (list === "any") {
      for (const fault of FAULTS) call.alarm(fault);
      return abstractValues.top;
    }
    const args = operandsIn(list);
    return callees.map(operationOf)
      .map((operation) =>
        takes(operation, args.length) ? operation.abstract(args, call) : void call.alarm("wrong-argument-count")
      )
      .reduce(either, undefined);
  },
};
