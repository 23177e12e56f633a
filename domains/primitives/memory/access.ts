/**
 * Primitives that read and write a memory. Each has no result unless its bytes lie in a live object, so a semantics
 * tests that first, and decides what a fault means.
 */
import {
  type AbstractContext,
  AbstractInteger,
  Choices,
  type ConcreteContext,
  type Integer,
} from "../../../lib/mod.ts";
import { nearestPoint, primitive, type Signature, type ValueItem, type Variant } from "../../../lib/mod.ts";
import { forEachIn, set } from "../../../lib/values/vector.ts";
import { compare, constant } from "../../numeric/expression.ts";
import { includes, type Interval, isWithin, meetIntervals } from "../../numeric/interval.ts";
import { integersIn } from "../choices.ts";
import { integers } from "../integers.ts";
import { type Format, ranksIn, showRank } from "../ranks.ts";
import { ANY_TOKEN, type Token } from "../tokens.ts";
import { keeping } from "../verdicts.ts";
import { type Cell, CELLS_END, isTracked, keyOf } from "./blocks.ts";
import * as bytes from "./bytes.ts";
import { anyOf, type Content, either, fromBits, held } from "./contents.ts";
import { fixed, literal, residueOf, sumOf } from "./integers.ts";
import { lanesOf, type Scalar, sizeOf } from "./layout.ts";
import { clobbered, isWild, liveBlocks, type Reach, reachOf, withBlocks, withEachBlock } from "./lookup.ts";
import type { AbstractMemory } from "./order.ts";
import { type AbstractPointer, ANY_POINTER, narrowed } from "./pointers.ts";
import { offsetsOf, read } from "./reads.ts";
import { limitsOf, valuesOf } from "./scalars.ts";
import { OLDER } from "./targets.ts";
import { memories, pointers, scalars } from "./types.ts";
import { type Destination, overwritten, type Source, written } from "./writes.ts";

/** A run that reaches further into an object, or that fills or copies more bytes, is out of budget. */
const FURTHEST = 2 ** 32 - 16;
const MOST_MOVED = 2 ** 24;

/** The live object that has `size` bytes at a pointer. */
function objectAt(
  memory: bytes.Memory,
  pointer: bytes.Pointer,
  size: Integer,
  context: ConcreteContext,
): bytes.Bytes | undefined {
  const object = bytes.objectOf(memory, pointer), { offset } = pointer;
  if (object === undefined || offset < 0 || size < 0 || Number(offset) + Number(size) > object.size) {
    return context.stuck(`no live object has ${size} bytes at this pointer`);
  }
  return Number(offset) + Number(size) > FURTHEST && size !== object.size ? context.giveUp() : object;
}

/** Whether a write surely goes to the one object of one block. */
function isSure(reached: readonly Reach[]): boolean {
  return reached.length === 1 && reached[0].block.target.slot !== OLDER;
}

/** How the program names a place: `a[3]`. */
function placeName({ name, layout }: bytes.Bytes["origin"], offset: number): string {
  const { fields, lanes } = lanesOf(layout);
  for (const { first, stride, count, path } of [...fields, ...lanes]) {
    const index = (offset - first) / stride;
    if (Number.isInteger(index) && index >= 0 && index < count) return name + path(`${index}`);
  }
  return `${name} + ${offset}`;
}

/** The integer where it lies in a range, as each that a memory holds does. A widening knows nothing of that. */
function clipped(integer: AbstractInteger, range: Interval, { path }: AbstractContext): AbstractInteger | undefined {
  const { bounds, expression, view } = integer;
  if (isWithin(bounds, range)) return integer;
  if (view === undefined) {
    const kept = meetIntervals(bounds, range);
    return kept && AbstractInteger.within(kept);
  }
  const isKept = path!.assume(compare("<=", constant(range.low), expression)) &&
    path!.assume(compare("<=", expression, constant(range.high)));
  return isKept ? integer : undefined;
}

