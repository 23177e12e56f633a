/**
 * The contents of an array, by segments with symbolic bounds (Cousot, Cousot and Logozzo, 2011).
 *
 * The segments of a lane cover its indices in order. The first starts at 0, each other starts where the one before it
 * ends, and the last ends at or after the number of members. Any may be empty. A bound is an integer like any other, so
 * the numeric domain finds that it follows a loop's counter. A content stands for many members, and has no symbol.
 */
import { AbstractInteger, type IntegerChange, type Path, type Side } from "../../../lib/mod.ts";
import { type Interval, meetIntervals } from "../../numeric/interval.ts";
import { operate } from "../../numeric/interval_arithmetic.ts";
import {
  type Content,
  either,
  isContentWithin,
  isSameContent,
  isSameInteger,
  mergeContents,
  named,
} from "./contents.ts";
import { difference, isIntegerWithin, literal, type Merge, plus, ZERO } from "./integers.ts";

/** One segment. */
export interface Segment {
  /** The first index after it. */
  readonly end: AbstractInteger;
  readonly content: Content;
  /** The program points that wrote it. They only decide which segment a write extends. */
  readonly writers: readonly number[];
}

/** The segments of one lane. */
export type Segments = readonly Segment[];

/** An index into a lane: an integer that lies in the interval. */
export interface Index extends Interval {
  /** Absent if nothing more is known of it. */
  readonly value?: AbstractInteger;
}

const MOST_SEGMENTS = 4;

/** One segment for a whole lane. */
export function uniform(end: AbstractInteger, content: Content): Segments {
  return [{ end, content, writers: [] }];
}

/** Where a segment starts. */
export function startOf(segments: Segments, at: number): AbstractInteger {
  return at === 0 ? ZERO : segments[at - 1].end;
}

/** Bounds on `index - bound`. */
function distance(index: Index, bound: AbstractInteger): Interval {
  const apart = operate("-", index, bound.bounds)!;
  if (index.value === undefined || index.low === index.high || bound.view === undefined) return apart;
  return meetIntervals(apart, difference(index.value, bound)) ?? apart;
}

function isEmpty(segments: Segments, at: number): boolean {
  return difference(segments[at].end, startOf(segments, at)).high <= 0;
}

/** The places of the segments that may hold an index. */
export function holding(segments: Segments, index: Index): number[] {
  if (segments.length === 1) return [0];
  const places: number[] = [];
  for (let at = 0; at < segments.length; at++) {
    const { low, high } = distance(index, segments[at].end);
    if (low < 0 && !isEmpty(segments, at)) places.push(at);
    if (high < 0) break;
  }
  return places;
}

/** The same members, without the segments that are surely empty. */
export function pruned(segments: Segments): Segments {
  if (segments.length === 1) return segments;
  const kept = segments.filter((_, at) => !isEmpty(segments, at));
  if (kept.length === segments.length) return segments;
  // The last bound is the length, which is better known than a counter that has reached it.
  return [...kept.slice(0, -1), { ...kept.at(-1) ?? segments[0], end: segments.at(-1)!.end }];
}

function writersOf(a: readonly number[], b: readonly number[]): readonly number[] {
  const added = b.filter((point) => !a.includes(point));
  return added.length === 0 ? a : [...a, ...added].slice(-MOST_SEGMENTS);
}

/** How much is lost if `a` is taken for a part of `b`. */
function loss(a: Segment, b: Segment): number {
  const strangers = Number(a.writers.length === 0 !== (b.writers.length === 0));
  return strangers + (isContentWithin(a.content, b.content) ? isContentWithin(b.content, a.content) ? 0 : 2 : 4);
}

/** The segments, with the neighbours that are most alike merged until few are left. */
export function bounded(segments: Segments): Segments {
  if (segments.length <= MOST_SEGMENTS) return segments;
  const losses = segments.slice(1).map((next, at) => Math.min(loss(segments[at], next), loss(next, segments[at])));
  const at = losses.indexOf(Math.min(...losses)), [a, b] = segments.slice(at);
  const both = { end: b.end, content: either(a.content, b.content), writers: writersOf(a.writers, b.writers) };
  return bounded(segments.toSpliced(at, 2, both));
}

/** A weak update: each member that an index may name may now hold `content`, which has no symbol. */
export function weakened(segments: Segments, index: Index, content: Content): Segments {
  return holding(segments, index).reduce((all, at) => {
    const joined = either(all[at].content, content);
    return joined === all[at].content ? all : all.with(at, { ...all[at], content: joined });
  }, segments);
}

/** A strong update of one member, by the write at the point `writer`. It is weak where no bound can say which. */
export function updated(given: Segments, index: Index, content: Content, writer: number, path: Path): Segments {
  const segments = pruned(given), places = holding(segments, index), [at] = places;
  const isFixed = index.low === index.high;
  if (places.length !== 1 || (index.value === undefined && !isFixed)) return weakened(segments, index, content);
  const own = segments[at], start = startOf(segments, at);
  if (isContentWithin(own.content, content)) return weakened(segments, index, content);
  const isFirst = distance(index, start).high <= 0, isLast = distance(index, own.end).low >= -1;
  if (!isFirst && !isLast && !isFixed) return weakened(segments, index, content);

  const here = isFixed ? AbstractInteger.of(index.low) : isFirst ? start : plus(own.end, -1);
  const from = (): AbstractInteger => named(here, path),
    to = (): AbstractInteger => isLast ? own.end : named(plus(here, 1), path);
  const takes = (other: Segment | undefined): boolean =>
    other !== undefined &&
    (other.writers.includes(writer) ||
      (isContentWithin(content, other.content) && isContentWithin(other.content, content)));
  const grown = (other: Segment, end: AbstractInteger): Segment => ({
    end,
    content: either(other.content, content),
    writers: writersOf(other.writers, [writer]),
  });
  const before = isFirst ? [] : [{ ...own, end: from() }], after = isLast ? [] : [own];
  if (isFirst && takes(segments[at - 1])) return segments.toSpliced(at - 1, 2, grown(segments[at - 1], to()), ...after);
  const next = segments[at + 1];
  if (isLast && takes(next)) return segments.toSpliced(at, 2, ...before, grown(next, next.end));
  return bounded(segments.toSpliced(at, 1, ...before, { end: to(), content, writers: [writer] }, ...after));
}

