/** The built-in procedures. None calls another procedure, so none has control flow of the program in it. */
import { Kind, valueOf } from "../abstract_value.ts";
import { Builtin, VOID } from "../data.ts";
import { LISTS } from "./lists.ts";
import { NUMBERS } from "./numbers.ts";
import type { Operation, Operations } from "./operation.ts";
import { PREDICATES } from "./predicates.ts";

const OTHERS: Operations = {
  void: { arity: [0, Infinity], concrete: () => VOID, abstract: () => valueOf({ atoms: Kind.void }) },
  error: {
    arity: [0, Infinity],
    concrete: (_, call) => call.fail("error"),
    abstract: (_, call) => void call.alarm("error"),
  },
};

const ENTRIES = Object.entries({ ...NUMBERS, ...PREDICATES, ...LISTS, ...OTHERS });

/** By name. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(ENTRIES.map(([name], i) => [name, new Builtin(i, name)]));

export function operationOf({ index }: Builtin): Operation {
  return ENTRIES[index][1];
}
