/** The primitives that find the end of a string. Each object that a pointer may reach is measured by itself. */
import { AbstractInteger, Choices, type Integer, primitive, UNIT, type ValueItem } from "../../../lib/mod.ts";
import type { Interval } from "../../numeric/interval.ts";
import { integers } from "../integers.ts";
import * as bytes from "./bytes.ts";
import { difference } from "./integers.ts";
import { isWild, type Reach, reachOf } from "./lookup.ts";
import type { AbstractMemory } from "./order.ts";
import { type AbstractPointer, narrowed } from "./pointers.ts";
import { offsetAt, read } from "./reads.ts";
import { BYTE } from "./scalars.ts";
import { memories, pointers } from "./types.ts";
import { keeping, verdicts } from "../verdicts.ts";

/** An analysis looks at so many bytes one by one. */
const SCANNED = 512;

/** A run takes a string to go on past no more than so many uninitialised bytes, unless they reach the end. */
const MOST_GUESSES = 4096;

/**
 * The lengths that a string may have, shortest first, and whether it may run off its object. There are several only if it
 * has uninitialised bytes, any of which may be 0.
 */
function concreteLengths(memory: bytes.Memory, pointer: bytes.Pointer, most: Integer): [number[], mayRunOff: boolean] {
  const object = bytes.objectOf(memory, pointer), lengths: number[] = [], start = Number(pointer.offset);
  if (object === undefined || start < 0) return [lengths, true];
  for (let length = 0; lengths.length < MOST_GUESSES; length++) {
    if (length >= most) return [[...lengths, length], false];
    if (start + length >= object.size) break;
    const byte = bytes.read(memory, object, start + length, BYTE);
    if (byte === 0) return [[...lengths, length], false];
    if (byte === undefined) lengths.push(length);
  }
  return [lengths, bytes.read(memory, object, object.size - 1, BYTE) !== 0 && most > object.size - start];
}

/** An offset at or after all of `offsets` by which the object surely has a 0; `undefined` if none is known. */
function sureEnd({ block: { facts }, offsets }: Reach, isZero: (offset: number) => boolean): number | undefined {
  const { size, terminator } = facts!, last = Number(size.bounds.low) - 1;
  let end: number | undefined;
  for (let at = offsets.high; at <= Math.min(last, offsets.high + SCANNED) && end === undefined; at++) {
    if (isZero(at)) end = at;
  }
  if (end === undefined && offsets.high <= last && isZero(last)) end = last;
  return terminator && terminator.low >= offsets.high ? Math.min(end ?? Infinity, Number(terminator.high)) : end;
}

/** The bounds on the lengths of the strings in one block, and whether each surely ends within its object. */
function lengthsIn(reach: Reach): Interval & { readonly isEnded: boolean } {
  const { block: { facts, target }, offsets } = reach;
  const boundsAt = (offset: number): Interval =>
    (read(facts!, target, offsetAt(offset), BYTE) as AbstractInteger).bounds;
  const most = offsets.low < offsets.high ? 0 : Math.min(SCANNED, Number(facts!.size.bounds.high) - offsets.low);
  let low = 0;
  while (low < most && boundsAt(offsets.low + low).low > 0) low++;
  const end = sureEnd(reach, (offset) => boundsAt(offset).high === 0);
  return { low, high: (end ?? Infinity) - offsets.low, isEnded: end !== undefined };
}

/** Whether `most` bytes from the pointer are in the object. */
function hasRoom({ block: { facts }, offsets }: Reach, most: AbstractInteger): boolean {
  return difference(facts!.size, most).low >= offsets.high;
}

/** `undefined` if the pointer may reach objects of which nothing is known. */
function reached(memory: AbstractMemory, given: AbstractPointer): Reach[] | undefined {
  const pointer = narrowed(given);
  return isWild(memory, pointer) ? undefined : reachOf(memory, pointer, 0);
}

/** `(memory, pointer, int) -> boolean`: whether the live object has a 0 after the pointer, or so many bytes. */
export const isTerminated: ValueItem = primitive([memories, pointers, integers], "variant", (signature) => {
  const result = verdicts(signature);
  return keeping({
    concrete(memory, pointer, most) {
      const [lengths, mayRunOff] = concreteLengths(memory, pointer, most);
      return mayRunOff && lengths.length > 0
        ? new Choices(() => [true, false].map(result.concrete))
        : result.concrete(!mayRunOff);
    },
    abstract(memory, pointer, most) {
      const isSure = reached(memory, pointer)?.every((each) => hasRoom(each, most) || lengthsIn(each).isEnded);
      return result.abstract(UNIT, isSure ? undefined : UNIT);
    },
  });
});

/** `(memory, pointer, int) -> int`: how many bytes come before the first 0, or the integer if that is less. */
export const lengthOf: ValueItem = primitive(
  [memories, pointers, integers],
  integers,
  keeping({
    concrete(memory, pointer, most) {
      const [lengths] = concreteLengths(memory, pointer, most);
      if (lengths.length < 2) return lengths[0];
      return new Choices(() => lengths, { open: true, sample: ({ random }) => random.pick(lengths) });
    },
    abstract(memory, pointer, { bounds: most }) {
      const all = reached(memory, pointer)?.flatMap((reach) => {
        const { low, high } = lengthsIn(reach);
        const room = Number(reach.block.facts!.size.bounds.high) - reach.offsets.low;
        // A string that fills its object has no 0, so only the limit can end it there.
        const longest = Math.min(Number(high), most.low <= room ? room : room - 1);
        const shortest = low < most.low ? low : most.low;
        return shortest <= longest ? [[Number(shortest), longest]] : [];
      }) ?? [[0, Infinity]];
      if (all.length === 0) return undefined;
      const high = Math.max(...all.map(([, longest]) => longest));
      return AbstractInteger.within({
        low: Math.min(...all.map(([shortest]) => shortest)),
        high: Number.isSafeInteger(high) && high < most.high ? high : most.high,
      });
    },
  }),
);