/** The same members, with a bound at `index`; `undefined` if it is not known which segment that lies in. */
export function cut(segments: Segments, index: AbstractInteger): Segments | undefined {
  for (const [at, segment] of segments.entries()) {
    const { low, high } = difference(index, segment.end);
    if (low === 0 && high === 0) return segments;
    if (high > 0) continue;
    const after = difference(index, startOf(segments, at));
    return after.low < 0
      ? undefined
      : after.high === 0
      ? segments
      : segments.toSpliced(at, 0, { ...segment, end: index });
  }
}

/** A segment of a lane that has been stretched. It has no content if it is surely empty. */
type Stretched = Pick<Segment, "end"> & Partial<Segment>;

/** Each way to put empty segments among `short`, which starts at `start`, so that there are `length` in all. */
function paddings(short: Segments, length: number, start: AbstractInteger): Stretched[][] {
  if (length === 0 || short.length > length) return short.length === 0 ? [[]] : [];
  const [first, ...rest] = short;
  return [
    ...first === undefined ? [] : paddings(rest, length - 1, first.end).map((tail) => [first, ...tail]),
    ...paddings(short, length - 1, start).map((tail) => [{ end: start }, ...tail]),
  ];
}

/**
 * The ways to hold the members of `short` in as many segments as `long` has, best first. It reads no symbol of `long`. A
 * segment that only `long` has is one that a loop has begun to fill, so its counterpart is an empty one at the same place.
 */
function stretched(short: Segments, long: Segments): (readonly Stretched[])[] {
  if (short.length === long.length) return [short];
  // A loop that starts in the middle of a segment has cut it there.
  const cuts = long.slice(0, long.length - short.length >= 2 ? -1 : 0).flatMap(({ end }, at) => {
    const parts = literal(end) === undefined ? undefined : cut(short, end);
    return (parts ? paddings(parts, long.length, ZERO) : []).filter((way) => way[at].end === end);
  });
  const lossOf = (way: readonly Stretched[]): number =>
    way.reduce((total, own, at) => total + (own.content ? loss(own as Segment, long[at]) : 0), 0);
  return [...cuts, ...paddings(short, long.length, ZERO)].map((way) => ({ way, lost: lossOf(way) }))
    .sort((a, b) => a.lost - b.lost).map(({ way }) => way);
}

function hasSymbols(segments: Segments): boolean {
  return segments.some(({ end }) => end.view !== undefined);
}

/** Segments that are written alike are aligned as they stand, so that the order is reflexive. */
function areAlike(a: Segments, b: Segments): boolean {
  return a === b || (a.length === b.length &&
    a.every(({ end, content }, at) => isSameInteger(end, b[at].end) && isSameContent(content, b[at].content)));
}

/** The order, as `Compound.leq` has it. */
export function areSegmentsWithin(a: Segments, b: Segments, isLoose: boolean): boolean {
  if (areAlike(a, b)) return true;
  const short = pruned(a);
  if (short.length > b.length) return false;
  // Bounds that are symbols are compared later, in the one way that a merge would align them.
  return stretched(short, b).slice(0, hasSymbols(b) ? 1 : Infinity).some((way) =>
    way.every(({ end, content }, at) =>
      isIntegerWithin(end, b[at].end, isLoose) && (content === undefined || isContentWithin(content, b[at].content))
    )
  );
}

/** An upper bound of two lanes. It is `left` itself if that needs no change. */
export function mergeSegments(left: Segments, right: Segments, merge: Merge): Segments {
  if (areAlike(left, right) || (merge.isTest && !hasSymbols(left))) return left;
  const a = merge.isTest ? left : merge.on("left", () => pruned(left));
  const b = merge.on("right", () => pruned(right));
  const fitted = (side: Side, own: Segments, other: Segments): readonly Stretched[] =>
    own.length < other.length ? merge.on(side, () => stretched(own, other)[0]) : own;
  const second = fitted("right", b, a);
  const merged = fitted("left", a, b).map((x, at): Segment => {
    const y = second[at], end = merge.integers(x.end, y.end);
    const content = x.content && y.content
      ? mergeContents(x.content, y.content, merge.detached)
      : x.content ?? y.content!;
    const writers = writersOf(x.writers ?? [], y.writers ?? []);
    return end === x.end && content === x.content && writers === x.writers ? x as Segment : { end, content, writers };
  });
  return merged.length === left.length && merged.every((segment, at) => segment === left[at]) ? left : merged;
}

/** The segments with `change` applied to each bound that mentions a symbol. */
export function mapSegments(segments: Segments, change: IntegerChange, place?: string): Segments | undefined {
  let all = segments;
  for (const [at, segment] of segments.entries()) {
    const end = segment.end.view === undefined ? segment.end : change(segment.end, place && `${place}.${at}`);
    if (end === undefined) return undefined;
    if (end !== segment.end) all = all.with(at, { ...segment, end });
  }
  return all;
}
