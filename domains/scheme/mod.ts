import { Language } from "../../lib/mod.ts";
import * as ready from "../primitives/core.ts";
import { cells, emptyStore, newCell, read, stores, write } from "./cells.ts";
import { procedureName } from "./data.ts";
import { parseScheme } from "./front/mod.ts";
import { operands } from "./operands.ts";
import { isPending, pendingSets, postpone } from "./pending.ts";
import { applyBuiltin, calleeOf, nothing, noValues, prepend, procedure, quote, view } from "./primitives.ts";
import { samples } from "./samples.ts";
import semantics from "./semantics.sk" with { type: "text" };
import { builtins, constants, values } from "./values.ts";
import { capture, getEnv, headers, isTrue, Slots, unlessFalse } from "./variables.ts";

/** A subset of Scheme, with 0-CFA and, given a `context`, m-CFA. */
export const scheme: Language = new Language({
  name: "scheme",
  extensions: [".scm"],
  semantics: { file: "scheme.sk", text: semantics },
  entry: "run",
  parse: parseScheme,
  observe: ["eval"],
  focus: "value",
  calls: { sites: ["Call"], functions: ["Lambda"], nameOf: procedureName },
  sharesCalls: true,
  ladder: [{ context: 0 }, { context: 2 }],
  samples,
  types: {
    var: ready.names,
    constant: constants,
    header: headers,
    value: values,
    values: operands,
    builtin: builtins,
    clos: ready.closures(procedureName),
    cell: cells,
    env: (resolver) => new Slots(resolver),
    store: stores,
    pending: pendingSets,
  },
  values: {
    void: nothing,
    quote,
    isTrue,
    unlessFalse,
    noValues,
    prepend,
    view,
    getEnv,
    extEnv: ready.extend,
    capture,
    mkClos: ready.makeClosure,
    getClos: ready.openClosure,
    procedure,
    calleeOf,
    applyBuiltin,
    emptyStore,
    newCell,
    read,
    write,
    postpone,
    isPending,
    notAProcedure: ready.alarm("not-a-procedure"),
    wrongArgumentCount: ready.alarm("wrong-argument-count"),
    usedBeforeDefinition: ready.alarm("used-before-definition"),
  },
});
