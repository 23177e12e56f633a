/** Primitives on heaps. They take their arguments in any order. */
import type { AbstractContext, ConcreteContext, Integer, Primitive, Signature, Variant } from "../../lib/mod.ts";
import { AbstractInteger, nearestPoint, promising } from "../../lib/mod.ts";
import { EMPTY, get, set } from "../../lib/values/vector.ts";
import { combine } from "./arithmetic.ts";
import { Cells, common, type Group, labelOf, type Labels, labelsOf, OTHER } from "./cells.ts";
import { isLike, Parameters, readyMade } from "./fitting.ts";
import { type AbstractHeap, CONTENT, type Heap, type HeapObject, Heaps, indexLabel, LENGTH } from "./heaps.ts";
import { integers } from "./integers.ts";
import { type AbstractLocation, Location, Locations } from "./locations.ts";

/** An array up to this length has a cell for each element. */
const SHORT = 16;
/** A run that makes a longer array is out of budget. */
const LONGEST = 2 ** 30;
const ONE = AbstractInteger.of(1);

/** The objects of one site and one age that an address may be. */
interface Target {
  readonly group: Group;
  /** Its place among the heap's shapes. */
  readonly at: number;
}

/** Bounds on `a - b`. */
function difference(a: AbstractInteger, b: AbstractInteger): { low: Integer; high: Integer } {
  return a.dimension >= 0 && a === b ? { low: 0, high: 0 } : (combine("-", a, b) ?? integers.top).bounds;
}

function targetsOf({ sites }: Heaps, { cells, shapes }: AbstractHeap, { serials }: AbstractLocation): Target[] {
  return sites.all.flatMap(({ index, count, ages }) => {
    const serial = serials === undefined ? integers.top : get(serials, index) as AbstractInteger | undefined;
    const latest = serial && get(cells!, count) as AbstractInteger | undefined;
    if (serial === undefined || latest === undefined) return [];
    const { low, high } = difference(latest, serial);
    const may = [low <= 0 && high >= 0, high > 0];
    return ages.map((group, age) => ({ group, at: 2 * index + age })).filter(({ at }) =>
      may[at & 1] && get(shapes!, at)
    );
  });
}

/** The heap with these cells, once the symbols that only its old cells held are dropped. */
function finished(signature: Signature, heapAt: number, heap: AbstractHeap, { path }: AbstractContext): AbstractHeap {
  path?.collect(signature.lattice(signature.parameters[heapAt]).symbols(heap));
  return heap;
}

function allocation(signature: Signature, isArray: boolean): Primitive {
  const given = new Parameters(signature, `a heap, ${isArray ? "a length and a value" : "and perhaps a value"}`);
  const [heapAt, type] = given.typed(Heaps);
  const valueAt = given.last((sort) => sort === type.contents);
  const lengthAt = isArray ? given.required((sort) => isLike(signature, sort, integers)) : -1;
  const pointAt = given.last(({ kind }) => kind === "variant");
  const contextAt = given.end(!isArray || valueAt >= 0);
  const { items } = signature.result;
  const heapFirst = items[0] === signature.parameters[heapAt];
  const fits = items.length === 2 && items.includes(signature.parameters[heapAt]) &&
    signature.baseType(items[heapFirst ? 1 : 0]) instanceof Locations;
  if (!fits) signature.misfit("an address and the heap as its result");
  const pair = (location: unknown, heap: unknown): unknown[] => heapFirst ? [heap, location] : [location, heap];
  const pointOf = (args: readonly unknown[]): number | undefined =>
    pointAt < 0 ? undefined : nearestPoint(args[pointAt] as Variant);

  function concrete(...args: unknown[]): unknown {
    const { objects, size } = args[heapAt] as Heap;
    const length = args[lengthAt] as number;
    const context = args[contextAt] as ConcreteContext;
    if (length < 0) return context.stuck(`an array cannot have the length ${length}`);
    if (length > LONGEST) return context.giveUp();
    const location = new Location(size, pointOf(args));
    const object: HeapObject = isArray
      ? { location, fields: new Map(), array: { length, items: EMPTY, fill: args[valueAt] } }
      : { location, fields: new Map(valueAt < 0 ? [] : [[CONTENT, args[valueAt]]]) };
    return pair(location, { objects: set(objects, size, object), size: size + 1 });
  }

  function abstract(...args: unknown[]): unknown {
    const heap = args[heapAt] as AbstractHeap;
    const context = args[contextAt] as AbstractContext;
    const length = args[lengthAt] as AbstractInteger | undefined;
    const { low, high } = length?.bounds ?? { low: 0, high: 0 };
    if (high < 0) return undefined;
    if (low < 0) context.mayBeStuck?.();
    if (heap.cells === undefined || heap.shapes === undefined) return pair({ serials: undefined }, heap);
    const here = context.site();
    const { index, count, ages: [latest, older] } = type.sites.at({ ...here, point: pointOf(args) ?? here.point });
    const table = new Cells(heap.cells, type.members, context.path);
    let { shapes } = heap;

    // The latest object joins the older ones.
    const aged = get(shapes, 2 * index);
    if (aged !== undefined) shapes = set(shapes, 2 * index + 1, common(aged, get(shapes, 2 * index + 1) ?? aged));
    for (const [label, key] of latest.keys) {
      const member = get(table.cells, key);
      if (member !== undefined) table.add(older.key(label), member);
      table.replace(key, undefined);
    }

    const earlier = get(table.cells, count) as AbstractInteger | undefined;
    table.replace(count, earlier === undefined ? ONE : combine("+", earlier, ONE));
    const elements = low === high && high <= SHORT
      ? Array.from({ length: Number(high) }, (_, i) => indexLabel(i))
      : [OTHER];
    const labels = isArray ? elements : valueAt < 0 ? [] : [CONTENT];
    for (const label of labels) table.replace(latest.key(label), args[valueAt]);
    if (isArray) table.replace(latest.key(LENGTH), length);
    shapes = set(shapes, 2 * index, new Set(isArray ? [LENGTH] : labels));
    const location: AbstractLocation = { serials: set(EMPTY, index, get(table.cells, count)) };
    return pair(location, finished(signature, heapAt, { cells: table.cells, shapes }, context));
  }

  return promising({ needsSite: true }, readyMade({ concrete, abstract }));
}

