/**
 * Primitives that read a memory. Each has no result unless its bytes lie in a live object, so a semantics tests that
 * first, and decides what a fault means.
 */
import {
  type AbstractContext,
  AbstractInteger,
  Choices,
  type Integer,
  type Path,
  primitive,
} from "../../../lib/mod.ts";
import type { ValueItem, Variant } from "../../../lib/mod.ts";
import { get, set } from "../../../lib/values/vector.ts";
import { compare, constant } from "../../numeric/expression.ts";
import { type Interval, isWithin, meetIntervals } from "../../numeric/interval.ts";
import { combine } from "../arithmetic.ts";
import { integersIn } from "../choices.ts";
import { integers } from "../integers.ts";
import { type Format, ranksIn, showRank } from "../ranks.ts";
import { ANY_TOKEN } from "../tokens.ts";
import { keeping } from "../verdicts.ts";
import { type Block, CELLS_END, isTracked, keyOf, lanesIn } from "./blocks.ts";
import * as bytes from "./bytes.ts";
import { anyOf, type Content, either, heldPointer, named, symbolsOfContent } from "./contents.ts";
import { isRelational, plus, residue } from "./integers.ts";
import { lanesOf, type Scalar, sizeOf } from "./layout.ts";
import { isSure, isWild, reachOf } from "./lookup.ts";
import type { AbstractMemory } from "./order.ts";
import { type AbstractPointer, ANY_POINTER, narrowed } from "./pointers.ts";
import { offsetsOf, read } from "./reads.ts";
import {
  addressAt,
  addressOfPlace,
  type Bound,
  type Link,
  linksAt,
  type Place,
  recalled,
  withReading,
} from "./relations.ts";
import { limitsOf, valuesOf } from "./scalars.ts";
import { memories, pointers, scalars } from "./types.ts";

/** How the program names a place: `a[3]`. */
function placeName({ name, layout }: bytes.Bytes["origin"], offset: number): string {
  const { fields, lanes } = lanesOf(layout);
  for (const { first, stride, count, path } of [...fields, ...lanes]) {
    const index = (offset - first) / stride;
    if (Number.isInteger(index) && index >= 0 && index < count) return name + path(`${index}`);
  }
  return `${name} + ${offset}`;
}

/** The integer where it lies in a range, as each that a memory holds does. A widening knows nothing of that. */
function clipped(integer: AbstractInteger, range: Interval, path: Path): AbstractInteger | undefined {
  const { bounds, expression, view } = integer;
  if (isWithin(bounds, range)) return integer;
  if (view === undefined) {
    const kept = meetIntervals(bounds, range);
    return kept && AbstractInteger.within(kept);
  }
  const isKept = (range.low === -Infinity || path.assume(compare("<=", constant(range.low), expression))) &&
    (range.high === Infinity || path.assume(compare("<=", expression, constant(range.high))));
  return isKept ? integer : undefined;
}

/** In units of the budget. */
const LOAD_COST = 4;

/** How many links one read follows. */
const MOST_FOLLOWED = 24;

/** One abstract read. The memory remembers what it gives, so that a test of the value refines the place too. */
class Reader {
  memory: AbstractMemory;
  readonly #path: Path;
  readonly #isExact: boolean;
  #fuel = MOST_FOLLOWED;

  constructor(memory: AbstractMemory, path: Path, isExact: boolean) {
    this.memory = memory;
    this.#path = path;
    this.#isExact = isExact;
  }

  /** What a scalar holds at a pointer; `undefined` if no live object has it there. */
  at(given: AbstractPointer, scalar: Scalar): Content | undefined {
    const { memory } = this, pointer = narrowed(given);
    if (isWild(memory, pointer)) return this.#held(anyOf(scalar), scalar);
    const reached = reachOf(memory, pointer, sizeOf(scalar));
    if (isSure(reached)) return this.#one({ target: reached[0].block.target, offsets: reached[0].offsets, scalar });
    if (reached.length === 0) return undefined;
    const address = addressAt(pointer, reached.map(({ block }) => block.target), scalar),
      known = recalled(memory.relations, address);
    if (known !== undefined) return known;
    let all: Content | undefined;
    for (const { block, offsets } of reached) all = either(all, read(block.facts!, block.target, offsets, scalar));
    const content = this.#held(all!, scalar);
    if (content !== undefined) {
      this.memory = memory.with({ relations: withReading(memory.relations, address, content) });
    }
    return content;
  }

