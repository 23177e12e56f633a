/** C's store. Beside integers, its variables hold floats as their ranks, pointers, and in one hidden variable the memory. */
import type {
  AbstractContext,
  Container,
  ContainerLattice,
  Description,
  Integer,
  Limits,
  Name,
} from "../../lib/mod.ts";
import {
  EMPTY_STORE,
  onPath,
  primitive,
  type Program,
  type Random,
  type Resolver,
  type ValueItem,
} from "../../lib/mod.ts";
import { compareTexts, describeState } from "../numeric/mod.ts";
import {
  AbstractInteger,
  AbstractStore,
  ANY_TOKEN,
  names,
  stateOf,
  type Store,
  Stores,
  vector,
} from "../primitives/core.ts";
import * as memory from "../primitives/memory/mod.ts";
import { AbstractMemory, AbstractPointer, memories, pointers } from "../primitives/memory/mod.ts";
import { showRank, showRanks } from "../primitives/ranks.ts";
import type { Callable, Variable } from "./host_values.ts";

type Cells = vector.Vector<unknown>;

/** The variable that holds the program's exit status. */
export function statusOf(program: Program): Name | undefined {
  return (program.unfold(0)[1] as Callable).result;
}

/** The exit status of a run that ends with this store. It is 0 if `main` gives none. */
export function exitOf(store: unknown, program: Program): number {
  const status = statusOf(program), value = status && vector.get(store as Store, status.index);
  return value === undefined || (status as Variable).holds !== undefined ? 0 : Number(value);
}

/** The variables that hold no integer. */
function othersOf({ names }: Program): readonly Variable[] {
  return names.filter(({ holds }: Variable) => holds !== undefined);
}

function memoryVariable(program: Program): number {
  return program.derive(othersOf).find(({ holds }) => holds === "memory")?.index ?? program.names.length;
}

/** The index of the variable that holds the memory. */
export function memoryIndex(program: Program): number {
  return program.derive(memoryVariable);
}

/** The cells without some variables. */
export function without<T>(cells: vector.Vector<T>, names: readonly Name[]): vector.Vector<T> {
  return names.reduce((rest, { index }) => vector.set(rest, index, undefined), cells);
}

/** The cells that hold integers and ranks, and the others. */
function parted(cells: Cells): [Cells, Cells] {
  let [numbers, others]: Cells[] = [cells, vector.EMPTY];
  vector.forEach(cells, (cell, index) => {
    if (typeof cell !== "object" || cell instanceof AbstractInteger) return;
    [numbers, others] = [vector.set(numbers, index, undefined), vector.set(others, index, cell)];
  });
  return [numbers, others];
}

function typeOf(cell: unknown): typeof memories & typeof pointers {
  return (cell instanceof AbstractMemory ? memories : pointers) as typeof memories & typeof pointers;
}

/** The type `store`. Its superclass deals with the integers. */
export class CStores extends Stores {
  override readonly container: Container<AbstractStore>;

  constructor(resolver: Resolver) {
    super(resolver);
    this.container = {
      cells: ({ cells }) => cells,
      withCells: ({ bound }, cells) => this.of(cells, bound),
      sortOf: (cell) => resolver.sort(cell instanceof AbstractMemory ? "memory" : "pointer"),
    };
  }

  override leq(a: AbstractStore, b: AbstractStore): boolean {
    const [[numbers, others], [bounds, otherBounds]] = [this.#parted(a), this.#parted(b)];
    const isWithin = (x: unknown, y: unknown): boolean => !x || (!!y && typeOf(x).leq(x as never, y as never));
    return super.leq(numbers, bounds) &&
      (b.cells === undefined || vector.everyDifference(others, otherBounds, isWithin));
  }

  override join(a: AbstractStore, b: AbstractStore): AbstractStore {
    return this.#merged(a, b, (x, y) => super.join(x, y), (x, y) => typeOf(x).join(x, y));
  }

  override widen(previous: AbstractStore, next: AbstractStore, limits: Limits = {}): AbstractStore {
    return this.#merged(previous, next, (x, y) => super.widen(x, y, limits), (x, y) => typeOf(x).widen(x, y, limits));
  }

  override detach(store: AbstractStore): AbstractStore {
    return this.#merged(store, this.empty, (numbers) => super.detach(numbers), (cell) => cell);
  }

  override abstract(store: Store, context: AbstractContext): AbstractStore {
    return parted(store)[1] === vector.EMPTY ? super.abstract(store, context) : this.top;
  }

  override contains(abstract: AbstractStore, store: Store, context: AbstractContext): boolean {
    const [[bounds, cells], [numbers, others]] = [this.#parted(abstract), parted(store)];
    const objects = vector.get(store, memoryIndex(context.program)) as memory.Memory | undefined;
    const isIn = (value: unknown, _: unknown, index: number): boolean => {
      const cell = vector.get(cells, index);
      if (cell instanceof AbstractPointer) return memory.hasPointer(cell, value as memory.Pointer, objects);
      return cell instanceof AbstractMemory && memories.contains(cell, value as memory.Memory, context);
    };
    return super.contains(bounds, numbers, context) &&
      (abstract.cells === undefined || vector.everyDifference(others, vector.EMPTY, isIn));
  }

  override generate(random: Random, program: Program): Store {
    return without(super.generate(random, program), program.derive(othersOf));
  }

  /** A run's last store also shows the exit status. */
  override show(store: Store, program: Program): string {
    const others = program.derive(othersOf),
      status = vector.get(store, statusOf(program)?.index ?? program.names.length);
    const texts = this.#visible(store, program).map(([{ text, holds }, value]) => {
      return `${text} = ${
        typeof holds === "number" ? showRank(value as Integer, holds) : pointers.show(value as memory.Pointer, program)
      }`;
    });
    const objects = vector.get(store, memoryIndex(program)) as memory.Memory | undefined;
    const all = [super.show(without(store, others), program), ...texts, objects ? memories.show(objects, program) : ""];
    const text = all.filter((each) => each !== "" && each !== EMPTY_STORE).join(", ") || EMPTY_STORE;
    return text + (status === undefined ? "" : `; exit status ${status}`);
  }

