/** Finds the blocks that a pointer reaches in a memory. */
import { EMPTY, forEach, get, set, type Vector } from "../../../lib/values/vector.ts";
import { type Block, forgotten } from "./blocks.ts";
import { difference } from "./integers.ts";
import type { AbstractMemory } from "./order.ts";
import type { AbstractPointer } from "./pointers.ts";
import { type Offsets, offsetsOf } from "./reads.ts";
import { without } from "./relations.ts";
import { ANYWHERE, LATEST, OLDER, type Target, targetOf } from "./targets.ts";

/** The blocks in which a pointer's object may be, if it has this target. */
export function blocksAt(
  { blocks = EMPTY, counts }: AbstractMemory,
  { serial }: AbstractPointer,
  target: Target,
): Block[] {
  const { origin, slot, id } = target, block = origin && get(blocks, id);
  if (slot !== LATEST) return block === undefined ? [] : [block];
  const older = get(blocks, targetOf(origin!, OLDER).id), count = get(counts, origin!.index)?.serial;
  if (block === undefined || count === undefined) return [];
  if (older === undefined) return [block];
  const { low, high } = difference(count, serial!);
  return [...low <= 0 ? [block] : [], ...high > 0 ? [older] : []];
}

/** Whether a pointer, which is narrowed, may reach objects of which the memory can say nothing. */
export function isWild({ blocks }: AbstractMemory, { targets }: AbstractPointer): boolean {
  return blocks === undefined || targets.includes(ANYWHERE);
}

/** The blocks that a narrowed pointer names and that may be alive. */
export function liveBlocks(memory: AbstractMemory, pointer: AbstractPointer): Block[] {
  const { targets } = pointer;
  const all = targets.length === 1
    ? blocksAt(memory, pointer, targets[0])
    : targets.flatMap((target) => blocksAt(memory, pointer, target));
  return all.filter(({ facts }) => facts !== undefined);
}

/** A block, with the offsets at which some bytes fit in it. */
export interface Reach {
  readonly block: Block;
  readonly offsets: Offsets;
}

/** Where a narrowed pointer may have `size` bytes of a live object. */
export function reachOf(memory: AbstractMemory, pointer: AbstractPointer, size: number): Reach[] {
  const { position } = pointer, found: Reach[] = [];
  if (position === undefined) return found;
  const { low, high } = position.offset.bounds;
  for (const block of liveBlocks(memory, pointer)) {
    const last = Math.min(Number(high), Number(block.facts!.size.bounds.high) - size);
    const offsets = offsetsOf(Math.max(Number(low), 0), last, position, position.offset);
    if (offsets !== undefined) found.push({ block, offsets });
  }
  return found;
}

/** The memory with these blocks in place of those of their targets. */
export function withBlocks(memory: AbstractMemory, changed: readonly Block[]): AbstractMemory {
  const blocks = changed.reduce((all: Vector<Block>, block) => set(all, block.target.id, block), memory.blocks!);
  return memory.with({
    blocks,
    relations: changed.reduce((rest, { target }) => without(rest, target), memory.relations),
  });
}

/** The memory with `change` applied to each block that may be alive. */
export function withEachBlock(memory: AbstractMemory, change: (block: Block) => Block): AbstractMemory {
  const changed: Block[] = [];
  forEach(memory.blocks ?? EMPTY, (block: Block) => block.facts && changed.push(change(block)));
  return memory.blocks === undefined ? memory : withBlocks(memory, changed);
}

/** A block whose objects may hold anything, unless they cannot be written. */
export function clobbered(block: Block): Block {
  return block.target.origin!.isReadOnly ? block : { ...block, facts: forgotten(block.facts!, block.target) };
}

/** Whether an access surely goes to the one object of one block. */
export function isSure(reached: readonly Reach[]): boolean {
  return reached.length === 1 && reached[0].block.target.slot !== OLDER;
}
