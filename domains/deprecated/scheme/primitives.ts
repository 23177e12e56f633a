/** The primitives on constants, operands and procedures. */
import { Halt, primitive, UNIT, type ValueItem, type Variant } from "../../../lib/mod.ts";
import { EMPTY } from "../../../lib/values/vector.ts";
import { membersOf, pushCall } from "../../primitives/closures_addresses.ts";
import { ANY_TOKEN, Closure, Closures, Environments } from "../../primitives/core.ts";
import { abstractValues, either, Kind, kindsOf, valueOf } from "./abstract_value.ts";
import { BUILTINS, operationOf } from "./builtins/mod.ts";
import { type AbstractCall, FAULTS, type Operation } from "./builtins/operation.ts";
import { Builtin, VOID } from "./data.ts";
import { type Operands, operands, operandsIn, prepended } from "./operands.ts";
import { abstractAt } from "./pairs.ts";
import { resultsOf } from "./results.ts";
import { builtins, constants, values } from "./values.ts";

export const nothing: ValueItem = primitive([], values, {
  concrete: () => VOID,
  abstract: () => valueOf({ atoms: Kind.void }),
});

/** A constant is the same object wherever it is evaluated, so its pairs have no call string. */
export const quote: ValueItem = primitive(["variant", constants], values, {
  concrete: (_at, constant) => constant,
  abstract: ({ point }, constant, context) =>
    constant === ANY_TOKEN
      ? abstractValues.top
      : abstractAt({ point, calls: "", context }, constant, () => abstractValues.top),
});

export const noValues: ValueItem = primitive([], operands, { concrete: () => "none", abstract: () => "none" });

export const prepend: ValueItem = primitive([values, operands], operands, {
  concrete: (first, rest) => ({ first, rest }),
  abstract: prepended,
});

export const view: ValueItem = primitive([operands], "variant", (signature) => {
  const results = resultsOf(signature, ["Empty", "First"]);
  const empty = results.one("Empty");
  const split = (list: Operands<unknown>): Variant =>
    list === "none" ? empty : results.one("First", [list.first, list.rest]);
  return {
    concrete: split,
    abstract: (list) =>
      list === "any" ? results.among({ Empty: UNIT, First: [abstractValues.top, list] }) : split(list),
  };
});

export const procedure: ValueItem = primitive([Closures], values, {
  concrete: (closure) => closure,
  abstract: ({ functions }) => valueOf({ closures: functions }),
});

/** Marks the closures with the call, whose site then starts the call string. */
export const calleeOf: ValueItem = primitive(["variant", Environments, values], "variant", (signature) => {
  const results = resultsOf(signature, ["Closure", "Builtin", "NoProcedure"]);
  const length = signature.settings.context;
  return {
    concrete: (_site, _environment, value) =>
      value instanceof Closure
        ? results.one("Closure", value)
        : value instanceof Builtin
        ? results.one("Builtin", value)
        : results.one("NoProcedure"),
    abstract(site, { calls }, value) {
      const { closures: functions, builtins } = value;
      return results.among({
        Closure: functions === EMPTY ? undefined : { functions, call: { site, calls: pushCall(site, calls, length) } },
        Builtin: builtins === EMPTY ? undefined : builtins,
        NoProcedure: kindsOf(value) & ~(Kind.closure | Kind.builtin) ? UNIT : undefined,
      });
    },
  };
});

function takes({ arity: [least, most] }: Operation, count: number): boolean {
  return least <= count && count <= most;
}

export const applyBuiltin: ValueItem = primitive(["variant", Environments, builtins, operands], values, {
  concrete(site, _environment, builtin, list, context) {
    const [operation, args] = [operationOf(builtin), operandsIn(list)];
    if (!takes(operation, args.length)) return new Halt("wrong-argument-count", site);
    return operation.concrete(args, { context, fail: (fault) => new Halt(fault, site) });
  },
  abstract(site, { calls }, builtins, list, context) {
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
});