  override valuation(store: Store, program: Program): ReadonlyMap<string, Integer> {
    return super.valuation(without(store, program.derive(othersOf)), program);
  }

  /** The integer fields of objects are described as variables are, so `s.len ≤ n` can be said. */
  override describe(store: AbstractStore, program: Program): Description {
    const others = program.derive(othersOf), { cells } = store;
    if (others.length === 0 || cells === vector.EMPTY) return super.describe(store, program);
    if (cells === undefined) return { reachable: true, text: "⊤" };
    const integers: [Name, AbstractInteger][] = [];
    const variables: [string, AbstractInteger][] = [];
    vector.forEach(without(cells, others), (cell, index) => {
      const name = program.nameAt(index)!;
      if (!name.hidden) variables.push([name.text, cell as AbstractInteger]);
      if (!name.hidden && (program.shown?.includes(name) ?? true)) integers.push([name, cell as AbstractInteger]);
    });
    const visible = this.#visible(cells, program);
    const texts = visible.map(([{ text, holds }, value]) =>
      typeof holds === "number"
        ? `${text} ${showRanks((value as AbstractInteger).bounds, holds)}`
        : `${text} → ${memory.pointerText(value as AbstractPointer)}`
    );
    const objects = vector.get(cells, memoryIndex(program)) as AbstractMemory | undefined;
    texts.push(
      ...objects === undefined ? [] : memory.describeMemory(objects, {
        variables,
        pointers: visible.flatMap(([{ text }, value]) =>
          value instanceof AbstractPointer ? [[text, value] as const] : []
        ),
        wants: (name) => program.isShown(name),
        add(text, value, range) {
          const index = program.names.length + integers.length;
          if (!integers.some(([name]) => name.text === text)) integers.push([{ index, text, range }, value]);
        },
      }),
    );
    const state = stateOf(this.domain, integers.map(([{ index }, value]) => [index, value]));
    const numbers = describeState(this.domain, state, integers.map(([name]) => name));
    if (texts.length === 0 || !numbers.reachable) return numbers;
    const first = (numbers.relations?.length ?? 0) > 1 ? `(${numbers.text})` : numbers.text;
    return { ...numbers, text: [...first === "⊤" ? [] : [first], ...texts].join(", ") };
  }

  /** The floats and the pointers that reports show, in order. */
  #visible(cells: Cells, program: Program): [Variable, unknown][] {
    return program.derive(othersOf)
      .filter((name) =>
        !name.hidden && vector.get(cells, name.index) !== undefined && (program.shown?.includes(name) ?? true)
      )
      .sort((a, b) => compareTexts(a.text, b.text))
      .map((name) => [name, vector.get(cells, name.index)]);
  }

  #parted(store: AbstractStore): [AbstractStore, Cells] {
    const [numbers, others] = store.cells === undefined ? [undefined, vector.EMPTY] : parted(store.cells);
    return [others === vector.EMPTY ? store : new AbstractStore(this.domain, numbers, store.flat, store.bound), others];
  }

  /** Merges the integers and the other cells apart. The result shares no symbol with either store. */
  #merged(
    a: AbstractStore,
    b: AbstractStore,
    numbers: (a: AbstractStore, b: AbstractStore) => AbstractStore,
    others: (a: never, b: never) => unknown,
  ): AbstractStore {
    const [[left, leftCells], [right, rightCells]] = [this.#parted(a), this.#parted(b)];
    const merged = numbers(left, right);
    if (merged.cells === undefined || (leftCells === vector.EMPTY && rightCells === vector.EMPTY)) return merged;
    const detached = (cells: Cells): Cells =>
      vector.combine<unknown>(
        cells,
        vector.EMPTY,
        (cell) => typeOf(cell).compound!.mapIntegers(cell as never, (each) => each.detached()),
      );
    const rest = vector.combine<unknown>(
      detached(leftCells),
      detached(rightCells),
      (x, y) => x && y ? others(x as never, y as never) : x ?? y,
    );
    return new AbstractStore(
      this.domain,
      vector.combine(merged.cells, rest, (x, y) => x ?? y),
      merged.flat,
      merged.bound,
    );
  }
}

