/**
 * What is known of the objects of one target.
 *
 * A block is a conjunction of facts, each of which says how some bits read as one scalar (after Miné, 2006). A **cell**
 * is a fact about one offset, and the **segments** of a lane are one about a whole array. Facts may overlap, as the
 * members of a union do. Any may be dropped: bits that no fact covers hold anything.
 */
import {
  AbstractInteger,
  type Integer,
  type IntegerChange,
  type Path,
  type Symbols,
  VectorSum,
} from "../../../lib/mod.ts";
import { EMPTY, forEach, get, set, type Vector } from "../../../lib/values/vector.ts";
import type { Interval } from "../../numeric/interval.ts";
import { combine } from "../arithmetic.ts";
import { anyOf, type Content, either, mapContent, named, symbolsOfContent, zeroOf } from "./contents.ts";
import { literal, plus, quotient } from "./integers.ts";
import { type Lane, lanesOf, type Origin, type Scalar, sizeOf, type StaticAddress } from "./layout.ts";
import { AbstractPointer, moved, ONLY_UNSET, pointerTo } from "./pointers.ts";
import { mapSegments, type Segments, uniform } from "./segments.ts";
import { OLDER, type Target, targetOf } from "./targets.ts";

/** How the bits at one offset read. */
export interface Cell {
  readonly scalar: Scalar;
  readonly content: Content;
}

/** What the live objects of a target hold. */
export interface Facts {
  /** In bytes. */
  readonly size: AbstractInteger;
  /** By the position of their first bit. */
  readonly cells: Vector<Cell>;
  /** For each lane of the origin's layout. */
  readonly lanes: readonly Segments[];
  /** If present, each object has a byte 0 at one of these offsets, as a string does. */
  readonly terminator?: Interval;
}

/** The objects of one target. Those of a summary mention no symbol. */
export interface Block {
  readonly target: Target;
  /** Absent if none is alive. */
  readonly facts: Facts | undefined;
  /** Whether one may have been freed. */
  readonly mayBeDead: boolean;
  /**
   * A symbol that is 0 if the allocation failed, so that there is no object. Without it, the uninitialised bytes of an
   * object that was never made would be joined with those of one that has been filled. It may be dropped.
   */
  readonly guard?: AbstractInteger;
}

/** The block with no guard, and with no object if the path says that none was made. */
export function unguarded(block: Block): Block {
  const { target, facts, mayBeDead, guard } = block;
  return guard === undefined ? block : { target, facts: guard.bounds.high <= 0 ? undefined : facts, mayBeDead };
}

/** No cell lies at this offset or after it. */
export const CELLS_END = 2 ** 27;
/** The members of an array up to this length are tracked as variables are. Those of a longer one have only bounds. */
const SHORT = 64;

/** The key of a cell. */
export function keyOf(offset: number, { shift }: Scalar): number {
  return 8 * offset + shift;
}

/** The lanes of a target. */
export function lanesIn({ origin }: Target): readonly Lane[] {
  return lanesOf(origin!.layout).lanes;
}

/** Whether the cell at an offset may have symbols. */
export function isTracked(target: Target, offset: number): boolean {
  return target.slot !== OLDER && lanesIn(target).every(({ first, stride, count }) => {
    const index = (offset - first) / stride;
    return index < 0 || index >= count || (count === Infinity ? index < SHORT : count <= SHORT);
  });
}

/** An array up to this length has a cell for each member as soon as they all hold something. */
const TINY = 16;

/** The fields of an origin, and the members of its tiny arrays. */
export function singlesOf({ layout }: Origin): Lane[] {
  const { fields, lanes } = lanesOf(layout);
  const members = (lane: Lane): Lane[] =>
    Array.from({ length: lane.count }, (_, i) => ({ ...lane, first: lane.first + i * lane.stride, count: 1 }));
  return [...fields, ...lanes.filter(({ count }) => count <= TINY).flatMap(members)];
}

