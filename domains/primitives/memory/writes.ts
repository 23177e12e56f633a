/** What a write does to the facts of a block. Each fact about bits that it may touch is replaced, weakened or dropped. */
import { AbstractInteger, type Path } from "../../../lib/mod.ts";
import { forEachIn, set } from "../../../lib/values/vector.ts";
import { type Cell, CELLS_END, type Facts, isTracked, keyOf, lanesIn, singlesOf } from "./blocks.ts";
import { anyOf, type Content, converted, detached, either, fromBits, held, knownBits } from "./contents.ts";
import { difference, gcd, type Residue, residue } from "./integers.ts";
import { type Lane, lanesOf, type Scalar, sizeOf } from "./layout.ts";
import { FAR, indexIn, offsetAt, type Offsets, offsetsOf } from "./reads.ts";
import { BYTE, isSameBits } from "./scalars.ts";
import { bounded, cut, type Index, pruned, type Segments, startOf, uniform, updated, weakened } from "./segments.ts";
import type { Target } from "./targets.ts";

/** Where a write goes, in one block. */
export interface Destination {
  readonly target: Target;
  readonly offsets: Offsets;
  /** Whether it is surely to this block, which is one object. */
  readonly isSure: boolean;
  readonly path: Path;
}

/** A weak update drops the cells of arrays, and leaves their segments to speak, when it meets more than this many. */
const MOST_WEAKENED = 128;

/** How far the members of a lane may start after the offsets, among those that start from `least` to `most` after. */
function distancesTo(
  { first, stride, count }: Lane,
  offsets: Offsets,
  least: number,
  most: number,
): Offsets | undefined {
  const spread = residue(gcd(offsets.modulus, count === 1 ? 0 : stride), first - offsets.remainder);
  return offsetsOf(
    Math.max(least, first - offsets.high),
    Math.min(most, first + stride * (count - 1) - offsets.low),
    spread,
  );
}

/** The members of a lane that start at some distances after the offsets. */
function membersAt({ first, stride }: Lane, offsets: Offsets, distances: Offsets): Index {
  return {
    low: Math.max(0, Math.ceil((offsets.low + distances.low - first) / stride)),
    high: Math.floor((offsets.high + distances.high - first) / stride),
  };
}

/** A cell, as a lane with one member. */
function laneOf({ scalar }: Cell, key: number): Lane {
  return { scalar, first: key >> 3, stride: 1, count: 1, path: () => "" };
}

/** The cells that may hold any of `size` bytes from some offsets. */
function cellsNear({ cells }: Facts, { low, high }: Offsets, size: number): [Cell, number][] {
  const found: [Cell, number][] = [];
  forEachIn(cells, 8 * low - 63, 8 * (high + size) - 1, (cell, key) => found.push([cell, key]));
  return found;
}

function isField({ origin }: Target, key: number): boolean {
  return lanesOf(origin!.layout).fields.some(({ first, scalar }) => keyOf(first, scalar) === key);
}

/** What is left of a constant cell at `start` when a write cuts it: its other bytes, by their offsets. */
function bytesOutside({ scalar, content }: Cell, start: number, from: number, size: number): [number, Cell][] {
  const end = start + sizeOf(scalar), isCut = start < from + size && from < end && (start < from || from + size < end);
  const bits = isCut && scalar.bits === 8 * sizeOf(scalar) ? knownBits(content, scalar) : undefined;
  if (bits === undefined) return [];
  return Array.from(
    { length: end - start },
    (_, i): [number, Cell] => [start + i, { scalar: BYTE, content: fromBits(bits >> BigInt(8 * i), BYTE) }],
  )
    .filter(([at]) => at < from || at >= from + size);
}

/** The facts after one scalar is written, by the program point `writer`. */
export function written(facts: Facts, where: Destination, scalar: Scalar, content: Content, writer: number): Facts {
  const { target, offsets, isSure, path } = where;
  const value = detached(content), isZero = knownBits(value, scalar) === 0n;
  /** The distances at which a member of a lane shares a bit with the scalar. */
  const overlap = (lane: Lane): Offsets | undefined => {
    const gap = scalar.shift - lane.scalar.shift;
    return distancesTo(
      lane,
      offsets,
      Math.floor((gap - lane.scalar.bits) / 8) + 1,
      Math.ceil((gap + scalar.bits) / 8) - 1,
    );
  };
  const isWhole = (lane: Lane, { low, high }: Offsets): boolean =>
    low === 0 && high === 0 && isSameBits(lane.scalar, scalar);
  const staysZero = (own: Scalar, old: Content): boolean => isZero && knownBits(old, own) === 0n;

  const lanes = lanesIn(target).map((lane, at): Segments => {
    const segments = facts.lanes[at], distances = overlap(lane);
    if (distances === undefined) return segments;
    const members = membersAt(lane, offsets, distances);
    if (!isWhole(lane, distances)) {
      return segments.every(({ content }) => staysZero(lane.scalar, content))
        ? segments
        : weakened(segments, members, anyOf(lane.scalar));
    }
    const index = indexIn(lane, offsets), own = converted(value, scalar, lane.scalar);
    return isSure && index ? updated(segments, index, own, writer, path) : weakened(segments, index ?? members, own);
  });

  let { cells } = facts;
  const isStrong = isSure && offsets.low === offsets.high, near = cellsNear(facts, offsets, sizeOf(scalar));
  for (const [cell, key] of near) {
    const lane = laneOf(cell, key), distances = overlap(lane);
    if (distances === undefined || staysZero(cell.scalar, cell.content)) continue;
    const isKept = !isStrong && isWhole(lane, distances) && (near.length <= MOST_WEAKENED || isField(target, key));
    const joined = isKept ? either(cell.content, converted(value, scalar, cell.scalar)) : undefined;
    if (joined !== cell.content) cells = set(cells, key, joined && { scalar: cell.scalar, content: joined });
  }
  if (isStrong && offsets.low < CELLS_END) {
    for (const [cell, key] of near) {
      for (const [at, byte] of bytesOutside(cell, key >> 3, offsets.low, sizeOf(scalar))) {
        cells = set(cells, 8 * at, byte);
      }
    }
    cells = set(cells, keyOf(offsets.low, scalar), {
      scalar,
      content: isTracked(target, offsets.low) ? held(content, path) : value,
    });
  }
  return { size: facts.size, cells, lanes };
}

