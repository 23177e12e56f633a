/** The order and the merge of abstract memories, which align two blocks fact by fact. */
import type { AbstractInteger, Compound, IntegerChange, Side } from "../../../lib/mod.ts";
import { combine, EMPTY, everyDifference, forEach, set, type Vector } from "../../../lib/values/vector.ts";
import { type Interval, isWithin, joinIntervals } from "../../numeric/interval.ts";
import {
  type Block,
  type Cell,
  type Facts,
  isTracked,
  mapBlock,
  mentionsIn,
  mentionsOf,
  NO_MENTIONS,
  unguarded,
} from "./blocks.ts";
import { anyOf, type Content, detached, isContentWithin, mapContent, mergeContents } from "./contents.ts";
import { isIntegerWithin, Merge } from "./integers.ts";
import { offsetAt, read } from "./reads.ts";
import {
  areRelationsWithin,
  mapRelations,
  mergeRelations,
  NO_RELATIONS,
  type Relations,
  symbolsOfRelations,
} from "./relations.ts";
import { areSegmentsWithin, mergeSegments } from "./segments.ts";
import { LATEST, OLDER, type Target } from "./targets.ts";

/** How many objects an allocator has made. */
export interface Count {
  /** No slot from this one up to `LATEST` has been used. */
  readonly slots: number;
  /** The serial of its latest object, once the slots are used up. */
  readonly serial?: AbstractInteger;
}

/** An abstract memory. */
export class AbstractMemory {
  /** By the id of their targets; absent for any memory. A target with no block has no object. */
  declare readonly blocks: Vector<Block> | undefined;
  /** By the index of their origins. */
  declare readonly counts: Vector<Count>;
  /** Between its blocks, and with the integers of the path. */
  declare readonly relations: Relations;

  /** Memories come from the primitives. */
  constructor(blocks: Vector<Block> | undefined, counts: Vector<Count> = EMPTY, relations: Relations = NO_RELATIONS) {
    this.blocks = blocks;
    this.counts = counts;
    this.relations = relations;
  }

  /** The memory with other parts. It is this one if they are the same. */
  with(
    { blocks = this.blocks, counts = this.counts, relations = this.relations }: Partial<AbstractMemory>,
  ): AbstractMemory {
    const isSame = blocks === this.blocks && counts === this.counts && relations === this.relations;
    return isSame ? this : new AbstractMemory(blocks, counts, relations);
  }
}

/** Any memory. */
export const ANY_MEMORY: AbstractMemory = new AbstractMemory(undefined);

/** If more cells than this are on one side alone, a merge drops those of long arrays, and their segments stand. */
const MOST_LONELY = 64;

/** What the facts say of the bits of a cell that another block has. */
function counterpart(facts: Facts, target: Target, { scalar }: Cell, key: number): Content {
  return read(facts, target, offsetAt(key >> 3), scalar);
}

function areFactsWithin(a: Facts, b: Facts, target: Target, isLoose: boolean): boolean {
  return isIntegerWithin(a.size, b.size, isLoose) &&
    (b.terminator === undefined || (a.terminator !== undefined && isWithin(a.terminator, b.terminator))) &&
    a.lanes.every((segments, at) => areSegmentsWithin(segments, b.lanes[at], isLoose)) &&
    everyDifference(
      a.cells,
      b.cells,
      (_, y, key) => !y || isContentWithin(counterpart(a, target, y, key), y.content, isLoose),
    );
}

function isBlockWithin(given: Block, b: Block, isLoose: boolean): boolean {
  const a = b.guard ? given : unguarded(given);
  if (a.mayBeDead && !b.mayBeDead) return false;
  if (a.facts && b.guard && !(a.guard && isIntegerWithin(a.guard, b.guard, isLoose))) return false;
  return a.facts === undefined || a.facts === b.facts ||
    (b.facts !== undefined && areFactsWithin(a.facts, b.facts, a.target, isLoose));
}

/** A widening gives up a terminator that moves. */
function mergeTerminators(a: Interval | undefined, b: Interval | undefined, { limits }: Merge): Interval | undefined {
  if (a === undefined || b === undefined) return undefined;
  return isWithin(b, a) ? a : limits === undefined ? joinIntervals(a, b) : undefined;
}

function mergeFacts(a: Facts, b: Facts, target: Target, merge: Merge): Facts {
  const size = merge.integers(a.size, b.size);
  const lanes = a.lanes.map((segments, at) => mergeSegments(segments, b.lanes[at], merge));
  let lonely = 0;
  const areFew = merge.isTest ||
    everyDifference(a.cells, b.cells, (x, y) => (x && y) !== undefined || ++lonely <= MOST_LONELY);
  const cells = combine<Cell>(a.cells, b.cells, (x, y, key) => {
    if (x === undefined && merge.isTest) return undefined;
    if (!areFew && (x && y) === undefined && !isTracked(target, key >> 3)) return undefined;
    const cell = x ?? y!, { scalar } = cell, tracked = isTracked(target, key >> 3);
    const of = (side: Side, facts: Facts, own: Cell | undefined): Content =>
      own?.scalar === scalar ? own.content : merge.on(side, () => {
        const found = counterpart(facts, target, cell, key);
        return tracked ? found : detached(found);
      });
    const [left, right] = [of("left", a, x), of("right", b, y)];
    // A cell that would say nothing is dropped.
    const isVoid = (side: Content, own: Cell | undefined): boolean =>
      own === undefined && isContentWithin(anyOf(scalar), side);
    if (!merge.isTest && (isVoid(left, x) || isVoid(right, y))) return undefined;
    const content = mergeContents(left, right, tracked ? merge : merge.detached);
    return content === x?.content ? x : { scalar, content };
  });
  const terminator = mergeTerminators(a.terminator, b.terminator, merge);
  return size === a.size && cells === a.cells && terminator === a.terminator &&
      lanes.every((each, at) => each === a.lanes[at])
    ? a
    : { size, cells, lanes, terminator };
}

