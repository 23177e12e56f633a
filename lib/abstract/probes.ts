/** The two kinds of primitive that `progress.ts` adds to a semantics. */
import type { Promises } from "../instantiation/promises.ts";
import { UNIT } from "../model/value.ts";
import type { PrimitiveUse } from "../staging/code.ts";
import { holdsGuard } from "../values/fact.ts";
import type { Condition, Path } from "../values/path.ts";
import type { Call } from "./primitive_calls.ts";

function callOf(call: Call["call"]): Call {
  return { writes: false, points: [], call, lent: call };
}

/** Raises the alarm "stuck" at the point under evaluation, and gives nothing. */
export function reporting(message: string, note: (message: string) => void): Call {
  return callOf((_, context) => {
    context.alarm(context.program.nodes[Math.max(context.site().point, 0)], "stuck");
    if (context.isRecording) note(message);
  });
}

/** Gives `()` on the part of the path where a primitive may have no result. */
export function probing({ declaration }: PrimitiveUse, call: Call, promises: Promises, path: Path): Call {
  const assumption = `\`${declaration.name}\` has a result wherever its abstract side has one`;
  return callOf((args, context) => {
    if (promises.halts) return undefined;
    if (!promises.reportsStuck) context.assumes(context.program.nodes[0], "progress", assumption);
    const before = path.condition;
    let stuck: Condition | undefined;
    context.mayBeStuck = (fact) =>
      path.under(before, () => {
        const isNarrower = stuck === undefined && holdsGuard(fact);
        if (!isNarrower || path.learn(fact, context.loan ?? path)) stuck = path.condition;
      });
    const result = call.call(args, context);
    context.mayBeStuck = undefined;
    path.condition = result === undefined ? before : stuck ?? before;
    return result === undefined || stuck !== undefined ? UNIT : undefined;
  });
}
