/** The base types of a memory: itself, its pointers, and the scalars and origins that a program names. */
import { AbstractInteger, type BaseType, type Compound, type Integer, type Limits } from "../../../lib/mod.ts";
import { EMPTY, everyDifference, get } from "../../../lib/values/vector.ts";
import { numeric } from "../numeric.ts";
import { type Token, tokens } from "../tokens.ts";
import { type Facts, lanesIn } from "./blocks.ts";
import { type Bytes, type Memory, NO_MEMORY, objectOf, type Pointer, read } from "./bytes.ts";
import type { Content } from "./contents.ts";
import { describeMemory, pointerText, showMemory, showPointer } from "./describe.ts";
import { Merge } from "./integers.ts";
import { type Origin, type Scalar, sizeOf } from "./layout.ts";
import { AbstractMemory, ANY_MEMORY, MEMORY_COMPOUND } from "./order.ts";
import { type AbstractPointer, ANY_POINTER, isPointerWithin, mapPointer, mergePointers } from "./pointers.ts";
import { symbolsOfPointer, targetsOf } from "./pointers.ts";
import { startOf } from "./segments.ts";
import { ANYWHERE, DANGLING, NULL, OLDER, type Target, targetOf, UNSET } from "./targets.ts";

/** The lattice of the values that have no symbol, which a compound gives. */
function latticeOf<A>(
  compound: Compound<A>,
): Pick<BaseType<never, A>, "leq" | "join" | "widen" | "compound" | "numeric"> {
  return {
    compound,
    numeric,
    leq: (a, b) => compound.leq(a, b, false),
    join: (a, b) => compound.merge(a, b, undefined, undefined),
    widen: (previous, next, limits: Limits = {}) => compound.merge(previous, next, limits, undefined),
  };
}

/** Membership. With a memory, it is known whether the object has ended. */
export function hasPointer(abstract: AbstractPointer, pointer: Pointer, memory?: Memory): boolean {
  const { origin, key, offset } = pointer, targets = targetsOf(abstract), { position } = abstract;
  if (origin === undefined) {
    return key < 0 ? targets.includes(UNSET) : targets.includes(NULL) && (offset === 0 || abstract.isStray);
  }
  const mayHaveEnded = origin.storage === "automatic" && (memory === undefined || !objectOf(memory, pointer));
  if (targets.includes(ANYWHERE) || (mayHaveEnded && targets.includes(DANGLING))) return true;
  if (!targets.some((target) => target.origin === origin)) return false;
  const apart = BigInt(offset) - BigInt(position!.remainder);
  return (position!.modulus === 0 ? apart : apart % BigInt(position!.modulus)) === 0n &&
    position!.offset.admits(offset);
}

/** Pointers into a memory. */
export const pointers: BaseType<Pointer, AbstractPointer> = {
  ...latticeOf<AbstractPointer>({
    leq: isPointerWithin,
    merge: (a, b, limits, unifier) => mergePointers(a, b, new Merge(limits, unifier)),
    mapIntegers: mapPointer,
    symbols: symbolsOfPointer,
  }),
  top: ANY_POINTER,
  abstract: () => ANY_POINTER,
  contains: (abstract, pointer) => hasPointer(abstract, pointer),
  show: showPointer,
  describe: (abstract) => ({ reachable: true, text: pointerText(abstract) }),
};

/** How many members of a segment are tested for membership, at each of its ends. */
const TESTED = 32;

/** Whether an object has the facts. Only with `isTied` are their symbols tied to what it holds. */
function hasFacts(memory: Memory, object: Bytes, facts: Facts, target: Target, isTied: boolean): boolean {
  const admits = (integer: AbstractInteger, value: Integer): boolean =>
    (isTied ? integer : integer.detached()).admits(value);
  const holds = (offset: number, scalar: Scalar, content: Content): boolean => {
    if (offset + sizeOf(scalar) > object.size) return true;
    // An uninitialised byte may yet be read as 0.
    const value = read(memory, object, offset, scalar, 0);
    if (content instanceof AbstractInteger) return admits(content, value as Integer);
    return hasPointer(
      isTied ? content : mapPointer(content, (integer) => integer.detached())!,
      value as Pointer,
      memory,
    );
  };
  return admits(facts.size, object.size) &&
    everyDifference(facts.cells, EMPTY, (cell, _, key) => holds(key >> 3, cell!.scalar, cell!.content)) &&
    lanesIn(target).every(({ first, stride, count, scalar }, lane) => {
      const segments = facts.lanes[lane],
        length = Math.min(count, Math.floor((object.size - first - sizeOf(scalar)) / stride) + 1);
      const tested = Array.from(
        { length: Math.min(length, 2 * TESTED) },
        (_, i) => i < TESTED ? i : length + TESTED - 1 - i,
      );
      return tested.every((index) =>
        segments.some(({ end, content }, at) =>
          startOf(segments, at).bounds.low <= index && index < end.bounds.high &&
          holds(first + stride * index, scalar, content)
        )
      );
    });
}

/** Memories of bytes. */
export const memories: BaseType<Memory, AbstractMemory> = {
  ...latticeOf(MEMORY_COMPOUND),
  top: ANY_MEMORY,
  initial: NO_MEMORY,
  abstract: ({ objects }) => objects === EMPTY ? new AbstractMemory(EMPTY) : ANY_MEMORY,
  // An object does not know its target, so it may have the facts of any of its origin's.
  contains: ({ blocks }, memory) =>
    blocks === undefined || everyDifference(memory.objects, EMPTY, (object) => {
      const { origin } = object!;
      return Array.from({ length: OLDER + 1 }, (_, slot) => targetOf(origin, slot)).some((target) => {
        const facts = get(blocks, target.id)?.facts;
        return facts !== undefined && hasFacts(memory, object!, facts, target, origin.storage === "static");
      });
    }),
  show: showMemory,
  describe: (abstract) => ({
    reachable: true,
    text: describeMemory(abstract).join(", ") || (abstract.blocks ? "nothing is known of its objects" : "⊤"),
  }),
};

function having<T>(field: keyof T): (raw: unknown) => T | undefined {
  return (raw) => typeof raw === "object" && raw !== null && field in raw ? raw as T : undefined;
}

/** Scalars. A parser gives each as a `Scalar`. */
export const scalars: BaseType<Scalar, Token<Scalar>> = {
  ...tokens<Scalar>(({ kind, bits }) => `${kind} ${bits}`),
  load: having<Scalar>("bits"),
};

/** Origins. A parser gives each as an `Origin`. */
export const origins: BaseType<Origin, Token<Origin>> = {
  ...tokens<Origin>(({ name }) => name),
  load(raw, loading) {
    const origin = having<Origin>("layout")(raw);
    // The last index of an array is where the loops on it stop.
    for (let layout = origin?.layout; layout?.kind === "array"; layout = layout.element) {
      if (layout.length !== undefined) loading.constant(layout.length - 1);
    }
    return origin;
  },
};
