import { Language, onPath, optional, type ValueItem } from "../../lib/mod.ts";
import * as ready from "../primitives/mod.ts";
import { assumeNoOverflow, assumePremise, limit, overflow, overflows, SIGNED_OVERFLOW } from "./assumptions.ts";
import { definition, enter, leave, resultOf } from "./calls.ts";
import { refusesOverflow } from "./front/fallback.ts";
import { parseC } from "./front/mod.ts";
import type { Callable } from "./leaves.ts";
import { anyValue, arith, between, compare, discard, exit, holdsLabel, sameLabel, scale, wrap } from "./primitives.ts";
import { samples } from "./samples.ts";
import snapshot from "./semantics.generated.txt" with { type: "text" };
import semantics from "./semantics.sk" with { type: "text" };
import { types } from "./types.ts";

/** These primitives keep nothing of what they are given, so each can have the path's own values. */
function allOnPath(items: Record<string, ValueItem>): Record<string, ValueItem> {
  const promised = (item: ValueItem): ValueItem => (signature) =>
    onPath(typeof item === "function" ? item(signature) : item);
  return Object.fromEntries(Object.entries(items).map(([name, item]) => [name, promised(item)]));
}

/** Integer C. */
export const c: Language = new Language({
  name: "c",
  extensions: [".c", ".i"],
  semantics: { file: "c.sk", text: semantics },
  snapshot,
  entry: "run",
  parse: parseC,
  refuses: refusesOverflow,
  observe: ["exec"],
  focus: "store",
  assertions: ["Assert", "Check"],
  calls: {
    sites: ["Call"],
    functions: ["Function"],
    nameOf: (program, point) => (program.unfold(point)[0] as Callable).name,
  },
  ladder: ready.NUMERIC_LADDER,
  samples,
  types,
  values: {
    ...allOnPath({
      zero: ready.integerConstant(0),
      one: ready.integerConstant(1),
      litToInt: ready.toInteger,
      anyValue,
      between,
      arith,
      wrap,
      compare,
      equal: ready.comparison("=="),
      less: ready.comparison("<"),
      read: ready.read,
      write: ready.write,
      discard,
      definition,
      enter,
      leave,
      resultOf,
      sameLabel,
      holdsLabel,
      holds: ready.assertionHolds,
      violated: ready.assertionFails,
      divisionByZero: ready.alarm("division-by-zero"),
      invalidShift: ready.alarm("invalid-shift"),
      abort: ready.abort,
      exit,
    }),
    // An earlier semantics has none of these.
    ...Object.fromEntries(
      Object.entries(allOnPath({
        scale,
        overflow,
        wrapSigned: wrap,
        least: limit("low"),
        greatest: limit("high"),
        overflows,
        assumeNoOverflow,
        assumePremise,
        signedOverflow: ready.alarm(SIGNED_OVERFLOW),
      })).map(([name, item]) => [name, optional(item)]),
    ),
  },
});