/** What a merge makes of the integers in a part that only one side has. */
function alone(merge: Merge, side: Side): IntegerChange {
  return (integer) => side === "left" ? merge.integers(integer, undefined) : merge.integers(undefined, integer);
}

/** An upper bound of two blocks of one target. Either may be absent. */
export function mergeBlocks(left: Block | undefined, right: Block | undefined, merge: Merge): Block {
  if (!left?.guard && !right?.guard) return mergeUnguarded(left, right, merge);
  // Equal blocks must merge as one block does with itself, which keeps its guard.
  if (left?.guard && merge.isSymbolic && (right?.guard || merge.isTest)) {
    const merged = mergeUnguarded({ ...left, guard: undefined }, right && { ...right, guard: undefined }, merge);
    const guard = merge.integers(left.guard, right?.guard);
    const isSame = guard === left.guard && merged.facts === left.facts && merged.mayBeDead === left.mayBeDead;
    return isSame ? left : { ...merged, guard };
  }
  const on = (side: Side, block: Block | undefined): Block | undefined =>
    block && merge.on(side, () => unguarded(block));
  return mergeUnguarded(on("left", left), on("right", right), merge);
}

function mergeUnguarded(a: Block | undefined, b: Block | undefined, merge: Merge): Block {
  const { target } = a ?? b!, mayBeDead = (a?.mayBeDead || b?.mayBeDead) ?? false;
  const facts = a?.facts === b?.facts
    ? a?.facts
    : a?.facts && b?.facts
    ? mergeFacts(a.facts, b.facts, target, target.slot === OLDER ? merge.detached : merge)
    : (a?.facts ? mapBlock(a, alone(merge, "left")) : mapBlock(b!, alone(merge, "right")))!.facts;
  return [a, b].find((block) => block?.facts === facts && block?.mayBeDead === mayBeDead) ??
    { target, facts, mayBeDead };
}

function mergeCounts(a: Count | undefined, b: Count | undefined, merge: Merge): Count {
  const [old, more] = [a?.slots ?? 0, b?.slots ?? 0];
  const slots = more <= old ? old : merge.limits === undefined ? more : LATEST;
  const serial = (a?.serial ?? b?.serial) && merge.integers(a?.serial, b?.serial);
  return slots === a?.slots && serial === a.serial ? a : { slots, serial };
}

/** How the engine walks abstract memories. */
export const MEMORY_COMPOUND: Compound<AbstractMemory> = {
  leq(a, b, isLoose) {
    if (a.blocks === undefined || b.blocks === undefined) return b.blocks === undefined;
    const isCountWithin = (x: Count, y: Count): boolean =>
      x.slots <= y.slots && (!x.serial || (y.serial !== undefined && isIntegerWithin(x.serial, y.serial, isLoose)));
    return areRelationsWithin(a.relations, b.relations, isLoose) &&
      everyDifference(a.counts, b.counts, (x, y) => !x || (y !== undefined && isCountWithin(x, y))) &&
      everyDifference(a.blocks, b.blocks, (x, y) => !x || (y !== undefined && isBlockWithin(x, y, isLoose)));
  },

  merge(a, b, limits, unifier) {
    if (a.blocks === undefined || b.blocks === undefined) return ANY_MEMORY;
    const merge = new Merge(limits, unifier);
    const counts = combine<Count>(a.counts, b.counts, (x, y) => mergeCounts(x, y, merge));
    const blocks = combine<Block>(a.blocks, b.blocks, (x, y) => mergeBlocks(x, y, merge));
    return a.with({ blocks, counts, relations: mergeRelations(a.relations, b.relations, merge) });
  },

  mapIntegers(memory, change, place) {
    let { blocks, counts } = memory;
    if (blocks === undefined || MEMORY_COMPOUND.symbols(memory) === 0n) return memory;
    let isEmpty = false;
    forEach(counts, (count, index) => {
      const serial = count.serial && mapContent(count.serial, change, place && `${place}#${index}`) as AbstractInteger;
      if (serial !== count.serial) counts = set(counts, index, { slots: count.slots, serial });
      isEmpty ||= count.serial !== undefined && serial === undefined;
    });
    forEach(blocks, (block, id) => {
      const changed = mapBlock(block, change, place && `${place}@${id}`);
      blocks = set(blocks!, id, changed);
      isEmpty ||= changed === undefined;
    });
    return isEmpty
      ? undefined
      : memory.with({ blocks, counts, relations: mapRelations(memory.relations, change, place) });
  },

  symbols({ blocks = EMPTY, counts, relations }) {
    const serials = mentionsIn(
      counts,
      ({ serial }) => serial ? { ...NO_MENTIONS, symbols: serial.symbols } : NO_MENTIONS,
    );
    return mentionsIn<Block>(blocks, mentionsOf).symbols | serials.symbols | symbolsOfRelations(relations);
  },
};