/** The bytes that a block of them is overwritten with. */
export interface Source {
  /** How many. */
  readonly size: AbstractInteger;
  /** That of the size. */
  readonly residue: Residue;
  /** What a scalar reads as, at some distances from their start. */
  read(distances: Offsets, scalar: Scalar): Content;
  /** Cells that are known of them, each with its distance from their start. */
  readonly cells: readonly (readonly [Cell, number])[];
}

/** The segments with one in place of the members from `low` to before `high`, if bounds can be put there. */
function replaced(segments: Segments, low: number, high: number, content: Content): Segments | undefined {
  const { end: length } = segments.at(-1)!, start = AbstractInteger.of(low);
  const end = high >= length.bounds.high ? length : AbstractInteger.of(high);
  if (low === 0 && end === length) return uniform(end, content);
  const once = cut(pruned(segments), start), twice = once && cut(once, end);
  if (twice === undefined) return undefined;
  const before = twice.filter((segment) => difference(segment.end, start).high <= 0);
  const after = twice.filter((_, at) => difference(startOf(twice, at), end).low >= 0);
  return bounded([...before, ...uniform(end, content), ...after]);
}

/** The facts after a block of bytes is written. */
export function overwritten(facts: Facts, { target, offsets, isSure, path }: Destination, source: Source): Facts {
  const least = Math.min(Math.max(Number(source.size.bounds.low), 0), FAR);
  const room = Math.min(Number(source.size.bounds.high), Number(facts.size.bounds.high) - offsets.low);
  const most = room > FAR ? Infinity : room;
  if (most <= 0) return facts;
  const isStrong = isSure && offsets.low === offsets.high;
  /** The bytes from the start that are surely written. */
  const sure = !isStrong ? 0 : offsets.low === 0 && difference(source.size, facts.size).low >= 0 ? Infinity : least;
  /** Whether a member of a lane may be written in part: at the start of the bytes, or at their end. */
  const isCut = (lane: Lane): boolean => {
    const size = sizeOf(lane.scalar), last = distancesTo(lane, offsets, Math.max(least - size + 1, 0), most - 1);
    if (distancesTo(lane, offsets, 1 - size, -1) !== undefined) return true;
    if (last === undefined || size === 1) return false;
    const spread = residue(gcd(source.residue.modulus, last.modulus), source.residue.remainder - last.remainder);
    return offsetsOf(1, size - 1, spread) !== undefined;
  };
  const inside = (lane: Lane): Offsets | undefined => distancesTo(lane, offsets, 0, most - sizeOf(lane.scalar));

  const lanes = lanesIn(target).map((lane, at): Segments => {
    const { scalar, first, stride } = lane, size = sizeOf(scalar), distances = inside(lane);
    let segments = facts.lanes[at];
    if (isCut(lane)) {
      segments = weakened(segments, membersAt(lane, offsets, { ...offsetAt(1 - size), high: most - 1 }), anyOf(scalar));
    }
    if (distances === undefined) return segments;
    const content = detached(source.read(distances, scalar)), members = membersAt(lane, offsets, distances);
    const end = Math.floor((offsets.low + sure - size - first) / stride) + 1;
    segments = weakened(segments, members, content);
    return (sure > 0 && end > members.low ? replaced(segments, Number(members.low), end, content) : undefined) ??
      segments;
  });

  let { cells } = facts;
  const put = (offset: number, scalar: Scalar, content: Content): void => {
    if (offset < offsets.low || offset + sizeOf(scalar) > offsets.low + Math.min(sure, most) || offset >= CELLS_END) {
      return;
    }
    cells = set(cells, keyOf(offset, scalar), {
      scalar,
      content: isTracked(target, offset) ? held(content, path) : detached(content),
    });
  };
  for (const [cell, key] of cellsNear(facts, offsets, most)) {
    const lane = laneOf(cell, key), distances = inside(lane), { scalar } = cell;
    if (isCut(lane) || (distances !== undefined && distances.high + sizeOf(scalar) <= sure)) {
      cells = set(cells, key, undefined);
    } else if (distances) {
      cells = set(cells, key, { scalar, content: either(cell.content, source.read(distances, scalar)) });
    }
  }
  for (const field of sure > 0 ? singlesOf(target.origin!) : []) {
    const distances = inside(field);
    if (distances !== undefined) put(field.first, field.scalar, source.read(distances, field.scalar));
  }
  for (const [{ scalar, content }, distance] of sure > 0 ? source.cells : []) {
    put(offsets.low + distance, scalar, content);
  }
  return { size: facts.size, cells, lanes };
}