/** What a read gives, and the memory that remembers it, so that a test of the value refines the place too. */
function loaded(
  memory: AbstractMemory,
  given: AbstractPointer,
  scalar: Scalar,
  isExact: boolean,
  context: AbstractContext,
): [AbstractMemory, Content] | undefined {
  const pointer = narrowed(given), path = context.path!;
  const reached = isWild(memory, pointer) ? undefined : reachOf(memory, pointer, sizeOf(scalar));
  let found = reached ? undefined : anyOf(scalar);
  for (const { block, offsets } of reached ?? []) {
    const content = read(block.facts!, block.target, offsets, scalar);
    found = found === undefined ? content : either(found, content);
  }
  if (found instanceof AbstractInteger) found = clipped(found, valuesOf(scalar, isExact), context);
  if (found === undefined) return undefined;
  const content = found instanceof AbstractInteger && found.dimension >= 0 ? found : held(found, path);
  if (content === found || !reached || !isSure(reached)) return [memory, content];
  const [{ block, offsets: { low, high } }] = reached;
  if (
    low < high || low >= CELLS_END || !isTracked(block.target, low) || literal(content as AbstractInteger) !== undefined
  ) return [memory, content];
  const cells = set(block.facts!.cells, keyOf(low, scalar), { scalar, content });
  return [withBlocks(memory, [{ ...block, facts: { ...block.facts!, cells } }]), content];
}

/** The results of a read of uninitialised bytes. Each memory keeps what was chosen, so a second read agrees. */
function guesses(
  memory: bytes.Memory,
  object: bytes.Bytes,
  pointer: bytes.Pointer,
  scalar: Scalar,
  at: Variant,
): Choices<[bytes.Memory, Integer]> {
  const offset = pointer.offset as number, format = scalar.kind === "float" ? scalar.bits as Format : undefined;
  const { members, options } = format ? ranksIn(format) : integersIn(limitsOf(scalar));
  const result = (guess: Integer): [bytes.Memory, Integer] => {
    const value = bytes.read(memory, object, offset, scalar, guess) as Integer;
    return [bytes.withObject(memory, pointer, bytes.written(memory, object, offset, scalar, value)), value];
  };
  return new Choices(function* () {
    for (const guess of members()) yield result(guess);
  }, {
    open: true,
    sample: (sampling) => result(options.sample!(sampling)),
    input: {
      name: placeName(object.origin, offset),
      at,
      show: ([, value]) => format ? showRank(value, format) : `${value}`,
    },
  });
}

/** `scalar -> int`: how many bytes an access touches. */
export const scalarSize: ValueItem = primitive(
  [scalars],
  integers,
  keeping({
    concrete: sizeOf,
    abstract: (scalar) => scalar === ANY_TOKEN ? integers.top : AbstractInteger.of(sizeOf(scalar)),
  }),
);

function isExactIn({ settings }: Signature): boolean {
  return settings.overflow === "assume";
}

/** `(point, memory, scalar, pointer) -> (memory, int)`. Reading uninitialised bytes chooses them, as an input. */
export const loadInteger: ValueItem = primitive(
  ["variant", memories, scalars, pointers],
  [memories, integers],
  (signature) => {
    const isExact = isExactIn(signature);
    return keeping({
      concrete(at, memory, scalar, pointer, context) {
        const object = scalar.kind === "pointer" ? undefined : objectAt(memory, pointer, sizeOf(scalar), context);
        if (object === undefined) return undefined;
        const offset = pointer.offset as number, value = bytes.read(memory, object, offset, scalar);
        if (value !== undefined) return [memory, value as Integer];
        return guesses(memory, object, pointer, scalar, at);
      },
      abstract(_at, memory, scalar, pointer, context) {
        if (scalar === ANY_TOKEN) return [memory, context.path!.name(integers.top)!];
        return scalar.kind === "pointer"
          ? undefined
          : loaded(memory, pointer, scalar, isExact, context) as [AbstractMemory, AbstractInteger];
      },
    });
  },
);

