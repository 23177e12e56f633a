/** Primitives on pointers alone. Each test refines the pointers that it is given, wherever they are held. */
import { type AbstractContext, AbstractInteger, exact, type Integer, primitive } from "../../../lib/mod.ts";
import { UNIT, type ValueItem } from "../../../lib/mod.ts";
import { combine } from "../arithmetic.ts";
import { integers } from "../integers.ts";
import { ANY_TOKEN } from "../tokens.ts";
import { allOf, keeping, knowing, oneOf, verdicts } from "../verdicts.ts";
import { NULL_POINTER, Pointer, staticPointer, UNSET_POINTER } from "./bytes.ts";
import { heldPointer } from "./contents.ts";
import { areEqual, difference } from "./integers.ts";
import {
  type AbstractPointer,
  ANY_POINTER,
  moved,
  narrowed,
  ONLY_NULL,
  ONLY_UNSET,
  pointerTo,
  targetsOf,
} from "./pointers.ts";
import { ANYWHERE, DANGLING, LATEST, NULL, OLDER, type Target, targetOf, UNSET } from "./targets.ts";
import { origins, pointers } from "./types.ts";

/** The fact that a pointer has a target that passes a test. */
export function among(pointer: AbstractPointer, test: (target: Target) => boolean, context: AbstractContext): unknown {
  const all = targetsOf(pointer), kept = all.filter(test), { which } = pointer;
  if (kept.length === 0) return undefined;
  if (kept.length === all.length || which.view === undefined) return UNIT;
  const [least, most] = [kept[0], kept.at(-1)!].map(({ id }) => AbstractInteger.of(id));
  return allOf(knowing("<=", least, which, context), knowing("<=", which, most, context));
}

/** `pointer`: null. */
export const nullPointer: ValueItem = primitive(
  [],
  pointers,
  keeping({ concrete: () => NULL_POINTER, abstract: () => ONLY_NULL }),
);

/** `pointer`: an uninitialised one. It points to no object, and a test of it may go either way. */
export const unsetPointer: ValueItem = primitive(
  [],
  pointers,
  keeping({ concrete: () => UNSET_POINTER, abstract: () => ONLY_UNSET }),
);

/** `pointer`: any. A run takes null. */
export const anyPointer: ValueItem = primitive(
  [],
  pointers,
  keeping({ concrete: () => NULL_POINTER, abstract: ({ path }: AbstractContext) => heldPointer(ANY_POINTER, path!) }),
);

/** `origin -> pointer`: the start of the one object of a static origin. */
export const staticObject: ValueItem = primitive(
  [origins],
  pointers,
  keeping({
    concrete: (origin) => staticPointer(origin),
    abstract: (origin) => origin === ANY_TOKEN ? ANY_POINTER : pointerTo(targetOf(origin)),
  }),
);

/** `(pointer, int, int) -> pointer`: the pointer, moved by a number of members that have a size in bytes. */
export const movePointer: ValueItem = primitive(
  [pointers, integers, integers],
  pointers,
  keeping({
    concrete: ({ origin, key, offset }, count, size) =>
      new Pointer(origin, key, exact.add(offset, exact.multiply(count, size))),
    abstract: (pointer, count, size) => moved(pointer, count, size),
  }),
);

/** Whether each target that a pointer may have is an object. */
export function isAnchored({ targets }: AbstractPointer): boolean {
  return targets[0].origin !== undefined;
}

/** `pointer -> int`: how many bytes into its object it points. */
export const offsetOf: ValueItem = primitive(
  [pointers],
  integers,
  keeping({
    concrete: ({ offset }): Integer => offset,
    abstract(given) {
      const pointer = narrowed(given);
      return isAnchored(pointer) ? pointer.position!.offset : integers.top;
    },
  }),
);

/** A test that a pointer's target decides. `has` gives `undefined` if it may go either way. */
function targetTest(concrete: (pointer: Pointer) => boolean, has: (target: Target) => boolean | undefined): ValueItem {
  return primitive([pointers], "variant", (signature) => {
    const result = verdicts(signature);
    return keeping({
      concrete: (pointer) => result.concrete(concrete(pointer)),
      abstract: (pointer, context) =>
        result.abstract(
          among(pointer, (each) => has(each) !== false, context),
          among(pointer, (each) => has(each) !== true, context),
        ),
    });
  });
}

