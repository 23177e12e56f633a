/** Primitives that write a memory. As those that read it, each has no result unless its bytes lie in a live object. */
import { type AbstractContext, AbstractInteger, type ConcreteContext, type Integer } from "../../../lib/mod.ts";
import { nearestPoint, type Path, primitive, type Signature, type ValueItem, type Variant } from "../../../lib/mod.ts";
import { forEachIn } from "../../../lib/values/vector.ts";
import { includes } from "../../numeric/interval.ts";
import { integers } from "../integers.ts";
import { ANY_TOKEN, type Token } from "../tokens.ts";
import { keeping } from "../verdicts.ts";
import { type Cell, lanesIn } from "./blocks.ts";
import * as bytes from "./bytes.ts";
import { anyOf, type Content, either, fromBits, held, symbolsOfContent } from "./contents.ts";
import { fixed, isRelational, residueOf, sumOf } from "./integers.ts";
import { type Scalar, sizeOf } from "./layout.ts";
import { clobbered, isSure, isWild, liveBlocks, type Reach, reachOf, withBlocks, withEachBlock } from "./lookup.ts";
import type { AbstractMemory } from "./order.ts";
import { type AbstractPointer, narrowed } from "./pointers.ts";
import { FAR, offsetsOf, read } from "./reads.ts";
import { addressAt, addressOfPlace, afterStore, NO_RELATIONS, readingsApart, type Relations } from "./relations.ts";
import { without, withReading } from "./relations.ts";
import { valuesOf } from "./scalars.ts";
import { memories, pointers, scalars } from "./types.ts";
import { type Destination, overwritten, type Source, written } from "./writes.ts";

/** In units of the budget. */
const STORE_COST = 12;
/** A run that fills or copies more bytes is out of budget. */
const MOST_MOVED = 2 ** 24;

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
    : bytes.objectAt(memory, pointer, size, context);
}

/** The relations after a scalar is written. A reading holds it where no cell does, or where a link may be made from it. */
function related(
  before: Relations,
  pointer: AbstractPointer,
  places: readonly Destination[],
  scalar: Scalar,
  value: Content,
  path: Path,
): Relations {
  const [{ target, offsets, isSure }] = places,
    place = { target, offsets, scalar },
    targets = places.map((each) => each.target);
  const { links } = isSure && value instanceof AbstractInteger && isRelational(path)
    ? afterStore(before, place, value, path)
    : targets.reduce(without, before);
  const rest = { readings: readingsApart(before, targets, pointer.position!.offset, scalar), links };
  const mayBeLinked = isRelational(path) && lanesIn(target).length > 0 && symbolsOfContent(value) !== 0n;
  if (isSure && offsets.low === offsets.high && !mayBeLinked) {
    return rest.readings.length + links.length === 0 ? NO_RELATIONS : rest;
  }
  return withReading(rest, isSure ? addressOfPlace(place) : addressAt(pointer, targets, scalar), held(value, path));
}

function storing(signature: Signature, isPointer: boolean) {
  const isExact = signature.settings.overflow === "assume", { survey, work } = signature.settings;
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
      work(STORE_COST);
      const path = context.path!, places: Destination[] = [];
      const after = afterWrite(memory, pointer, sizeOf(scalar), context, ({ facts }, where) => {
        places.push(where);
        if (where.offsets.low < where.offsets.high) survey?.("array indexed", `${at.point}`);
        const next = written(facts!, where, scalar, value, nearestPoint(at)), { low, high } = where.offsets;
        if (scalar.bits !== 8 || scalar.shift !== 0 || fixed(value as AbstractInteger) !== 0) return next;
        return { ...next, terminator: where.isSure ? { low, high } : facts!.terminator };
      });
      return places.length === 0
        ? after
        : after!.with({ relations: related(memory.relations, narrowed(pointer), places, scalar, value, path) });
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

function leastOf({ bounds }: AbstractInteger): number {
  return Math.min(Math.max(Number(bounds.low), 0), FAR);
}

/** The memory after a block of bytes is written. */
function afterBlock(
  memory: AbstractMemory,
  to: AbstractPointer,
  source: Omit<Source, "residue">,
  context: AbstractContext,
): AbstractMemory | undefined {
  const { size } = source, least = leastOf(size);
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
      const object = writable(memory, to, size, context),
        source = object && bytes.objectAt(memory, from, size, context);
      if (source === undefined || size > MOST_MOVED) return source && context.giveUp();
      return bytes.withObject(
        memory,
        to,
        bytes.copied(memory, object!, to.offset as number, source, from.offset as number, size as number),
      );
    },
    abstract(memory, to, given, size, context) {
      const from = narrowed(given), least = leastOf(size);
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
