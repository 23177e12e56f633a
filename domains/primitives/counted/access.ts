/** Primitives that allocate, read and write the objects of a counted heap. They take their arguments in any order. */
import type { AbstractContext, AbstractInteger, ConcreteContext, Primitive, Signature } from "../../../lib/mod.ts";
import { nearestPoint, promising, type Variant } from "../../../lib/mod.ts";
import { EMPTY, forEach, get, set, type Vector } from "../../../lib/values/vector.ts";
import { type Address, addressOf, has, membersOf, setOf } from "../closures_addresses.ts";
import { type AbstractEnvironment, Environments } from "../closures_environments.ts";
import { decided, isLike, Parameters, readyMade, truthResult } from "../fitting.ts";
import { integers } from "../integers.ts";
import type { References } from "../references.ts";
import { type AbstractHeap, type AbstractObject, Heaps, objectAt } from "./heaps.ts";
import { type Heap, newHeap, Pointer, restore, written } from "./objects.ts";
import { mostApart, overflowAddress, Pointers } from "./pointers.ts";

/** A run that makes a longer array is out of budget. */
const LONGEST = 2 ** 25;
/** What it costs to use one object, in units of the budget. */
const OBJECT_COST = 6;

/** The promises of a primitive that has no result for a member that is not there, and cannot tell when that may be. */
function partial(sides: Primitive): Primitive {
  return promising({ onPath: true, neverFails: true }, sides);
}

/** A value as a single cell holds it, and as a read gives it: with a symbol for each integer. */
function held({ members }: Heaps, value: unknown, { path }: AbstractContext): unknown {
  return path === undefined ? value : members.adopt(members.withoutClaims(value), path, true);
}

/** The heap with more objects at an address. `cell` is what they hold, if they are cells. */
export function withObjects(type: Heaps, heap: AbstractHeap, added: AbstractObject, cell: unknown): AbstractHeap {
  const { address } = added, { index } = address, { members } = type;
  const old = get(heap.objects!, index);
  const detached = (value: unknown): unknown => value && members.detach(value);
  const object = old === undefined ? added : type.merged(old.isMany ? old : { ...old, isMany: true }, added);
  const content = old === undefined ? cell : type.mergedMember(detached(get(heap.cells!, index)), detached(cell));
  return {
    ...heap,
    objects: set(heap.objects!, index, object),
    cells: set(heap.cells!, index, content),
    fresh: set(heap.fresh, index, address),
    written: set(heap.written, index, address),
  };
}

/** `() -> heap`: the heap with no object. */
export function emptyHeap(signature: Signature): Primitive {
  const type = signature.baseType(signature.result);
  if (!(type instanceof Heaps) || signature.parameters.length > 0) {
    return signature.misfit("no argument, and a heap as its result");
  }
  function abstract(): AbstractHeap {
    if (signature.settings.heap === "global") {
      signature.settings.note("one heap stands for the whole run, so each object holds all that is ever written to it");
    }
    return (type as Heaps).empty;
  }
  return readyMade({ concrete: newHeap, abstract });
}

