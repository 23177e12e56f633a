import { Language, optional, type ValueItem } from "../../lib/mod.ts";
import * as ready from "../primitives/core.ts";
import * as memory from "../primitives/memory/mod.ts";
import * as floats from "../primitives/rank_arithmetic.ts";
import { assumeNoOverflow, assumePremise, limit, overflow, overflows, SIGNED_OVERFLOW } from "./assumptions.ts";
import { definition, enter, leave, resultOf, suspend } from "./calls.ts";
import { refusesOverflow } from "./front/fallback.ts";
import { parseC } from "./front/mod.ts";
import type { Callable, CallSite } from "./host_values.ts";
import { anyValue, arith, between, compare, discard, exit, holdsLabel, sameLabel, scale, wrap } from "./primitives.ts";
import { volatileValue } from "./primitives.ts";
import { formatted, print } from "./printing.ts";
import { samples } from "./samples.ts";
import snapshot from "./semantics.generated.txt" with { type: "text" };
import semantics from "./semantics.sk" with { type: "text" };
import { exitOf, generalise, memoryOf, readPointer, release, withMemory, writePointer } from "./stores.ts";
import { types } from "./types.ts";

/** The primitives for floats, pointers, the memory and output. */
const BEYOND_INTEGERS: Readonly<Record<string, ValueItem>> = {
  add: ready.arithmetic("+"),
  volatileValue,
  suspend,
  readPointer,
  writePointer,
  memoryOf,
  withMemory,
  release,
  generalise,
  operate: floats.operateOnRanks,
  compareFloats: floats.compareRanks,
  toFloat: floats.rankOfInteger,
  reformat: floats.convertRank,
  truncate: floats.truncateRank,
  null: memory.nullPointer,
  unset: memory.unsetPointer,
  anyPointer: memory.anyPointer,
  static: memory.staticObject,
  move: memory.movePointer,
  offsetOf: memory.offsetOf,
  isNull: memory.isNull,
  isUnset: memory.isUnset,
  isReadOnly: memory.isReadOnly,
  samePointer: memory.samePointer,
  newObject: memory.newObject,
  tryNewObject: memory.tryNewObject,
  freeObject: memory.freeObject,
  forgetObject: memory.forgetObject,
  isLive: memory.isLive,
  isAllocated: memory.isAllocated,
  objectSize: memory.objectSize,
  distance: memory.pointerDistance,
  addressOf: memory.addressOf,
  pointerAt: memory.pointerAt,
  isTerminated: memory.isTerminated,
  lengthOf: memory.lengthOf,
  sizeOf: memory.scalarSize,
  load: memory.loadInteger,
  loadPointer: memory.loadPointer,
  store: memory.storeInteger,
  storePointer: memory.storePointer,
  copy: memory.copyBytes,
  fill: memory.fillBytes,
  print,
  formatted,
  floatToInteger: ready.alarm("float-to-integer"),
  invalidFree: ready.alarm("invalid-free"),
  invalidCall: ready.alarm("invalid-call"),
  nullDereference: ready.alarm("null-dereference"),
  useAfterFree: ready.alarm("use-after-free"),
  outOfBounds: ready.alarm("out-of-bounds"),
  readOnlyWrite: ready.alarm("read-only-write"),
};

/** Sequential C. */
export const c: Language = new Language({
  name: "c",
  extensions: [".c", ".i"],
  semantics: { file: "c.sk", text: semantics },
  snapshot,
  entry: "run",
  parse: parseC,
  parseOptions: ["entry", "dataModel", "define", "include", "link"],
  refuses: refusesOverflow,
  observe: ["exec"],
  focus: "store",
  assertions: ["Assert", "Check"],
  exit: exitOf,
  calls: {
    sites: ["Call"],
    functions: ["Function"],
    nameOf: (program, point) => (program.unfold(point)[0] as Callable).name,
    isShown: (program, point) => !(program.unfold(point)[0] as CallSite).callee.isInstance,
  },
  // `precise` stands under its released name, so that a copy of this definition may replace either.
  portfolios: { ...ready.NUMERIC_PORTFOLIOS, precise: undefined },
  ladder: ready.NUMERIC_LADDER,
  samples,
  // A variable holds one kind of value, and a pointer means something only with the memory of its own moment.
  preconditions: [
    ..."read write readPointer writePointer release generalise leave withMemory samePointer freeObject forgetObject isLive"
      .split(
        " ",
      ),
    ..."isAllocated objectSize distance load loadPointer store storePointer copy fill isTerminated lengthOf".split(" "),
  ],
  types,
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
    // The semantics of an earlier release has none of these.
    scale: optional(scale),
    overflow: optional(overflow),
    wrapSigned: optional(wrap),
    least: optional(limit("low")),
    greatest: optional(limit("high")),
    overflows: optional(overflows),
    assumeNoOverflow: optional(assumeNoOverflow),
    assumePremise: optional(assumePremise),
    signedOverflow: optional(ready.alarm(SIGNED_OVERFLOW)),
    ...Object.fromEntries(Object.entries(BEYOND_INTEGERS).map(([name, item]) => [name, optional(item)])),
  },
});