/** The value of a pointer variable. */
export const readPointer: ValueItem = primitive(
  [names, Stores],
  pointers,
  onPath({
    concrete: ({ index, text }, store, context) =>
      vector.get(store, index) as memory.Pointer ?? context.stuck(`\`${text}\` is read before it is set`),
    abstract: (name, { cells }) =>
      name === ANY_TOKEN || cells === undefined
        ? pointers.top
        : vector.get(cells, name.index) as AbstractPointer ?? pointers.top,
  }),
);

/** The store with a pointer in a variable. */
export const writePointer: ValueItem = primitive([names, Stores, pointers], Stores, ({ lattice, result }) => {
  const stores = lattice(result) as ContainerLattice;
  return onPath({
    concrete: ({ index }, store, pointer) => vector.set(store, index, pointer),
    abstract: (name, store, pointer, { path }) =>
      (name === ANY_TOKEN
        ? stores.top
        : stores.write(store, name.index, memory.heldPointer(pointer, path!), path)) as AbstractStore,
  });
});

/** The memory of a store. Until a first object is made, it is empty. */
export const memoryOf: ValueItem = primitive(
  [Stores],
  memories,
  onPath({
    concrete: (store, { program }) => vector.get(store, memoryIndex(program)) as memory.Memory ?? memories.initial,
    abstract: ({ cells }, { program }) =>
      cells === undefined
        ? memories.top
        : vector.get(cells, memoryIndex(program)) as AbstractMemory ?? new AbstractMemory(vector.EMPTY),
  }),
);

/** The store with another memory. */
export const withMemory: ValueItem = primitive([Stores, memories], Stores, ({ lattice, result }) => {
  const stores = lattice(result) as ContainerLattice;
  return onPath({
    concrete: (store, objects, { program }) => vector.set(store, memoryIndex(program), objects),
    abstract(store, objects, { program, path }) {
      const index = memoryIndex(program);
      return store.cells && vector.get(store.cells, index) === objects
        ? store
        : stores.write(store, index, objects, path) as AbstractStore;
    },
  });
});

/** Ends the automatic object that a variable points to, and the variable. Every pointer to the object is in the store. */
export const release: ValueItem = primitive([names, Stores], Stores, ({ baseType, result }) => {
  const stores = baseType(result) as Stores;
  return onPath({
    concrete({ index }, store, { program }) {
      const at = memoryIndex(program), pointer = vector.get(store, index) as memory.Pointer;
      const objects = memory.withObject(vector.get(store, at) as memory.Memory, pointer, undefined);
      return vector.set(vector.set(store, index, undefined), at, objects);
    },
    abstract(name, { cells }, { program, path }) {
      if (name === ANY_TOKEN || cells === undefined) return stores.top;
      const at = memoryIndex(program), pointer = vector.get(cells, name.index) as AbstractPointer;
      const { memory: objects, update } = memory.ended(vector.get(cells, at) as AbstractMemory, pointer, path!);
      let rest = vector.set(vector.set(cells, name.index, undefined), at, objects);
      vector.forEach(
        rest,
        (cell, index) => cell instanceof AbstractPointer && (rest = vector.set(rest, index, update(cell))),
      );
      return stores.of(rest);
    },
  });
});

/** The same store. An analysis takes what the round of a loop has learnt of the members of arrays to hold of a stretch. */
export const generalise: ValueItem = primitive([Stores], Stores, ({ lattice, result }) => {
  const stores = lattice(result) as ContainerLattice;
  return onPath({
    concrete: (store) => store,
    abstract(store, { program, path }) {
      const index = memoryIndex(program), objects = store.cells && vector.get(store.cells, index) as AbstractMemory;
      const variables = (): memory.Variables => {
        const found = new Map<number, AbstractInteger>();
        vector.forEach(
          store.cells!,
          (cell, at) => cell instanceof AbstractInteger && !program.nameAt(at)?.hidden && found.set(at, cell),
        );
        return found;
      };
      const after = objects && memory.generalised(objects, variables, path!);
      return after === objects ? store : stores.write(store, index, after, path) as AbstractStore;
    },
  });
});