  #held(content: Content, scalar: Scalar): Content | undefined {
    if (!(content instanceof AbstractInteger)) return heldPointer(content, this.#path);
    const kept = clipped(content, valuesOf(scalar, this.#isExact), this.#path);
    return kept && named(kept, this.#path, true);
  }

  #one(place: Place): Content | undefined {
    const { target, offsets, scalar } = place,
      address = addressOfPlace(place),
      known = recalled(this.memory.relations, address);
    if (known !== undefined) return known;
    const block = get(this.memory.blocks!, target.id) as Block, facts = block.facts!;
    const found = read(facts, target, offsets, scalar), links = linksAt(this.memory.relations, place);
    const linked = this.#fuel-- > 0 && links.find(([{ bound }]) => bound === undefined);
    const computed = linked ? this.#computed(...linked) : undefined;
    const value = computed
      ? clipped(named(computed, this.#path, true), (found as AbstractInteger).bounds, this.#path)
      : found;
    const content = value && this.#held(value, scalar);
    if (content === undefined || symbolsOfContent(content) === 0n) return content;
    if (!links.every(([{ bound }]) => !bound || this.#mayHave(content as AbstractInteger, bound))) return undefined;
    const { low, high } = offsets, isCell = low === high && low < CELLS_END && isTracked(target, low);
    if (isCell && symbolsOfContent(found) !== symbolsOfContent(content)) {
      const cells = set(facts.cells, keyOf(low, scalar), { scalar, content });
      this.memory = this.memory.with({
        blocks: set(this.memory.blocks!, target.id, { ...block, facts: { ...facts, cells } }),
      });
    }
    // A cell needs no reading, but for a link to be made from it.
    if (!isCell || (isRelational(this.#path) && lanesIn(target).length > 0)) {
      this.memory = this.memory.with({ relations: withReading(this.memory.relations, address, content) });
    }
    return content;
  }

  /** Adds to the path that a member has a bound; false if it cannot. */
  #mayHave({ expression }: AbstractInteger, { comparison, limit }: Bound): boolean {
    const other = limit.expressionIn(this.#path);
    const operator = comparison.length === 1 ? "<" : "<=";
    return this.#path.assume(
      comparison[0] === "<" ? compare(operator, expression, other) : compare(operator, other, expression),
    );
  }

  /** The value that a link gives the member at an index. */
  #computed({ terms, slope, constant }: Link, index: AbstractInteger): AbstractInteger | undefined {
    const times = (factor: Integer, integer: AbstractInteger): AbstractInteger =>
      factor === 1 ? integer : combine("*", AbstractInteger.of(factor), integer)!;
    const parts = slope === 0 ? [] : [times(slope, index)];
    for (const { target, lane: { first, stride, scalar }, shift, factor } of terms) {
      const offset = plus(times(stride, plus(index, shift)), first), { low, high } = offset.bounds;
      const offsets = offsetsOf(Math.max(Number(low), first), Number(high), residue(stride, first), offset);
      const member = offsets && get(this.memory.blocks!, target.id)?.facts && this.#one({ target, offsets, scalar });
      if (member === undefined) return undefined;
      parts.push(times(factor, member as AbstractInteger));
    }
    return plus(parts.reduce((a, b) => combine("+", a, b)!), constant);
  }
}

function loaded<C extends Content>(
  memory: AbstractMemory,
  pointer: AbstractPointer,
  scalar: Scalar,
  isExact: boolean,
  { path }: AbstractContext,
): [AbstractMemory, C] | undefined {
  const reader = new Reader(memory, path!, isExact), content = reader.at(pointer, scalar);
  return content && [reader.memory, content as C];
}

/** The results of a read of uninitialised bytes. Each memory keeps what was chosen, so a second read agrees. */
function guesses(
  memory: bytes.Memory,
  object: bytes.Bytes,
  pointer: bytes.Pointer,
  scalar: Scalar,
  at: Variant,
): Choices<[bytes.Memory, Integer]> {
  const offset = pointer.offset as number, format = scalar.kind === "float" ? scalar.bits as Format : undefined;
  const { members, options } = format ? ranksIn(format) : integersIn(limitsOf(scalar));
  const result = (guess: Integer): [bytes.Memory, Integer] => {
    const value = bytes.read(memory, object, offset, scalar, guess) as Integer;
    return [bytes.withObject(memory, pointer, bytes.written(memory, object, offset, scalar, value)), value];
  };
  return new Choices(function* () {
    for (const guess of members()) yield result(guess);
  }, {
    open: true,
    sample: (sampling) => result(options.sample!(sampling)),
    input: {
      name: placeName(object.origin, offset),
      at,
      show: ([, value]) => format ? showRank(value, format) : `${value}`,
    },
  });
}

/** `scalar -> int`: how many bytes an access touches. */
export const scalarSize: ValueItem = primitive(
  [scalars],
  integers,
  keeping({
    concrete: sizeOf,
    abstract: (scalar) => scalar === ANY_TOKEN ? integers.top : AbstractInteger.of(sizeOf(scalar)),
  }),
);

/** `(point, memory, scalar, pointer) -> (memory, int)`. Reading uninitialised bytes chooses them, as an input. */
export const loadInteger: ValueItem = primitive(
  ["variant", memories, scalars, pointers],
  [memories, integers],
  (signature) => {
    const isExact = signature.settings.overflow === "assume";
    return keeping({
      concrete(at, memory, scalar, pointer, context) {
        const object = scalar.kind === "pointer" ? undefined : bytes.objectAt(memory, pointer, sizeOf(scalar), context);
        if (object === undefined) return undefined;
        const offset = pointer.offset as number, value = bytes.read(memory, object, offset, scalar);
        if (value !== undefined) return [memory, value as Integer];
        return guesses(memory, object, pointer, scalar, at);
      },
      abstract(at, memory, scalar, pointer, context) {
        signature.settings.work(LOAD_COST);
        const { survey } = signature.settings, offset = survey && pointer.position?.offset.bounds;
        if (offset && offset.low < offset.high) survey("array indexed", `${at.point}`);
        if (scalar === ANY_TOKEN) return [memory, context.path!.name(integers.top)!];
        return scalar.kind === "pointer"
          ? undefined
          : loaded<AbstractInteger>(memory, pointer, scalar, isExact, context);
      },
    });
  },
);

/** `(memory, scalar, pointer) -> (memory, pointer)`. */
export const loadPointer: ValueItem = primitive(
  [memories, scalars, pointers],
  [memories, pointers],
  keeping({
    concrete(memory, scalar, pointer, context) {
      const object = scalar.kind === "pointer" ? bytes.objectAt(memory, pointer, sizeOf(scalar), context) : undefined;
      return object && [memory, bytes.read(memory, object, pointer.offset as number, scalar) as bytes.Pointer];
    },
    abstract(memory, scalar, pointer, context) {
      if (scalar === ANY_TOKEN) return [memory, ANY_POINTER];
      return scalar.kind === "pointer" ? loaded<AbstractPointer>(memory, pointer, scalar, false, context) : undefined;
    },
  }),
);
