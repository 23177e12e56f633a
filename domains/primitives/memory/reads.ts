/** What the facts of a block say of a scalar at some offsets. */
import { AbstractInteger } from "../../../lib/mod.ts";
import { forEachIn, get } from "../../../lib/values/vector.ts";
import { meetIntervals } from "../../numeric/interval.ts";
import { combine } from "../arithmetic.ts";
import { CELLS_END, type Facts, keyOf, lanesIn } from "./blocks.ts";
import { anyOf, type Content, converted, either, fromBits, isContentWithin, knownBits } from "./contents.ts";
import { modulo, plus, quotient, type Residue } from "./integers.ts";
import { type Lane, type Scalar, sizeOf } from "./layout.ts";
import { isSameBits } from "./scalars.ts";
import { holding, type Index, type Segments, startOf } from "./segments.ts";
import type { Target } from "./targets.ts";

/** The offsets from `low` to `high` that have a residue. Both ends have it, and the modulus is 0 if they are one. */
export interface Offsets extends Residue {
  readonly low: number;
  /** It may be `Infinity`. */
  readonly high: number;
  /** The offset itself, where it is that of a pointer. */
  readonly value?: AbstractInteger;
}

/** Offsets beyond this one are not told apart, so that the arithmetic on them stays exact. */
export const FAR = 2 ** 48;

/** Up to this many members are looked at one by one. */
const FEW = 128;

/** The offsets between two bounds that have a residue; `undefined` if there is none. `least` is not -∞. */
export function offsetsOf(
  least: number,
  to: number,
  { modulus, remainder }: Residue,
  value?: AbstractInteger,
): Offsets | undefined {
  const from = Math.min(least, FAR), low = modulus === 0 ? remainder : from + modulo(remainder - from, modulus);
  const high = modulus === 0 ? remainder : to > FAR ? Infinity : to - modulo(to - remainder, modulus);
  if (low < from || low > to || low > high) return undefined;
  return low === high ? { low, high, modulus: 0, remainder: low } : { low, high, modulus, remainder, value };
}

/** One offset. */
export function offsetAt(offset: number): Offsets {
  return { low: offset, high: offset, modulus: 0, remainder: offset };
}

/** The index that the offsets have in a lane, if each is that of one of its members. */
export function indexIn({ first, stride, count }: Lane, { low, high, modulus, value }: Offsets): Index | undefined {
  if (low < first || high > first + stride * (count - 1) || modulus % stride !== 0 || (low - first) % stride !== 0) {
    return undefined;
  }
  const from = value && plus(value, -first);
  return {
    low: (low - first) / stride,
    high: (high - first) / stride,
    value: from && (quotient(from, stride) ?? combine("/", from, AbstractInteger.of(stride))),
  };
}

/** The content of the cell at an offset, as a scalar with the same bits. */
export function cellAt({ cells }: Facts, offset: number, scalar: Scalar): Content | undefined {
  const cell = offset < CELLS_END ? get(cells, keyOf(offset, scalar)) : undefined;
  return cell !== undefined && isSameBits(cell.scalar, scalar)
    ? converted(cell.content, cell.scalar, scalar)
    : undefined;
}

/** The join of the cells of some members; `undefined` unless they are few and each has one. */
function cellsAt(facts: Facts, { first, stride, scalar }: Lane, low: number, high: number): Content | undefined {
  let all: Content | undefined;
  for (let index = low; index <= high && high - low < FEW; index++) {
    const content = cellAt(facts, first + stride * index, scalar);
    if (content === undefined) return undefined;
    all = either(all, content);
  }
  return all;
}

/** Something that holds all that is in both. */
function both(a: Content, b: Content | undefined): Content {
  if (b === undefined) return a;
  if (a instanceof AbstractInteger) {
    return AbstractInteger.within(meetIntervals(a.bounds, (b as AbstractInteger).bounds) ?? a.bounds);
  }
  return isContentWithin(a, b) ? a : b;
}

function fromLane(facts: Facts, lane: Lane, segments: Segments, index: Index, usesCells: boolean): Content | undefined {
  let all: Content | undefined;
  for (const at of holding(segments, index)) {
    const low = Math.max(Number(index.low), Number(startOf(segments, at).bounds.low));
    const high = Math.min(Number(index.high), Number(segments[at].end.bounds.high) - 1);
    all = either(all, both(segments[at].content, usesCells ? cellsAt(facts, lane, low, high) : undefined));
  }
  return all;
}

function hasCellOver({ cells }: Facts, offset: number, scalar: Scalar): boolean {
  const start = keyOf(offset, scalar);
  let found = false;
  forEachIn(cells, start - 63, start + scalar.bits - 1, (cell, key) => found ||= key + cell.scalar.bits > start);
  return found;
}

/** The bits of a scalar, if they can be pieced together from facts that are constants. */
function piecedTogether(facts: Facts, target: Target, offset: number, scalar: Scalar): bigint | undefined {
  const start = keyOf(offset, scalar), all = (1n << BigInt(scalar.bits)) - 1n;
  let [pattern, known] = [0n, 0n];
  const add = (key: number, own: Scalar, content: Content | undefined): void => {
    const bits = content && knownBits(content, own);
    if (bits === undefined) return;
    pattern |= bits << BigInt(key - start);
    known |= ((1n << BigInt(own.bits)) - 1n) << BigInt(key - start);
  };
  forEachIn(facts.cells, start - 63, start + scalar.bits - 1, (cell, key) => add(key, cell.scalar, cell.content));
  for (const [at, lane] of (known & all) === all ? [] : lanesIn(target).entries()) {
    const { first, stride, count } = lane;
    const last = Math.min(count - 1, Math.floor((offset + sizeOf(scalar) - 1 - first) / stride));
    for (let i = Math.max(0, Math.ceil((offset - sizeOf(lane.scalar) + 1 - first) / stride)); i <= last; i++) {
      add(
        keyOf(first + i * stride, lane.scalar),
        lane.scalar,
        fromLane(facts, lane, facts.lanes[at], { low: i, high: i }, false),
      );
    }
  }
  return (known & all) === all ? pattern & all : undefined;
}

/** What a scalar holds at any of some offsets. Only a single cell gives its symbols. */
export function read(facts: Facts, target: Target, offsets: Offsets, scalar: Scalar): Content {
  const { low, high, modulus } = offsets;
  const cell = low === high ? cellAt(facts, low, scalar) : undefined;
  if (cell !== undefined) return cell;
  // A cell of another width knows more than a lane, which the write of that cell has weakened.
  const pieces = low === high && hasCellOver(facts, low, scalar)
    ? piecedTogether(facts, target, low, scalar)
    : undefined;
  if (pieces !== undefined) return fromBits(pieces, scalar);
  const lanes = lanesIn(target);
  let found: Content | undefined;
  for (let at = 0; at < lanes.length; at++) {
    const lane = lanes[at], index = isSameBits(lane.scalar, scalar) ? indexIn(lane, offsets) : undefined;
    const content = index && fromLane(facts, lane, facts.lanes[at], index, low < high);
    if (content === undefined) continue;
    if (lane.scalar.kind === scalar.kind) return content;
    found ??= converted(content, lane.scalar, scalar);
  }
  if (found !== undefined) return found;
  if (low === high) {
    const bits = piecedTogether(facts, target, low, scalar);
    return bits === undefined ? anyOf(scalar) : fromBits(bits, scalar);
  }
  if ((high - low) / modulus >= FEW) return anyOf(scalar);
  for (let offset = low; offset <= high; offset += modulus) {
    found = either(found, read(facts, target, offsetAt(offset), scalar));
  }
  return found!;
}