/**
 * `(heap, value) -> (address, heap)`: a new cell. Without the value it is a record with no field yet. Objects are named
 * by the program point under evaluation, or by one that is given as a further argument.
 */
export function allocate(signature: Signature): Primitive {
  return allocation(signature, false);
}

/** `(heap, int, value) -> (address, heap)`: a new array of that length, filled with the value. */
export function newArray(signature: Signature): Primitive {
  return allocation(signature, true);
}

/** The arguments that name a member of an object: a heap, an address, and perhaps a field or an index. */
class Access {
  readonly type: Heaps;
  readonly heapAt: number;
  readonly valueAt: number;
  readonly contextAt: number;
  readonly isIndex: boolean;
  readonly #signature: Signature;
  readonly #locationAt: number;
  readonly #keyAt: number;

  constructor(signature: Signature, writes: boolean) {
    const given = new Parameters(
      signature,
      `a heap, an address, perhaps a field or an index${writes ? ", and a value" : ""}`,
    );
    this.#signature = signature;
    [this.heapAt, this.type] = given.typed(Heaps);
    [this.#locationAt] = given.typed(Locations);
    this.valueAt = writes ? given.last((sort) => sort === this.type.contents) : -1;
    this.#keyAt = given.last(() => true);
    this.contextAt = given.end(!writes || this.valueAt >= 0);
    this.isIndex = this.#keyAt >= 0 && isLike(signature, signature.parameters[this.#keyAt], integers);
  }

  /** The concrete object, and the member's label or index; `undefined` if there is no such place. */
  place(args: readonly unknown[]): [HeapObject, string | number] | undefined {
    const location = args[this.#locationAt] as Location;
    const object = get((args[this.heapAt] as Heap).objects, location.index);
    const context = args[this.contextAt] as ConcreteContext;
    const key = args[this.#keyAt];
    if (object?.location !== location) return context.stuck(`@${location.index} is not an address of this heap`);
    if (this.#keyAt < 0) return [object, CONTENT];
    if (!this.isIndex) {
      return [object, labelOf(this.#signature, this.#signature.parameters[this.#keyAt], key, context.program)];
    }
    if (typeof key === "number" && key >= 0 && key < (object.array?.length ?? 0)) return [object, key];
    return context.stuck(`@${location.index} has no element ${key}`);
  }

  /** The abstract objects, and the member's labels; `undefined` if the heap is ⊤. */
  targets(args: readonly unknown[]): { table: Cells; targets: Target[]; labels: Labels } | undefined {
    const heap = args[this.heapAt] as AbstractHeap;
    const location = args[this.#locationAt] as AbstractLocation;
    const context = args[this.contextAt] as AbstractContext;
    if (heap.cells === undefined || location.serials === undefined) context.mayBeStuck?.();
    if (heap.cells === undefined) return undefined;
    if (context.mayBeStuck) {
      context.assumes(context.program.nodes[0], "progress", "an address is used only with heaps that have its object");
    }
    const table = new Cells(heap.cells, this.type.members, context.path);
    const targets = targetsOf(this.type, heap, location);
    const key = args[this.#keyAt];
    if (this.#keyAt < 0) return { table, targets, labels: [CONTENT] };
    if (!this.isIndex) {
      return {
        table,
        targets,
        labels: labelsOf(this.#signature, this.#signature.parameters[this.#keyAt], key, context.program),
      };
    }
    const { low, high } = (key as AbstractInteger).bounds;
    const lengthOf = ({ group }: Target): AbstractInteger | undefined =>
      get(table.cells, group.key(LENGTH)) as AbstractInteger | undefined;
    const isWithin = (target: Target): boolean =>
      low >= 0 && get(heap.shapes!, target.at)!.has(LENGTH) &&
      difference(lengthOf(target)!, key as AbstractInteger).low > 0;
    if (context.mayBeStuck && !targets.every(isWithin)) context.mayBeStuck();
    const exists = (i: number): boolean => i <= high && targets.some((each) => (lengthOf(each)?.bounds.high ?? 0) > i);
    const short = Array.from({ length: SHORT }, (_, i) => i).filter((i) => low <= i && exists(i)).map(indexLabel);
    return { table, targets, labels: exists(SHORT) ? [...short, OTHER] : short };
  }
}

/** `(heap, address) -> value`. With a name it reads a field, and with an integer an element. It fails if there is none. */
export function load(signature: Signature): Primitive {
  const access = new Access(signature, false);
  const { type, heapAt, contextAt } = access;
  if (signature.result !== type.contents) signature.misfit("the values that the heap holds as its result");
  return readyMade({
    concrete(...args: unknown[]): unknown {
      const [object, key] = access.place(args) ?? [];
      if (object === undefined) return undefined;
      if (typeof key === "number") return get(object.array!.items, key) ?? object.array!.fill;
      const what = key === CONTENT ? "value" : `field \`${key!.slice(1)}\``;
      return object.fields.get(key!) ??
        (args[contextAt] as ConcreteContext).stuck(`@${object.location.index} has no ${what}`);
    },
    abstract(...args: unknown[]): unknown {
      const { mayBeStuck, path } = args[contextAt] as AbstractContext;
      const found = access.targets(args);
      if (found === undefined) return new Cells(EMPTY, type.members, path).held(type.members.top);
      const { table, targets, labels } = found;
      const has = ({ at }: Target): boolean | undefined =>
        labels?.every((label) => get((args[heapAt] as AbstractHeap).shapes!, at)!.has(label));
      if (mayBeStuck && !access.isIndex && !targets.every(has)) mayBeStuck();
      return table.read(targets.flatMap(({ group }) => group.holding(labels)));
    },
  });
}

/** `(heap, address, value) -> heap`, with a field or an index as `load`. It is strong if the object is surely the latest. */
export function update(signature: Signature): Primitive {
  const access = new Access(signature, true);
  const { heapAt, valueAt, contextAt } = access;
  if (signature.result !== signature.parameters[heapAt]) signature.misfit("the heap as its result");
  return readyMade({
    concrete(...args: unknown[]): unknown {
      const { objects, size } = args[heapAt] as Heap;
      const [object, key] = access.place(args) ?? [];
      if (object === undefined) return undefined;
      const written: HeapObject = typeof key === "number"
        ? { ...object, array: { ...object.array!, items: set(object.array!.items, key, args[valueAt]) } }
        : { ...object, fields: new Map(object.fields).set(key!, args[valueAt]) };
      return { objects: set(objects, object.location.index, written), size };
    },
    abstract(...args: unknown[]): unknown {
      const found = access.targets(args);
      if (found === undefined) return args[heapAt];
      const { table, targets, labels = [OTHER] } = found;
      if (targets.length === 0 || labels.length === 0) return undefined;
      let shapes = (args[heapAt] as AbstractHeap).shapes!;
      const [{ group, at }] = targets;
      const hasOther = (each: Group): boolean => get(table.cells, each.key(OTHER)) !== undefined;
      const isOne = targets.length === 1 && at % 2 === 0 && labels.length === 1 && labels[0] !== OTHER;
      const isStrong = isOne && !(access.isIndex && hasOther(group));
      if (isStrong) {
        table.replace(group.key(labels[0]), args[valueAt]);
        if (!access.isIndex) shapes = set(shapes, at, new Set(get(shapes, at)).add(labels[0]));
      }
      for (const { group } of isStrong ? [] : targets) {
        // A member may always be kept in `OTHER`, which spares a long array a cell for each of its first elements.
        for (const label of hasOther(group) ? [OTHER] : labels) table.add(group.key(label), args[valueAt]);
      }
      return finished(signature, heapAt, { cells: table.cells, shapes }, args[contextAt] as AbstractContext);
    },
  });
}

/** `(heap, address) -> int`: the length of an array. That of the latest one is related to other integers. */
export function arrayLength(signature: Signature): Primitive {
  const access = new Access(signature, false);
  const { heapAt, contextAt } = access;
  if (contextAt !== 2 || !isLike(signature, signature.result, integers)) {
    signature.misfit("a heap and an address, and an integer as its result");
  }
  return readyMade({
    concrete(...args: unknown[]): unknown {
      const [object] = access.place(args) ?? [];
      return object &&
        (object.array?.length ?? (args[contextAt] as ConcreteContext).stuck(`@${object.location.index} is no array`));
    },
    abstract(...args: unknown[]): unknown {
      const { mayBeStuck } = args[contextAt] as AbstractContext;
      const found = access.targets(args);
      if (found === undefined) return AbstractInteger.within({ low: 0, high: Infinity });
      const isArray = ({ at }: Target): boolean => get((args[heapAt] as AbstractHeap).shapes!, at)!.has(LENGTH);
      if (mayBeStuck && !found.targets.every(isArray)) mayBeStuck();
      return found.table.read(found.targets.map(({ group }) => group.key(LENGTH)));
    },
  });
}
