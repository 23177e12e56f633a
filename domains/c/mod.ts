import { Language, type Name, type Program } from "../../lib/mod.ts";
import { type Interval, showInterval } from "../numeric/mod.ts";
import * as ready from "../primitives/mod.ts";
import { definition, enter, leave, resultOf } from "./calls.ts";
import { parseC } from "./front/mod.ts";
import type { Callable, CallSite, Input } from "./leaves.ts";
import {
  anyValue,
  arith,
  between,
  compare,
  discard,
  exit,
  holdsLabel,
  sameLabel,
  statusOf,
  wrap,
} from "./primitives.ts";
import { samples } from "./samples.ts";
import snapshot from "./semantics.generated.json" with { type: "text" };
import semantics from "./semantics.sk" with { type: "text" };

/** A run's last store also shows the exit status. */
class CStores extends ready.Stores {
  override show(store: ready.Store, program: Program): string {
    const status = ready.vector.get(store, statusOf(program)?.index ?? program.names.length);
    return super.show(store, program) + (status === undefined ? "" : `; exit status ${status}`);
  }
}

/** Integer C. */
export const c: Language = new Language({
  name: "c",
  extensions: [".c", ".i"],
  semantics: { file: "c.sk", text: semantics },
  snapshot,
  entry: "run",
  parse: parseC,
  observe: ["exec"],
  focus: "store",
  assertions: ["Assert"],
  calls: {
    sites: ["Call"],
    functions: ["Function"],
    nameOf: (program, point) => (program.unfold(point)[0] as Callable).name,
  },
  ladder: ready.NUMERIC_LADDER,
  samples,
  // The callee's last store must come from the caller's: its hidden variables tie the two.
  preconditions: ["leave"],
  types: {
    var: ready.names,
    vars: ready.tokens<readonly Name[]>((names) => names.map(({ text }) => text).join(" ")),
    lit: ready.literals,
    operator: ready.tokens(),
    comparator: ready.tokens(),
    range: {
      ...ready.tokens<Interval>(showInterval),
      load(raw, loading): Interval {
        loading.constant((raw as Interval).high);
        return raw as Interval;
      },
    },
    input: ready.tokens<Input>(({ name }) => name),
    label: { ...ready.tokens(), key: (label) => typeof label === "number" ? label : -1 },
    func: ready.tokens<Callable>(({ name }) => name),
    site: ready.tokens<CallSite>(({ callee }) => callee.name),
    int: ready.integers,
    store: (workshop) => new CStores(workshop),
  },
  values: {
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
  },
});
