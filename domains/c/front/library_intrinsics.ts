/** The functions that only the library's own C may call. `../library/intrinsics.h` describes them. */
import type { Conversion } from "../host_values.ts";
import { requiring } from "./library_built_ins.ts";
import { assigningErrno, atCall, given, int, type Lowering, usually } from "./library_calls.ts";
import { allocation, bytesOf, succeeding } from "./library_memory.ts";
import { packed } from "./library_output.ts";
import { usersCall } from "./passing.ts";
import { inputName } from "./outside_calls.ts";
import { Hazard } from "./scope.ts";
import { again } from "./temporaries.ts";
import { type ArithmeticType, BOOL, CHAR, INT, ofRank, type Type, VOID, VOID_POINTER } from "./types.ts";
import type { Call } from "./unit.ts";
import { after, Effect, settled, type Value, value, valuesOf } from "./values.ts";

/** A node whose operands assign nothing. */
function over(
  call: Call,
  type: Type,
  tag: string,
  leaves: readonly unknown[],
  operands: readonly Value<Type>[],
): Value<Type> {
  const temporaries = Math.max(...operands.map(({ temporaries }) => temporaries));
  return value(type, atCall(call, tag, ...leaves, ...operands.map(({ expr }) => expr)), Effect.Observable, temporaries);
}

function size(call: Call, index: number): Value {
  return given(call, index, call.frame.model.size);
}

/** A node that takes where to, where from, and a number of bytes. */
function copying(tag: string): Lowering {
  return (call) => {
    call.frame.hazards |= Hazard.Stores | Hazard.Traps;
    const [to, from] = [0, 1].map((index) => given(call, index, VOID_POINTER));
    return { ...over(call, VOID, tag, [], [to, from, size(call, 2)]), effect: Effect.Changes };
  };
}

/** An empty directive stands for the conversion that the enclosing function was instantiated with. */
function conversionOf(call: Call): Conversion {
  const { linker, routine } = call.frame;
  const directive = bytesOf(call, call.actuals[0])!;
  return directive === "" ? linker.homes.get(routine!)!.call!.conversion! : { directive };
}

/** By their names. */
export const INTRINSICS: ReadonlyMap<string, Lowering> = new Map(Object.entries<Lowering>({
  __allocate: (call) => allocation(call, size(call, 0)),
  __allocate_unseen: (call) => allocation(call, size(call, 0), { hidden: true }),
  __scratch: (call) => succeeding(call, allocation(call, size(call, 0), { hidden: true })),
  __lent_string: (call) =>
    succeeding(call, allocation(call, size(call, 0), { hidden: true, isString: true, isLent: true, isReadOnly: true })),
  __extent(call) {
    call.frame.hazards |= Hazard.Loads | Hazard.Traps;
    return over(call, call.frame.model.size, "Extent", [], [given(call, 0, VOID_POINTER)]);
  },
  __byte(call) {
    const type = ofRank(1, false);
    return over(call, type, "Byte", [call.frame.linker.layouts.scalar(type)], [given(call, 0, VOID_POINTER)]);
  },
  __transfer: copying("Transfer"),
  __put_bytes: copying("PutBytes"),
  __put_zero(call) {
    call.frame.hazards |= Hazard.Stores;
    const operands = [given(call, 0, VOID_POINTER), int(0)];
    return { ...over(call, VOID, "Put", [call.frame.linker.layouts.scalar(CHAR)], operands), effect: Effect.Changes };
  },
  __between: (call) => over(call, call.frame.model.size, "Rand", [], [size(call, 0), size(call, 1)]),
  __usually(call) {
    const [, low, high] = call.actuals.map(({ constant }) => constant!);
    return usually(call, given(call, 0, INT), { low, high }, inputName(usersCall(call)));
  },
  __roughly(call) {
    const first = settled(call.actuals[0]) as Value<ArithmeticType>;
    return usually(call, first, valuesOf(first.type).limits, inputName(usersCall(call)));
  },
  __require(call) {
    const message = `that \`${usersCall(call).site.text}\` is given ${bytesOf(call, call.actuals[1])}`;
    return requiring(call, "invalid-argument", message, given(call, 0, BOOL));
  },
  __assign_errno: (call) => after(assigningErrno(call, () => again(given(call, 0, INT))), given(call, 0, INT)),
  __print: (call) => over(call, VOID, "Print", [conversionOf(call)], [settled(call.actuals[1])]),
  __formatted(call) {
    const conversion = conversionOf(call);
    const [, operand, index, ...amounts] = call.actuals.map(settled);
    return over(call, INT, "Formatted", [conversion], [packed(conversion, operand, amounts), index]);
  },
}));
