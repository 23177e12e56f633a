/** Primitives that make objects, end them, and ask about them. `targets.ts` says which target each object gets. */
import {
  AbstractInteger,
  Choices,
  exact,
  type Integer,
  type Path,
  primitive,
  type ValueItem,
} from "../../../lib/mod.ts";
import { EMPTY, forEach, get, set } from "../../../lib/values/vector.ts";
import { integers } from "../integers.ts";
import { ranges } from "../numeric.ts";
import { ANY_TOKEN } from "../tokens.ts";
import { keeping, verdicts } from "../verdicts.ts";
import { type Block, mapBlock, mapPointersIn, mentionsIn, mentionsOf, newFacts } from "./blocks.ts";
import * as bytes from "./bytes.ts";
import { heldPointer, JOIN } from "./contents.ts";
import { plus, ZERO } from "./integers.ts";
import type { Origin } from "./layout.ts";
import { blocksAt, isWild, liveBlocks, withBlocks, withEachBlock } from "./lookup.ts";
import { AbstractMemory, ANY_MEMORY, mergeBlocks } from "./order.ts";
import { among, distanceWithin, isAnchored } from "./pointer_primitives.ts";
import { AbstractPointer, ANY_POINTER, narrowed, ONLY_NULL, pointerTo, targetsOf, withTargets } from "./pointers.ts";
import { without } from "./relations.ts";
import { ANYWHERE, DANGLING, LATEST, NULL, OLDER, type Target, targetOf, union } from "./targets.ts";
import { memories, origins, pointers } from "./types.ts";

/** `memory`: the one with no object. */
export const emptyMemory: ValueItem = primitive(
  [],
  memories,
  keeping({ concrete: () => bytes.NO_MEMORY, abstract: () => new AbstractMemory(EMPTY) }),
);

/** The summary of an origin, with the objects of one more block. */
function summarised({ blocks }: AbstractMemory, block: Block): Block {
  const target = targetOf(block.target.origin!, OLDER);
  return mergeBlocks(get(blocks!, target.id), { ...mapBlock(block, (integer) => integer.detached())!, target }, JOIN);
}

function allocated(
  memory: AbstractMemory,
  origin: Origin,
  size: AbstractInteger,
  path: Path,
): [AbstractMemory, AbstractPointer] {
  const facts = newFacts(origin, size, path), blocks = memory.blocks!;
  const blockAt = (slot: number): Block => ({ target: targetOf(origin, slot), facts, mayBeDead: false });
  if (origin.storage !== "allocated") {
    const isNested = origin.storage === "automatic" && get(blocks, targetOf(origin).id) !== undefined;
    const block = isNested ? summarised(memory, blockAt(0)) : blockAt(0);
    return [withBlocks(memory, [block]), pointerTo(block.target)];
  }
  const { slots = 0, serial: earlier } = get(memory.counts, origin.index) ?? {};
  const block = blockAt(slots), previous = slots === LATEST ? get(blocks, block.target.id) : undefined;
  // The serial is a symbol even while it is a constant, so that a join keeps it shared with the pointer.
  const serial = slots === LATEST ? path.name(plus(earlier ?? ZERO, 1)) : undefined;
  const counts = set(memory.counts, origin.index, { slots: Math.min(slots + 1, LATEST), serial });
  const changed = previous === undefined ? [block] : [block, summarised(memory, previous)];
  return [withBlocks(memory.with({ counts }), changed), pointerTo(block.target, serial)];
}

/** The new object, or else null and no object. Its block stands only if the pointer is not null. */
function attempted([memory, made]: [AbstractMemory, AbstractPointer], path: Path): [AbstractMemory, AbstractPointer] {
  const { targets: [target], position, serial } = made;
  const pointer = heldPointer(new AbstractPointer([NULL, target], undefined, position, serial), path);
  return [withBlocks(memory, [{ ...get(memory.blocks!, target.id)!, guard: pointer.which }]), pointer];
}

