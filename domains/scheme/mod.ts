import { Language, type PortfolioEntry, type Portfolios } from "../../lib/mod.ts";
import * as ready from "../primitives/core.ts";
import { builtInAt, parseScheme } from "./front/mod.ts";
import { Notation } from "./notation.ts";
import { answer, fail, printing, REALS, sameProcedure, TEXTS, valueOf } from "./primitives.ts";
import { samples } from "./samples.ts";
import semantics from "./semantics.sk" with { type: "text" };
import { constants, faults, functions, headerAt, headers, ordinals, procedureName } from "./tokens.ts";

const { counted } = ready;

/** The trait of a program whose heap is too costly to follow along each path. */
const LARGE = "large heap";

/** A counter that runs down to zero stops there. */
const WIDENING = "thresholds(0)+narrow(2)";

const FIRST: PortfolioEntry = { widening: WIDENING, exhaustion: LARGE, tightens: true };
const FALLBACK: PortfolioEntry = { widening: "standard", heap: "global", needs: { [LARGE]: 1 } };

/** A further try at the alarms. */
function retry(entry: PortfolioEntry): PortfolioEntry {
  return { widening: WIDENING, goals: ["alarm"], unless: [LARGE], ...entry };
}

/** A test may leave a gap among the kinds of a value, which only a set can state. */
const KINDS = retry({ domain: "set", work: 200_000 });

const PORTFOLIOS: Portfolios = {
  default: [{ ...FIRST, work: 6_000_000 }, FALLBACK, KINDS],
  precise: [
    FIRST,
    FALLBACK,
    retry({ context: 2, goals: ["alarm", "invariant"], work: 500_000 }),
    KINDS,
    retry({ domain: "octagon", context: 1, work: 300_000 }),
    // This follows a short run call by call.
    retry({ context: 64, work: 3_000_000 }),
  ],
};

/** Scheme, with 0-CFA and, given a `context`, m-CFA or k-CFA. */
export const scheme: Language = new Language({
  name: "scheme",
  extensions: [".scm", ".sch", ".ss", ".rkt"],
  semantics: { file: "scheme.sk", text: semantics },
  entry: "run",
  parse: parseScheme,
  observe: ["eval"],
  focus: "value",
  calls: { sites: ["Call"], functions: ["Lambda"], nameOf: procedureName, builtInAt },
  sharesCalls: true,
  portfolios: PORTFOLIOS,
  samples,
  // A concrete heap does not list its objects, so only a run can tell which heap and which pointers belong together.
  preconditions: ["fetch", "assign", "load", "update", "samePointer", "collect", "lend", "takeBack", "resume"],
  types: {
    var: ready.names,
    constant: constants,
    header: headers,
    fault: faults,
    ordinal: ordinals,
    function: functions,
    int: ready.integers,
    rational: ready.rationals,
    float: ready.floats,
    string: ready.strings,
    symbol: ready.symbols,
    clos: ready.closures(procedureName, (program, point) => headerAt(program, point).free),
    continuation: ready.continuations("landing"),
    pointer: counted.pointers,
    env: ready.environments("value"),
    heap: counted.heaps("value"),
  },
  manners: {
    value: (resolver, sort) => new Notation(resolver, sort),
    ready: () => ({ keepsApart: [] }),
  },
  values: {
    valueOf,
    zero: ready.integerConstant(0),
    one: ready.integerConstant(1),
    ordinalOf: ready.toInteger,

    getEnv: ready.lookUp,
    extEnv: ready.extend,
    closeOver: ready.closeOver,
    closeTogether: ready.closeTogether,
    callFrom: ready.callFrom,
    callNearby: ready.callNearby,
    sameProcedure,
    captureContinuation: ready.captureContinuation,
    resume: ready.resumeContinuation,

    emptyHeap: counted.emptyHeap,
    newBox: counted.newCell,
    newPair: counted.newRecord,
    newVector: counted.newArray,
    fetch: counted.load,
    assign: counted.update,
    load: counted.load,
    update: counted.update,
    samePointer: counted.samePointer,
    collect: counted.collect,
    lend: counted.lend,
    takeBack: counted.takeBack,

    plus: ready.arithmetic("+"),
    minus: ready.arithmetic("-"),
    times: ready.arithmetic("*"),
    quotient: ready.arithmetic("/"),
    remainder: ready.arithmetic("%"),
    between: ready.between,
    equal: ready.comparison("=="),
    less: ready.comparison("<"),
    atMost: ready.comparison("<="),
    ...REALS,
    ...TEXTS,

    display: printing(true),
    write: printing(false),
    answer,

    fail,
    notAProcedure: ready.alarm("not-a-procedure"),
    wrongArgumentCount: ready.alarm("wrong-argument-count"),
    undefinedVariable: ready.alarm("used-before-definition"),
    notAPair: ready.alarm("not-a-pair"),
    notAList: ready.alarm("not-a-list"),
    notAVector: ready.alarm("not-a-vector"),
    notANumber: ready.alarm("not-a-number"),
    notAnInteger: ready.alarm("not-an-integer"),
    notACharacter: ready.alarm("not-a-character"),
    notAString: ready.alarm("not-a-string"),
    notASymbol: ready.alarm("not-a-symbol"),
    divisionByZero: ready.alarm("division-by-zero"),
    outOfRange: ready.alarm("out-of-range"),
  },
});
