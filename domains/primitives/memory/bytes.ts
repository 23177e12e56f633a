/** The concrete memory: objects made of bytes, and pointers into them. It is persistent, so a run can backtrack. */
import { type ConcreteContext, exact, type Integer } from "../../../lib/mod.ts";
import { EMPTY, forEach, forEachIn, get, set, type Vector } from "../../../lib/values/vector.ts";
import { type Origin, type Scalar, sizeOf } from "./layout.ts";
import { bitsOf, BYTE, isSameBits, valueOf } from "./scalars.ts";

/** A concrete pointer. */
export class Pointer {
  /** Absent if it points into no object. */
  declare readonly origin: Origin | undefined;
  /** The key of its object. With no origin: 0 if it was made from null, and -1 if it is uninitialised. */
  declare readonly key: number;
  /** In bytes. It may lie outside the object. */
  declare readonly offset: Integer;

  /** Pointers come from the primitives. */
  constructor(origin: Origin | undefined, key: number, offset: Integer) {
    this.origin = origin;
    this.key = key;
    this.offset = offset;
  }
}

/** The null pointer. */
export const NULL_POINTER: Pointer = new Pointer(undefined, 0, 0);
/** An uninitialised pointer. */
export const UNSET_POINTER: Pointer = new Pointer(undefined, -1, 0);

/** Whole bytes, as they were written. */
export interface Cell {
  readonly scalar: Scalar;
  readonly value: Integer | Pointer;
}

/** A live object. */
export interface Bytes {
  readonly origin: Origin;
  readonly size: number;
  /** That of its first byte, as an integer. */
  readonly address: number;
  /** By the offset of their first byte. No two overlap. */
  readonly cells: Vector<Cell>;
  /** Every byte that is in no cell; absent if those are uninitialised. */
  readonly fill: number | undefined;
}

/** A concrete memory. */
export interface Memory {
  /** By key. A dead object has no entry, and its key is never used again. */
  readonly objects: Vector<Bytes>;
  /** How many objects that are not static have been made. */
  readonly made: number;
  /** The first address that no object has had. */
  readonly end: number;
}

/** No object has a lower address. */
export const LOWEST_ADDRESS = 0x10000;
/** The address of every pointer to a dead object, and of an uninitialised one. */
const NOWHERE = LOWEST_ADDRESS - 16;

/** The memory with no object. */
export const NO_MEMORY: Memory = { objects: EMPTY, made: 0, end: LOWEST_ADDRESS };

/** A pointer into a static object. */
export function staticPointer(origin: Origin, offset: Integer = 0): Pointer {
  return new Pointer(origin, 2 * origin.index + 1, offset);
}

/** The object that a pointer points into, if it is alive. */
export function objectOf({ objects }: Memory, { origin, key }: Pointer): Bytes | undefined {
  return origin && get(objects, key);
}

/** A run that reaches further into an object is out of budget. */
const FURTHEST = 2 ** 32 - 16;

/** The live object that has `size` bytes at a pointer. */
export function objectAt(
  memory: Memory,
  pointer: Pointer,
  size: Integer,
  context: ConcreteContext,
): Bytes | undefined {
  const object = objectOf(memory, pointer), { offset } = pointer;
  if (object === undefined || offset < 0 || size < 0 || Number(offset) + Number(size) > object.size) {
    return context.stuck(`no live object has ${size} bytes at this pointer`);
  }
  return Number(offset) + Number(size) > FURTHEST && size !== object.size ? context.giveUp() : object;
}

/** The memory with another object in place of a pointer's, or with none. */
export function withObject({ objects, made, end }: Memory, { key }: Pointer, object: Bytes | undefined): Memory {
  return { objects: set(objects, key, object), made, end };
}

function withCells({ origin, size, address, fill }: Bytes, cells: Vector<Cell>): Bytes {
  return { origin, size, address, cells, fill };
}

const INITIAL = new WeakMap<Origin, Vector<Cell>>();

/** The cells with which each object of an origin starts. */
function initialCells(origin: Origin): Vector<Cell> {
  if (origin.initial === undefined) return EMPTY;
  if (!INITIAL.has(origin)) {
    let object: Bytes = { origin, size: Infinity, address: 0, cells: EMPTY, fill: 0 };
    for (const [offset, scalar, value] of origin.initial) {
      const own = typeof value === "object" ? staticPointer(value.origin, value.offset) : value;
      object = written(NO_MEMORY, object, offset, scalar, own);
    }
    INITIAL.set(origin, object.cells);
  }
  return INITIAL.get(origin)!;
}

/** A new object. */
export function allocated(memory: Memory, origin: Origin, size: number): [Memory, Pointer] {
  const made = memory.made + (origin.storage === "static" ? 0 : 1);
  const pointer = origin.storage === "static" ? staticPointer(origin) : new Pointer(origin, 2 * made, 0);
  const cells = origin.isString && size > 0 && size <= FURTHEST
    ? set<Cell>(EMPTY, size - 1, { scalar: BYTE, value: 0 })
    : initialCells(origin);
  const object: Bytes = { origin, size, address: memory.end, cells, fill: origin.initial && 0 };
  const end = memory.end + 16 * Math.ceil((size + 1) / 16);
  return [{ objects: set(memory.objects, pointer.key, object), made, end }, pointer];
}

/** A pointer as an integer. */
export function addressOf(memory: Memory, pointer: Pointer): Integer {
  return exact.add(pointer.key === 0 ? 0 : objectOf(memory, pointer)?.address ?? NOWHERE, pointer.offset);
}