function allocator(mayFail: boolean): ValueItem {
  return primitive([memories, origins, integers], [memories, pointers], ({ settings }) =>
    keeping({
      concrete(memory, origin, size, context) {
        if (size < 0) return context.stuck(`no object has ${size} bytes`);
        if (typeof size === "bigint") return context.giveUp();
        const made = bytes.allocated(memory, origin, size);
        if (!mayFail) return made;
        const failed: typeof made = [memory, bytes.NULL_POINTER];
        // A random run fails now and then, so that it goes far and still finds the unchecked ones.
        return new Choices(() => [made, failed], {
          open: true,
          sample: ({ random, spread }) => random.fraction() < spread / 8 ? failed : made,
        });
      },
      abstract(memory, origin, size, { path }) {
        if (size.bounds.high < 0) return undefined;
        settings.survey?.("object", "");
        if (size.bounds.low < size.bounds.high) settings.survey?.("varying size", "");
        if (origin === ANY_TOKEN || memory.blocks === undefined) return [ANY_MEMORY, ANY_POINTER];
        // Only the object of an allocator takes the place of no other.
        if (mayFail && origin.storage !== "allocated") return [ANY_MEMORY, ANY_POINTER];
        const made = allocated(memory, origin, size, path!);
        return mayFail ? attempted(made, path!) : made;
      },
    }));
}

/** `(memory, origin, int) -> (memory, pointer)`: a new object of that many bytes. A static origin makes just one. */
export const newObject: ValueItem = allocator(false);
/** `(memory, origin, int) -> (memory, pointer)`: the same for an allocator that may fail, and then gives null. */
export const tryNewObject: ValueItem = allocator(true);

/** The test that a pointer's object is alive, and has an origin that passes a test. */
function liveAnd(test: (origin: Origin) => boolean): ValueItem {
  return primitive([memories, pointers], "variant", (signature) => {
    const result = verdicts(signature);
    return keeping({
      concrete: (memory, pointer) =>
        result.concrete(bytes.objectOf(memory, pointer) !== undefined && test(pointer.origin!)),
      abstract(memory, pointer, context) {
        const may = (holds: boolean) => (target: Target): boolean => {
          if (target === ANYWHERE || memory.blocks === undefined) return true;
          const blocks = target.origin && test(target.origin) ? blocksAt(memory, pointer, target) : [];
          return holds
            ? blocks.some(({ facts }) => facts)
            : blocks.length === 0 || blocks.some(({ mayBeDead }) => mayBeDead);
        };
        return result.abstract(among(pointer, may(true), context), among(pointer, may(false), context));
      },
    });
  });
}

/** `(memory, pointer) -> boolean`: whether it points into, or near, an object that has not ended. */
export const isLive: ValueItem = liveAnd(() => true);
/** `(memory, pointer) -> boolean`: whether its object is alive, and an allocator has given it to the program. */
export const isAllocated: ValueItem = liveAnd(({ storage, isLent }) => storage === "allocated" && !isLent);

/** `(memory, pointer) -> int`: the size in bytes of the live object that it points into. */
export const objectSize: ValueItem = primitive(
  [memories, pointers],
  integers,
  keeping({
    concrete: (memory, pointer, context) =>
      bytes.objectOf(memory, pointer)?.size ?? context.stuck("no live object is there"),
    abstract(memory, given) {
      const pointer = narrowed(given);
      if (isWild(memory, pointer)) return AbstractInteger.within({ low: 0, high: Infinity });
      const sizes = liveBlocks(memory, pointer).map(({ facts }) => facts!.size);
      return sizes.length === 0 ? undefined : sizes.reduce(ranges.join);
    },
  }),
);

/** `(memory, pointer) -> memory`: ends a live object of an allocator. */
export const freeObject: ValueItem = primitive(
  [memories, pointers],
  memories,
  keeping({
    concrete: (memory, pointer, context) =>
      bytes.objectOf(memory, pointer)?.origin.storage === "allocated"
        ? bytes.withObject(memory, pointer, undefined)
        : context.stuck("no allocated object is there"),
    abstract(memory, given) {
      const pointer = narrowed(given), isOwn = ({ target }: Block): boolean => target.origin!.storage === "allocated";
      if (isWild(memory, pointer)) {
        return withEachBlock(memory, (block) => isOwn(block) ? { ...block, mayBeDead: true } : block);
      }
      const blocks = liveBlocks(memory, pointer).filter(isOwn),
        isSure = blocks.length === 1 && blocks[0].target.slot !== OLDER;
      const freed = blocks.map(({ target, facts }) => ({ target, facts: isSure ? undefined : facts, mayBeDead: true }));
      return blocks.length === 0 ? undefined : withBlocks(memory, freed);
    },
  }),
);