function allocation(signature: Signature, kind: "cell" | "record" | "array"): Primitive {
  const expected = { cell: "a value", record: "its fields", array: "a length and a value" }[kind];
  const given = new Parameters(signature, `a part of the program, a heap, perhaps an environment, and ${expected}`);
  const [heapAt, type] = given.typed(Heaps);
  const valuesAt: number[] = [];
  for (let at; (at = given.last((sort) => sort === type.contents)) >= 0;) valuesAt.unshift(at);
  const integerAt = kind === "cell" ? -1 : given.last((sort) => isLike(signature, sort, integers));
  const environmentAt = given.last((sort) => signature.baseType(sort) instanceof Environments);
  const pointAt = given.required((sort) => sort.kind === "variant");
  const contextAt = given.end(kind === "record" || (valuesAt.length === 1 && (kind === "cell" || integerAt >= 0)));
  const [first, second, third] = signature.result.items;
  if (!(first && signature.baseType(first) instanceof Pointers) || second !== signature.parameters[heapAt] || third) {
    signature.misfit("a pointer and the heap as its result");
  }
  const most = mostApart(signature.settings);
  const pointOf = (args: readonly unknown[]): number => Math.max(nearestPoint(args[pointAt] as Variant), 0);

  function concrete(...args: unknown[]): unknown {
    const length = args[integerAt] as number, context = args[contextAt] as ConcreteContext;
    if (kind === "array" && length < 0) return context.stuck(`an array cannot have the length ${length}`);
    if (kind === "array" && length > LONGEST) return context.giveUp();
    const members = kind === "array" ? new Array(length).fill(args[valuesAt[0]]) : valuesAt.map((at) => args[at]);
    return [new Pointer(pointOf(args), members, kind === "cell"), args[heapAt]];
  }

  function abstract(...args: unknown[]): unknown {
    const heap = args[heapAt] as AbstractHeap, context = args[contextAt] as AbstractContext;
    const { low, high } = (args[integerAt] as AbstractInteger | undefined)?.bounds ?? { low: 0, high: 0 };
    if (kind === "array" && high < 0) return undefined;
    if (kind === "array" && low < 0) context.mayBeStuck?.();
    const { calls } = args[environmentAt] as AbstractEnvironment | undefined ?? context.site();
    const address = kind === "record" && !(low === high && low >= 0 && low < most)
      ? overflowAddress(context.program, pointOf(args), calls)
      : addressOf(context.program, pointOf(args), calls, kind === "record" ? `${low}` : kind);
    const values = valuesAt.map((at) => type.members.detach(args[at]));
    const members = kind === "array" ? new Array(Math.min(Number(high), most + 1)).fill(values[0]) : values;
    signature.settings.work(OBJECT_COST);
    if (type.global) context.grow(type.global, address.index, objectAt(address, true, members));
    if (type.global || heap.objects === undefined) return [setOf(address), heap];
    const cell = kind === "cell" ? held(type, args[valuesAt[0]], context) : undefined;
    if (kind === "cell" && cell === undefined) return undefined;
    return [setOf(address), withObjects(type, heap, objectAt(address, false, cell ? [] : members), cell)];
  }

  return promising({ needsSite: environmentAt < 0 }, readyMade({ concrete, abstract }));
}

/**
 * `(point, env, value, heap) -> (pointer, heap)`: a new cell. The point and the call string of the environment name its
 * address. Without an environment, the call string is the solver's.
 */
export function newCell(signature: Signature): Primitive {
  return allocation(signature, "cell");
}

/** The same, for a record with any number of fields. An integer may number the records that one place makes at once. */
export function newRecord(signature: Signature): Primitive {
  return allocation(signature, "record");
}

/** The same, for an array, from its length and the value that fills it. */
export function newArray(signature: Signature): Primitive {
  return allocation(signature, "array");
}

/** The arguments that name a member: a heap, a pointer and, unless it points to a cell, an index. */
class Access {
  readonly type: Heaps;
  readonly heapAt: number;
  readonly pointerAt: number;
  readonly indexAt: number;
  readonly valueAt: number;
  readonly contextAt: number;
  readonly most: number;
  readonly #work: (units: number) => void;

  constructor(signature: Signature, writes: boolean) {
    const given = new Parameters(signature, `a heap, a pointer, perhaps an index${writes ? ", and a value" : ""}`);
    [this.heapAt, this.type] = given.typed(Heaps);
    [this.pointerAt] = given.typed(Pointers);
    this.valueAt = writes ? given.last((sort) => sort === this.type.contents) : -1;
    this.indexAt = given.last((sort) => isLike(signature, sort, integers));
    this.contextAt = given.end(!writes || this.valueAt >= 0);
    this.most = mostApart(signature.settings);
    this.#work = signature.settings.work;
  }

  /** The concrete member's place in its object; `undefined` if it has none. */
  index(args: readonly unknown[]): number | undefined {
    const { members, isCell } = args[this.pointerAt] as Pointer;
    const index = this.indexAt < 0 ? 0 : args[this.indexAt] as number;
    if (isCell === this.indexAt < 0 && index >= 0 && index < members.length) return index;
    return (args[this.contextAt] as ConcreteContext).stuck("the object has no such member");
  }

  /** The first and the last place that the member may have among the abstract members. */
  places(args: readonly unknown[]): [first: number, last: number] {
    const { low, high } = (args[this.indexAt] as AbstractInteger | undefined)?.bounds ?? { low: 0, high: 0 };
    return [Math.min(Math.max(Number(low), 0), this.most), Math.min(Number(high), this.most)];
  }

  /** The objects that the pointer may point to; `undefined` if it or the heap is ⊤. */
  targets(args: readonly unknown[]): AbstractObject[] | undefined {
    const { objects } = args[this.heapAt] as AbstractHeap, pointer = args[this.pointerAt] as References;
    if (objects === undefined || pointer === "any") return undefined;
    const { global } = this.type, context = args[this.contextAt] as AbstractContext;
    const targets: AbstractObject[] = [];
    forEach(pointer, (_, index) => {
      const object = global ? context.read(global, index) : get(objects, index);
      if (object !== undefined) targets.push(object);
    });
    this.#work(OBJECT_COST * (1 + targets.length));
    return targets;
  }
}