/** The pointer that has an address: into the live object that is there, or else into none. */
export function pointerAt({ objects }: Memory, address: Integer): Pointer {
  let found = address === 0 ? NULL_POINTER : new Pointer(undefined, 0, address);
  forEach(address < LOWEST_ADDRESS ? EMPTY : objects, (object: Bytes, key) => {
    const offset = exact.subtract(address, object.address);
    if (offset >= 0 && offset <= object.size) found = new Pointer(object.origin, key, offset);
  });
  return found;
}

function patternOf(memory: Memory, { scalar, value }: Cell): bigint {
  return bitsOf(value instanceof Pointer ? addressOf(memory, value) : value, scalar);
}

/** Visits the cells that hold any of `size` bytes. */
function forEachOver(cells: Vector<Cell>, from: number, size: number, visit: (cell: Cell, at: number) => void): void {
  forEachIn(cells, from - 7, from + size - 1, (cell, at) => at + (cell.scalar.bits >> 3) > from && visit(cell, at));
}

/** The bits of at most 9 bytes, with a mask of those that are uninitialised, which read as 0. */
function gathered(memory: Memory, { cells, fill }: Bytes, from: number, size: number): [bits: bigint, unset: bigint] {
  const all = (1n << BigInt(8 * size)) - 1n;
  let [bits, rest] = [0n, all];
  forEachOver(cells, from, size, (cell, at) => {
    const shift = BigInt(8 * (at - from));
    bits |= patternOf(memory, cell) << shift;
    rest &= ~(((1n << BigInt(cell.scalar.bits)) - 1n) << shift);
  });
  return fill === undefined ? [bits & all, rest] : [(bits & all) | (all / 255n * BigInt(fill) & rest), 0n];
}

/**
 * What some bits hold. An uninitialised byte is taken from `guess`, which is a value of the scalar. Without a guess the
 * result is then `undefined`, but for a pointer.
 */
export function read(
  memory: Memory,
  object: Bytes,
  offset: number,
  scalar: Scalar,
  guess?: Integer,
): Cell["value"] | undefined {
  const cell = get(object.cells, offset);
  if (cell !== undefined && cell.scalar.kind === scalar.kind && isSameBits(cell.scalar, scalar)) return cell.value;
  const [bits, unset] = gathered(memory, object, offset, sizeOf(scalar));
  if (scalar.kind === "pointer") return unset === 0n ? pointerAt(memory, exact.integer(bits)) : UNSET_POINTER;
  if (unset !== 0n && guess === undefined) return undefined;
  const shift = BigInt(scalar.shift);
  return valueOf((bits | (bitsOf(guess ?? 0, scalar) << shift & unset)) >> shift, scalar);
}

/** The cells without some bytes. What is left of a cell that they cut is kept as single bytes. */
function cleared(memory: Memory, cells: Vector<Cell>, from: number, size: number): Vector<Cell> {
  let rest = cells;
  forEachOver(cells, from, size, (cell, at) => {
    rest = set(rest, at, undefined);
    for (let i = 0; i < cell.scalar.bits >> 3; i++) {
      if (at + i >= from && at + i < from + size) continue;
      rest = set(rest, at + i, { scalar: BYTE, value: Number(patternOf(memory, cell) >> BigInt(8 * i) & 255n) });
    }
  });
  return rest;
}

/** The object with a value in some of its bits. */
export function written(memory: Memory, object: Bytes, offset: number, scalar: Scalar, value: Cell["value"]): Bytes {
  const { bits, shift } = scalar, size = sizeOf(scalar);
  const isReplaced = shift === 0 && get(object.cells, offset)?.scalar.bits === bits;
  let cells = isReplaced ? object.cells : cleared(memory, object.cells, offset, size);
  if (bits === 8 * size) return withCells(object, set(cells, offset, { scalar, value }));
  const mask = ((1n << BigInt(bits)) - 1n) << BigInt(shift);
  const all = gathered(memory, object, offset, size)[0] & ~mask | bitsOf(value as Integer, scalar) << BigInt(shift);
  for (let i = 0; i < size; i++) {
    cells = set(cells, offset + i, { scalar: BYTE, value: Number(all >> BigInt(8 * i) & 255n) });
  }
  return withCells(object, cells);
}

/** The object with one byte in each of `size` places. */
export function filled(memory: Memory, object: Bytes, offset: number, size: number, byte: number): Bytes {
  if (size === object.size) return { ...object, cells: EMPTY, fill: byte };
  let cells = cleared(memory, object.cells, offset, size);
  const cell = { scalar: BYTE, value: byte };
  for (let i = 0; i < size && byte !== object.fill; i++) cells = set(cells, offset + i, cell);
  return withCells(object, cells);
}

/** The object with `size` bytes of another, or of itself. Pointers stay pointers. */
export function copied(memory: Memory, object: Bytes, to: number, source: Bytes, from: number, size: number): Bytes {
  if (size === object.size && size === source.size) return { ...object, cells: source.cells, fill: source.fill };
  // Cutting the cells just outside both ends leaves those inside whole.
  const inside = cleared(memory, cleared(memory, source.cells, from - 1, 1), from + size, 1);
  const isAsFilled = source.fill === undefined || source.fill === object.fill;
  let cells = isAsFilled
    ? cleared(memory, object.cells, to, size)
    : filled(memory, object, to, size, source.fill!).cells;
  const fill = isAsFilled || size < object.size ? object.fill : source.fill;
  forEachIn(inside, from, from + size - 1, (cell, at) => {
    const place = to + at - from;
    cells = set(isAsFilled ? cells : cleared(memory, cells, place, cell.scalar.bits >> 3), place, cell);
  });
  return { ...object, cells, fill };
}

/** The object, uninitialised. */
export function emptied(object: Bytes): Bytes {
  return { ...object, cells: EMPTY, fill: undefined };
}
