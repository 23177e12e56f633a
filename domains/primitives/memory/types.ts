/** The base types of a memory: itself, its pointers, and the scalars and origins that a program names. */
import { AbstractInteger, type BaseType, type Compound, type Integer, type Limits } from "../../../lib/mod.ts";
import type { Loading, Name } from "../../../lib/mod.ts";
import { EMPTY, everyDifference, get } from "../../../lib/values/vector.ts";
import { numeric } from "../numeric.ts";
import { type Token, tokens } from "../tokens.ts";
import { type Facts, lanesIn } from "./blocks.ts";
import { type Bytes, type Memory, NO_MEMORY, objectOf, type Pointer, read } from "./bytes.ts";
import type { Content } from "./contents.ts";
import { describeMemory, pointerText, showMemory, showPointer } from "./describe.ts";
import { Merge } from "./integers.ts";
import { type Layout, type Origin, type Scalar, sizeOf } from "./layout.ts";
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

const KINDS = { i: "signed", u: "unsigned", f: "float", p: "pointer" } as const;

const NAMED_SCALARS = new Map<unknown, Scalar>(
  "i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 p32 p64".split(" ").map((name) => [
    name,
    { kind: KINDS[name[0] as keyof typeof KINDS], bits: Number(name.slice(1)), shift: 0 },
  ]),
);

const NAMED_ORIGINS = new WeakMap<Name, Origin>();

/** The allocator that a term names. With a scalar too, its objects are arrays of that. */
function originNamed(raw: unknown, loading: Loading): Origin | undefined {
  const [text, type = "u8"] = Array.isArray(raw) ? raw : [raw], scalar = NAMED_SCALARS.get(type);
  if (typeof text !== "string" || scalar === undefined) return undefined;
  const name = loading.name(text),
    layout: Layout = { kind: "array", element: { kind: "scalar", scalar }, stride: sizeOf(scalar) };
  if (!NAMED_ORIGINS.has(name)) {
    NAMED_ORIGINS.set(name, { index: name.index, name: text, storage: "allocated", layout });
  }
  return NAMED_ORIGINS.get(name);
}

/** Scalars. A parser gives each as a `Scalar`, with one object for equal ones, or by a name such as `i32`. */
export const scalars: BaseType<Scalar, Token<Scalar>> = {
  ...tokens<Scalar>(({ kind, bits }) => `${kind} ${bits}`),
  load: (raw) => NAMED_SCALARS.get(raw) ?? having<Scalar>("bits")(raw),
};

/** Origins. A parser gives each as an `Origin`, and a term as a name, or a name and a scalar. */
export const origins: BaseType<Origin, Token<Origin>> = {
  ...tokens<Origin>(({ name }) => name),
  load(raw, loading) {
    const origin = having<Origin>("layout")(raw) ?? originNamed(raw, loading);
    // The last index of an array is where the loops on it stop.
    for (let layout = origin?.layout; layout?.kind === "array"; layout = layout.element) {
      if (layout.length !== undefined) loading.constant(layout.length - 1);
    }
    return origin;
  },
};