/** `pointer -> boolean`: whether it is null, or was made from null by arithmetic. */
export const isNull: ValueItem = targetTest(({ key }) => key === 0, (target) => target === NULL);

/** `pointer -> boolean`: whether it is uninitialised. */
export const isUnset: ValueItem = targetTest(({ key }) => key < 0, (target) => target === UNSET);

/** `pointer -> boolean`: whether its origin says that its object cannot be written. */
export const isReadOnly: ValueItem = targetTest(
  ({ origin }) => origin?.isReadOnly === true,
  (target) => target === ANYWHERE ? undefined : target.origin?.isReadOnly === true,
);

/** Whether pointers with these two targets may be equal. */
function mayMeet(a: Target, b: Target): boolean {
  const isVague = (target: Target): boolean => target === DANGLING || target === ANYWHERE;
  return a === b || a === UNSET || b === UNSET || (a !== NULL && b !== NULL && (isVague(a) || isVague(b)));
}

function equality(p: AbstractPointer, q: AbstractPointer, context: AbstractContext): unknown {
  const meets = (other: AbstractPointer) => (target: Target): boolean =>
    other.targets.some((each) => mayMeet(target, each));
  const targets = allOf(among(p, meets(q), context), among(q, meets(p), context));
  const all = [...p.targets, ...q.targets], common = p.targets.filter(meets(q));
  if (targets === undefined || all.some((target) => target !== NULL && target.origin === undefined)) return targets;
  const alike = (a: AbstractInteger, b: AbstractInteger): unknown => knowing("==", a, b, context);
  // The offset of null means nothing.
  if (common[0] === NULL) return targets;
  const offsets = alike(p.position!.offset, q.position!.offset);
  const serials = p.serial && q.serial && common.every(({ slot }) => slot === LATEST)
    ? alike(p.serial, q.serial)
    : UNIT;
  return allOf(targets, common.length > 1 ? alike(p.which, q.which) : UNIT, offsets, serials);
}

function inequality(p: AbstractPointer, q: AbstractPointer, context: AbstractContext): unknown {
  if (q.targets.length > 1) return p.targets.length > 1 ? UNIT : inequality(q, p, context);
  const [target] = q.targets, elsewhere = among(p, (each) => each !== target, context);
  if (!p.targets.includes(target)) return UNIT;
  if (target === NULL) return p.isStray || q.isStray ? UNIT : elsewhere;
  if (target.origin === undefined || target.slot === OLDER) return UNIT;
  const unlike = (a: AbstractInteger, b: AbstractInteger): unknown => {
    const { low, high } = difference(a, b);
    return low === 0 && high === 0 ? undefined : knowing("!=", a, b, context);
  };
  return oneOf(elsewhere, unlike(p.position!.offset, q.position!.offset), q.serial && unlike(p.serial!, q.serial));
}

/** `(pointer, pointer) -> boolean`: whether they are equal. Pointers into two objects never are. */
export const samePointer: ValueItem = primitive([pointers, pointers], "variant", (signature) => {
  const result = verdicts(signature);
  return keeping({
    concrete: (p, q) => result.concrete(p.key === q.key && p.offset === q.offset),
    abstract(left, right, context) {
      const [p, q] = [narrowed(left), narrowed(right)];
      return result.abstract(equality(p, q, context), inequality(p, q, context));
    },
  });
});

/** Bounds on how many bytes the first pointer lies after the second, if they surely point into one object. */
export function distanceWithin(left: AbstractPointer, right: AbstractPointer): AbstractInteger | undefined {
  const [p, q] = [narrowed(left), narrowed(right)];
  const isOne = isAnchored(p) && isAnchored(q) && areEqual(p.which, q.which) &&
    p.targets.every(({ slot }) => slot !== OLDER) &&
    (p.serial === undefined || q.serial === undefined || areEqual(p.serial, q.serial));
  return isOne ? combine("-", p.position!.offset, q.position!.offset) : undefined;
}