/** `(memory, scalar, pointer) -> (memory, pointer)`. */
export const loadPointer: ValueItem = primitive(
  [memories, scalars, pointers],
  [memories, pointers],
  keeping({
    concrete(memory, scalar, pointer, context) {
      const object = scalar.kind === "pointer" ? objectAt(memory, pointer, sizeOf(scalar), context) : undefined;
      return object && [memory, bytes.read(memory, object, pointer.offset as number, scalar) as bytes.Pointer];
    },
    abstract(memory, scalar, pointer, context) {
      if (scalar === ANY_TOKEN) return [memory, ANY_POINTER];
      return scalar.kind === "pointer"
        ? loaded(memory, pointer, scalar, false, context) as [AbstractMemory, AbstractPointer]
        : undefined;
    },
  }),
);

/** The memory after a write of at least `size` bytes, which `write` makes in each block that it may go to. */
function afterWrite(
  memory: AbstractMemory,
  given: AbstractPointer,
  size: number,
  { path }: AbstractContext,
  write: (block: Reach["block"], where: Destination) => Reach["block"]["facts"],
): AbstractMemory | undefined {
  const pointer = narrowed(given);
  if (isWild(memory, pointer)) return withEachBlock(memory, clobbered);
  const reached = reachOf(memory, pointer, size).filter(({ block }) => !block.target.origin!.isReadOnly),
    sure = isSure(reached);
  const blocks = reached.map(({ block, offsets }) => ({
    target: block.target,
    facts: write(block, { target: block.target, offsets, isSure: sure, path: path! }),
    mayBeDead: block.mayBeDead && !sure,
  }));
  return blocks.length === 0 ? undefined : withBlocks(memory, blocks);
}

/** The object that a write may change. */
function writable(
  memory: bytes.Memory,
  pointer: bytes.Pointer,
  size: Integer,
  context: ConcreteContext,
): bytes.Bytes | undefined {
  return pointer.origin?.isReadOnly
    ? context.stuck(`${pointer.origin.name} cannot be written`)
    : objectAt(memory, pointer, size, context);
}

function storing(signature: Signature, isPointer: boolean) {
  const isExact = isExactIn(signature), { survey } = signature.settings;
  return keeping({
    concrete(
      _at: Variant,
      memory: bytes.Memory,
      scalar: Scalar,
      pointer: bytes.Pointer,
      value: Integer | bytes.Pointer,
      context: ConcreteContext,
    ) {
      if (
        (scalar.kind === "pointer") !== isPointer ||
        !(isPointer || includes(valuesOf(scalar, isExact), value as Integer))
      ) {
        return context.stuck(`${isPointer ? "a pointer" : value} does not fit in ${scalar.bits} ${scalar.kind} bits`);
      }
      const object = writable(memory, pointer, sizeOf(scalar), context);
      return object &&
        bytes.withObject(memory, pointer, bytes.written(memory, object, pointer.offset as number, scalar, value));
    },
    abstract(
      at: Variant,
      memory: AbstractMemory,
      scalar: Token<Scalar>,
      pointer: AbstractPointer,
      value: Content,
      context: AbstractContext,
    ) {
      if (scalar === ANY_TOKEN) return withEachBlock(memory, clobbered);
      if ((scalar.kind === "pointer") !== isPointer) return undefined;
      return afterWrite(memory, pointer, sizeOf(scalar), context, ({ facts }, where) => {
        if (where.offsets.low < where.offsets.high) survey?.("array written", `${at.point}`);
        return written(facts!, where, scalar, value, nearestPoint(at));
      });
    },
  });
}

/** `(point, memory, scalar, pointer, int) -> memory`. The integer must fit the scalar. */
export const storeInteger: ValueItem = primitive(
  ["variant", memories, scalars, pointers, integers],
  memories,
  (signature) => storing(signature, false),
);

/** `(point, memory, scalar, pointer, pointer) -> memory`: writes the second pointer at the first. */
export const storePointer: ValueItem = primitive(
  ["variant", memories, scalars, pointers, pointers],
  memories,
  (signature) => storing(signature, true),
);