/** How many members a lane has in an object of some size. */
function lengthOf({ first, stride, count, scalar }: Lane, size: AbstractInteger, path: Path): AbstractInteger {
  if (count !== Infinity) return AbstractInteger.of(count);
  const whole = first < stride && first + sizeOf(scalar) <= stride ? quotient(size, stride) : undefined;
  const spare = plus(size, stride - first - sizeOf(scalar));
  // An object that ends before the lane starts has no member of it, and any length from 0 will do.
  if (spare.bounds.low < 0 && whole === undefined) {
    return named(AbstractInteger.within({ low: 0, high: size.bounds.high }), path);
  }
  return named(whole ?? combine("/", spare, AbstractInteger.of(stride))!, path);
}

function initialContent(value: Integer | StaticAddress): Content {
  if (typeof value !== "object") return AbstractInteger.of(value);
  return moved(pointerTo(targetOf(value.origin)), AbstractInteger.of(value.offset), AbstractInteger.of(1))!;
}

/** The segments of a lane that is zero but for some cells: one up to the last of those, and one for the rest. */
function initialSegments(lane: Lane, end: AbstractInteger, origin: Origin): Segments {
  const { first, stride, count, scalar } = lane;
  let [content, given, length]: [Content | undefined, number, number] = [undefined, 0, 0];
  for (const [offset, own, value] of origin.initial!) {
    const bit = keyOf(offset, own) - keyOf(first, scalar), index = Math.floor((bit + own.bits - 1) / (8 * stride));
    const start = 8 * stride * Math.min(index, count - 1);
    if (index < 0 || bit >= start + scalar.bits) continue;
    const isMember = bit === start && own.kind === scalar.kind && own.bits === scalar.bits;
    content = either(content, isMember ? initialContent(value) : anyOf(scalar));
    [given, length] = [given + 1, Math.max(length, Math.min(index + 1, count))];
  }
  if (content === undefined) return uniform(end, zeroOf(scalar));
  if (given < length) content = either(content, zeroOf(scalar));
  if (literal(end) === length) return uniform(end, content);
  if (end.bounds.low < length) return uniform(end, either(content, zeroOf(scalar)));
  return [...uniform(AbstractInteger.of(length), content), ...uniform(end, zeroOf(scalar))];
}

/** What a new object of an origin holds. */
export function newFacts(origin: Origin, size: AbstractInteger, path: Path): Facts {
  const { fields, lanes } = lanesOf(origin.layout), { initial } = origin;
  let cells: Vector<Cell> = EMPTY;
  for (const { first, scalar } of initial ? singlesOf(origin) : fields) {
    const key = keyOf(first, scalar);
    const isGiven = initial?.some(([offset, own]) =>
      keyOf(offset, own) < key + scalar.bits && key < keyOf(offset, own) + own.bits
    );
    const content = initial ? isGiven ? undefined : zeroOf(scalar) : scalar.kind === "pointer" ? ONLY_UNSET : undefined;
    if (content !== undefined && first < CELLS_END && get(cells, key) === undefined) {
      cells = set(cells, key, { scalar, content });
    }
  }
  for (const [offset, scalar, value] of initial ?? []) {
    if (offset < CELLS_END) cells = set(cells, keyOf(offset, scalar), { scalar, content: initialContent(value) });
  }
  const segments = lanes.map((lane) => {
    const end = lengthOf(lane, size, path), { scalar } = lane;
    return initial
      ? initialSegments(lane, end, origin)
      : uniform(end, scalar.kind === "pointer" ? ONLY_UNSET : anyOf(scalar));
  });
  const terminator = origin.isString && size.bounds.low > 0 ? plus(size, -1).bounds : undefined;
  return { size: named(size, path), cells, lanes: segments, terminator };
}

/** What a part of a memory mentions. */
export interface Mentions {
  readonly symbols: Symbols;
  /** Whether it may point to an automatic object. */
  readonly hasAutomatic: boolean;
}

/** Nothing. */
export const NO_MENTIONS: Mentions = { symbols: 0n, hasAutomatic: false };
const MENTIONS = new VectorSum(NO_MENTIONS, together);
const OF_FACTS = new WeakMap<Facts, Mentions>();

/** What either of two parts mentions. */
export function together(a: Mentions, b: Mentions): Mentions {
  if (a === NO_MENTIONS || b === NO_MENTIONS) return a === NO_MENTIONS ? b : a;
  return { symbols: a.symbols | b.symbols, hasAutomatic: a.hasAutomatic || b.hasAutomatic };
}

