/**
 * Translates the calls of the C library. A function is either lowered to constructors of the semantics, or written in C
 * in `../library/`. Any other is known only by its type.
 */
import { BUILT_INS } from "./library_built_ins.ts";
import { callInC, definitionOf, given, hasShape, letterOf, type Lowering, settingErrno } from "./library_calls.ts";
import { INPUT } from "./library_input.ts";
import { INTRINSICS } from "./library_intrinsics.ts";
import { MATH } from "./library_math.ts";
import { MEMORY } from "./library_memory.ts";
import { OUTPUT } from "./library_output.ts";
import { convert } from "./operations.ts";
import { argument } from "./passing.ts";
import type { Type } from "./types.ts";
import type { Call } from "./unit.ts";
import { Use, type Value } from "./values.ts";

const LOWERINGS = new Map<string, Lowering>(Object.entries({ ...MEMORY, ...OUTPUT, ...INPUT, ...MATH, ...BUILT_INS }));

/** What gcc and glibc's headers put before the name of a function. */
const PREFIX = /^(?:__builtin_|__isoc(?:99|23)_|_IO_(?=[gp]\w+c$))/;

/** The functions in C with a reserved name that a program may call. The others are the library's own. */
const OFFERED = /^(?!__)|^__(?:builtin_|ctype_|errno_location$)/;

/** The functions in C that may set `errno` although their text does not. */
const MAY_FAIL =
  /^(?:realloc|strn?dup|f(?:open|close)|tmpfile|gets|time|vsn?printf|strerror|l?lr(?:ound|int)f?|ilogbf?)$/;

function inC(call: Call, name: string): Value<Type> | undefined {
  const { frame, actuals } = call;
  const signature = frame.unit.isLibrary || OFFERED.test(name) ? definitionOf(frame, name)?.signature : undefined;
  if (signature === undefined) return undefined;
  const { parameters, isVariadic, result } = signature;
  if (!hasShape(call, `${parameters.map(letterOf).join("")}${isVariadic ? "." : ""}>${letterOf(result)}`)) {
    return undefined;
  }
  const values = actuals.map((_, index) =>
    parameters[index] ? given(call, index, parameters[index]) : argument(call, index)
  );
  return callInC(call, name, values);
}

function byName(call: Call, name: string): Value<Type> | undefined {
  const lowering = LOWERINGS.get(name) ?? (call.frame.unit.isLibrary ? INTRINSICS.get(name) : undefined);
  if (lowering !== undefined) return lowering(call);
  return MAY_FAIL.test(name) ? settingErrno((call) => inC(call, name))(call) : inC(call, name);
}

/** The call's translation, if the library takes it over. */
export function libraryCall(call: Call): Value<Type> | undefined {
  const { frame, site, routine, use } = call;
  const result = byName(call, site.text) ??
    (PREFIX.test(site.text) ? byName(call, site.text.replace(PREFIX, "")) : undefined);
  const declared = routine.signature?.result;
  return result && declared && use !== Use.Discarded ? convert(frame, result, declared, site) : result;
}