/** The memory after a block of bytes is written. */
function afterBlock(
  memory: AbstractMemory,
  to: AbstractPointer,
  source: Omit<Source, "residue">,
  context: AbstractContext,
): AbstractMemory | undefined {
  const { size } = source, least = Math.max(Number(size.bounds.low), 0);
  return afterWrite(
    memory,
    to,
    least,
    context,
    ({ facts }, where) => overwritten(facts!, where, { ...source, residue: residueOf(size) }),
  );
}

/** `(memory, pointer, int, int) -> memory`: writes the lowest byte of the first integer as often as the second says. */
export const fillBytes: ValueItem = primitive(
  [memories, pointers, integers, integers],
  memories,
  keeping({
    concrete(memory, pointer, byte, size, context) {
      const object = writable(memory, pointer, size, context);
      if (object === undefined || (size > MOST_MOVED && size !== object.size)) return object && context.giveUp();
      const value = Number(BigInt.asUintN(8, BigInt(byte)));
      return bytes.withObject(
        memory,
        pointer,
        bytes.filled(memory, object, pointer.offset as number, size as number, value),
      );
    },
    abstract(memory, pointer, byte, size, context) {
      const value = fixed(byte),
        pattern = value === undefined ? value : BigInt.asUintN(8, BigInt(value)) * ((1n << 72n) / 255n);
      const read = (_: unknown, scalar: Scalar): Content =>
        pattern === undefined ? anyOf(scalar) : fromBits(pattern >> BigInt(scalar.shift), scalar);
      return afterBlock(memory, pointer, { size, read, cells: [] }, context);
    },
  }),
);

/** `(memory, pointer, pointer, int) -> memory`: copies some bytes to the first pointer from the second. They may overlap. */
export const copyBytes: ValueItem = primitive(
  [memories, pointers, pointers, integers],
  memories,
  keeping({
    concrete(memory, to, from, size, context) {
      const object = writable(memory, to, size, context), source = object && objectAt(memory, from, size, context);
      if (source === undefined || size > MOST_MOVED) return source && context.giveUp();
      return bytes.withObject(
        memory,
        to,
        bytes.copied(memory, object!, to.offset as number, source, from.offset as number, size as number),
      );
    },
    abstract(memory, to, given, size, context) {
      const from = narrowed(given), least = Math.max(Number(size.bounds.low), 0);
      if (isWild(memory, from)) {
        return afterBlock(memory, to, {
          size,
          read: (_, scalar) => anyOf(scalar),
          cells: [],
        }, context);
      }
      const reached = reachOf(memory, from, least), cells: [Cell, number][] = [];
      if (reached.length === 0) return undefined;
      const [{ block: { facts }, offsets: { low, high } }] = reached;
      if (reached.length === 1 && low === high) {
        forEachIn(
          facts!.cells,
          8 * low,
          8 * (low + least) - 1,
          (cell: Cell, key) => cells.push([cell, (key >> 3) - low]),
        );
      }
      const readAt: Source["read"] = (distances, scalar) =>
        reached.reduce((all: Content | undefined, { block, offsets }) => {
          const last = Math.min(offsets.high + distances.high, Number(block.facts!.size.bounds.high) - sizeOf(scalar));
          const there = offsetsOf(offsets.low + distances.low, last, sumOf(offsets, distances));
          const content = there && read(block.facts!, block.target, there, scalar);
          return all && content ? either(all, content) : all ?? content;
        }, undefined) ?? anyOf(scalar);
      return afterBlock(memory, to, { size, read: readAt, cells }, context);
    },
  }),
);

/** `(memory, pointer) -> memory`: the object pointed into, if there is one that can be written, now holds anything. */
export const forgetObject: ValueItem = primitive(
  [memories, pointers],
  memories,
  keeping({
    concrete(memory, pointer) {
      const object = bytes.objectOf(memory, pointer);
      return !object || object.origin.isReadOnly ? memory : bytes.withObject(memory, pointer, bytes.emptied(object));
    },
    abstract(memory, given) {
      const pointer = narrowed(given);
      return isWild(memory, pointer)
        ? withEachBlock(memory, clobbered)
        : withBlocks(memory, liveBlocks(memory, pointer).map(clobbered));
    },
  }),
);