function mentionsOfContent(content: Content): Mentions {
  const symbols = symbolsOfContent(content);
  const hasAutomatic = content instanceof AbstractPointer &&
    content.targets.some(({ origin }) => origin?.storage === "automatic");
  return symbols === 0n && !hasAutomatic ? NO_MENTIONS : { symbols, hasAutomatic };
}

/** What the parts in a vector mention. It costs what is new in the vector. */
export function mentionsIn<T>(parts: Vector<T>, mentionsOfPart: (part: T) => Mentions): Mentions {
  return MENTIONS.of(parts, mentionsOfPart);
}

/** What a block mentions. */
export function mentionsOf({ facts, guard }: Block): Mentions {
  if (facts === undefined) return NO_MENTIONS;
  return guard === undefined ? mentionsOfFacts(facts) : together(mentionsOfFacts(facts), mentionsOfContent(guard));
}

function mentionsOfFacts(facts: Facts): Mentions {
  let all = OF_FACTS.get(facts);
  if (all !== undefined) return all;
  all = together(mentionsOfContent(facts.size), mentionsIn(facts.cells, ({ content }) => mentionsOfContent(content)));
  for (const { end, content } of facts.lanes.flat()) {
    all = together(together(all, mentionsOfContent(end)), mentionsOfContent(content));
  }
  OF_FACTS.set(facts, all);
  return all;
}

/** The block with `change` applied to each integer that mentions a symbol. */
export function mapBlock(block: Block, change: IntegerChange, place?: string): Block | undefined {
  if (block.guard === undefined) return mapFacts(block, change, place);
  const guard = change(block.guard, place && `${place}?`);
  if (guard === undefined) return undefined;
  const changed = guard === block.guard ? block : { ...block, guard };
  return mapFacts(guard.view === undefined ? unguarded(changed) : changed, change, place);
}

function mapFacts(block: Block, change: IntegerChange, place?: string): Block | undefined {
  const { facts } = block;
  if (facts === undefined || mentionsOf(block).symbols === 0n) return block;
  const size = mapContent(facts.size, change, place && `${place}.size`) as AbstractInteger | undefined;
  const lanes = facts.lanes.map((segments, at) => mapSegments(segments, change, place && `${place}[${at}]`));
  let { cells } = facts;
  let isEmpty = size === undefined || lanes.includes(undefined);
  forEach(facts.cells, (cell, key) => {
    if (cell.content instanceof AbstractInteger && cell.content.view === undefined) return;
    const content = mapContent(cell.content, change, place && `${place}.${key}`);
    if (content === undefined) isEmpty = true;
    else if (content !== cell.content) cells = set(cells, key, { scalar: cell.scalar, content });
  });
  if (isEmpty) return undefined;
  const isSame = size === facts.size && cells === facts.cells && lanes.every((each, at) => each === facts.lanes[at]);
  return isSame ? block : { ...block, facts: { ...facts, size: size!, cells, lanes: lanes as Segments[] } };
}

/** The block with `change` applied to each pointer in it. */
export function mapPointersIn(block: Block, change: (pointer: AbstractPointer) => AbstractPointer): Block {
  const { facts } = block;
  if (facts === undefined) return block;
  let isChanged = false;
  const changed = <T extends { readonly content: Content }>(part: T): T => {
    const content = part.content instanceof AbstractPointer ? change(part.content) : part.content;
    isChanged ||= content !== part.content;
    return content === part.content ? part : { ...part, content };
  };
  let { cells } = facts;
  forEach(facts.cells, (cell, key) => cells = set(cells, key, changed(cell)));
  const lanes = facts.lanes.map((segments) => segments.map(changed));
  return isChanged ? { ...block, facts: { ...facts, cells, lanes } } : block;
}

/** The facts of objects that may hold anything. */
export function forgotten({ size, lanes }: Facts, target: Target): Facts {
  return {
    size,
    cells: EMPTY,
    lanes: lanesIn(target).map(({ scalar }, at) => uniform(lanes[at].at(-1)!.end, anyOf(scalar))),
  };
}