/** What the end of an automatic object does. */
export interface Ending {
  /** The memory without it. */
  readonly memory: AbstractMemory;
  /** What a pointer that has been made since the object began becomes. */
  update(pointer: AbstractPointer): AbstractPointer;
}

/**
 * Ends the newest automatic object of an origin, given the pointer to it. Its target is then used again, so the caller
 * must `update` every pointer outside the memory that was made since the object began.
 */
export function ended(memory: AbstractMemory, object: AbstractPointer, path: Path): Ending {
  const own = targetsOf(object).filter(({ origin }) => origin?.storage === "automatic"), [target] = own;
  if (memory.blocks === undefined || own.length === 0) return { memory, update: (pointer) => pointer };
  // The end of the outermost object is that of all those that recursion has added.
  const gone = own.length === 1 && target.slot === 0 ? [target, targetOf(target.origin!, OLDER)] : [];
  const change = (pointer: AbstractPointer): AbstractPointer => {
    if (!pointer.targets.some((each) => own.includes(each) || gone.includes(each))) return pointer;
    const targets = targetsOf(pointer), mayEnd = targets.some((each) => own.includes(each) || gone.includes(each));
    const kept = union(
      targets.filter((each) => !gone.includes(each)),
      mayEnd || targets.length === 0 ? [DANGLING] : [],
    );
    return withTargets(pointer, kept, mayEnd ? undefined : pointer.which);
  };
  let blocks = gone.reduce((all, { id }) => set(all, id, undefined), memory.blocks);
  forEach(mentionsIn<Block>(blocks, mentionsOf).hasAutomatic ? blocks : EMPTY, (block: Block, id) => {
    if (mentionsOf(block).hasAutomatic) blocks = set(blocks, id, mapPointersIn(block, change));
  });
  return {
    memory: memory.with({ blocks, relations: { ...gone.reduce(without, memory.relations), readings: [] } }),
    update: (pointer) => change(pointer) === pointer ? pointer : heldPointer(change(pointer), path),
  };
}

/** `(memory, pointer, pointer) -> int`: how many bytes the first lies after the second. Across objects it may be any. */
export const pointerDistance: ValueItem = primitive(
  [memories, pointers, pointers],
  integers,
  keeping({
    concrete: (memory, p, q) =>
      p.key === q.key
        ? exact.subtract(p.offset, q.offset)
        : exact.subtract(bytes.addressOf(memory, p), bytes.addressOf(memory, q)),
    abstract: (_memory, p, q) => distanceWithin(p, q) ?? ([p, q].every(isJustNull) ? ZERO : integers.top),
  }),
);

function isJustNull(pointer: AbstractPointer): boolean {
  const { targets, isStray } = narrowed(pointer);
  return targets.length === 1 && targets[0] === NULL && !isStray;
}

/** `(memory, pointer, int) -> int`: the address of a pointer, from 0 to the integer. Only that of null is 0. */
export const addressOf: ValueItem = primitive(
  [memories, pointers, integers],
  integers,
  keeping({
    concrete(memory, pointer, greatest, context): Integer | undefined {
      if (greatest < memory.end) return context.giveUp();
      const size = BigInt(greatest) + 1n,
        address = exact.integer((BigInt(bytes.addressOf(memory, pointer)) % size + size) % size);
      return address === 0 && pointer.key !== 0 ? context.giveUp() : address;
    },
    abstract: (_memory, pointer, { bounds: { high } }) =>
      isJustNull(pointer)
        ? ZERO
        : AbstractInteger.within({ low: isAnchored(narrowed(pointer)) && high > 0 ? 1 : 0, high }),
  }),
);

/** `(memory, int) -> pointer`: the pointer that has an address. An analysis does not know which object is there. */
export const pointerAt: ValueItem = primitive(
  [memories, integers],
  pointers,
  keeping({
    concrete: bytes.pointerAt,
    abstract(_memory, { bounds: { low, high } }, { path }) {
      if (high >= bytes.LOWEST_ADDRESS) return heldPointer(ANY_POINTER, path!);
      return low === 0 && high === 0 ? ONLY_NULL : new AbstractPointer([NULL], undefined, undefined, undefined, true);
    },
  }),
);