/** `(pointer, heap) -> value` reads a cell. With an integer it reads a field or an element, and fails if there is none. */
export function load(signature: Signature): Primitive {
  const access = new Access(signature, false);
  const { type, heapAt, pointerAt, contextAt } = access;
  if (signature.result !== type.contents) signature.misfit("the values that the heap holds as its result");
  return partial({
    concrete(...args: unknown[]): unknown {
      const index = access.index(args);
      restore(args[heapAt] as Heap);
      return index === undefined ? undefined : (args[pointerAt] as Pointer).members[index];
    },
    abstract(...args: unknown[]): unknown {
      const context = args[contextAt] as AbstractContext;
      const targets = access.targets(args);
      if (targets === undefined) return held(type, type.members.top, context);
      const [first, last] = access.places(args);
      let found: unknown;
      for (const { address, isMany, members } of targets) {
        const cell = access.indexAt < 0 ? get((args[heapAt] as AbstractHeap).cells!, address.index) : undefined;
        if (cell !== undefined && targets.length === 1 && !isMany) return cell;
        if (cell !== undefined) found = type.mergedMember(found, type.members.detach(cell));
        for (let i = first; i <= last && i < members.length; i++) found = type.mergedMember(found, members[i]);
      }
      return found && held(type, found, context);
    },
  });
}

/** `(pointer, value, heap) -> heap`, with an index as `load`. It is strong if there is just one such member. */
export function update(signature: Signature): Primitive {
  const access = new Access(signature, true);
  const { type, heapAt, pointerAt, valueAt, contextAt } = access;
  if (signature.result !== signature.parameters[heapAt]) signature.misfit("the heap as its result");
  return partial({
    concrete(...args: unknown[]): unknown {
      const index = access.index(args);
      return index === undefined
        ? index
        : written(args[heapAt] as Heap, args[pointerAt] as Pointer, index, args[valueAt]);
    },
    abstract(...args: unknown[]): unknown {
      const heap = args[heapAt] as AbstractHeap, context = args[contextAt] as AbstractContext;
      const targets = access.targets(args);
      if (targets === undefined) return type.top;
      if (targets.length === 0) return undefined;
      const [first, last] = access.places(args);
      const isStrong = targets.length === 1 && !targets[0].isMany && first === last && last < access.most;
      const value = type.members.detach(args[valueAt]);
      const changed = (member: unknown, i: number): unknown =>
        i < first || i > last ? member : isStrong ? value : type.mergedMember(member, value);
      let { objects = EMPTY, cells = EMPTY, written } = heap;
      for (const { address, isMany, members } of targets) {
        const { index } = address;
        if (type.global) {
          context.grow(type.global, index, objectAt(address, true, members.map(changed)));
          continue;
        }
        written = set(written, index, address);
        const old = get(cells, index);
        if (access.indexAt >= 0) objects = set(objects, index, objectAt(address, isMany, members.map(changed)));
        else if (!isStrong) {
          const joined = type.mergedMember(old && type.members.detach(old), value);
          cells = set(cells, index, isMany ? joined : held(type, joined, context));
        } else if (get(cells = set(cells, index, held(type, args[valueAt], context)), index) === undefined) return;
      }
      return type.global ? heap : { ...heap, objects, cells, written };
    },
  });
}

/** `(pointer, pointer, heap) ->` truth: whether they point to the same object. */
export function samePointer(signature: Signature): Primitive {
  const given = new Parameters(signature, "two pointers and a heap");
  const [[leftAt], [rightAt], [heapAt, type]] = [given.typed(Pointers), given.typed(Pointers), given.typed(Heaps)];
  const contextAt = given.end();
  const result = truthResult(signature);
  return readyMade({
    concrete: (...args: unknown[]) => result.concrete(args[leftAt] === args[rightAt]),
    abstract(...args: unknown[]): unknown {
      const [a, b] = [args[leftAt], args[rightAt]] as References[], context = args[contextAt] as AbstractContext;
      if (a === "any" || b === "any") return decided(result, true, true, context);
      const objects = type.global ? undefined : (args[heapAt] as AbstractHeap).objects;
      const present = (pointer: Vector<Address>): Address[] =>
        membersOf(pointer).filter(({ index }) => objects === undefined || get(objects, index));
      const [left, right] = [present(a), present(b)];
      const mayHold = left.some((address) => has(b, address));
      const isOne = left.length === 1 && right.length === 1 && objects && !get(objects, left[0].index)!.isMany;
      return decided(result, mayHold, !(mayHold && isOne), context);
    },
  });
}
