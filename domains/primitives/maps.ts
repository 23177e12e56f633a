/** Maps and sets, with keys of any type. A key that is one of a few constants has a cell of its own. */
import type { AbstractContext, BaseType, ConcreteContext, Container, Description, Lifted } from "../../lib/mod.ts";
import type { Numeric, Primitive, Program, Resolver, Settings, Signature, Sort, TypeItem } from "../../lib/mod.ts";
import { AbstractInteger, isUnit, UNIT, Variant } from "../../lib/mod.ts";
import { EMPTY, get, type Vector } from "../../lib/values/vector.ts";
import { Cells, common, Group, isSummary, labelOf, type Labels, labelsOf, OTHER } from "./cells.ts";
import { joinAll } from "./constants.ts";
import { contentsOf, decided, Parameters, readyMade, truthResult } from "./fitting.ts";
import { numeric } from "./numeric.ts";

/** A concrete map: each member by the label of its key. */
export type Table = ReadonlyMap<string, unknown>;

/** An abstract map. */
export interface AbstractTable {
  /** Absent for ⊤. */
  readonly cells: Vector<unknown> | undefined;
  /** The labels of the keys that it surely has. */
  readonly sure: ReadonlySet<string>;
}

/** What a set holds at each of its keys. */
const PRESENT = AbstractInteger.of(1);

/** The type of maps, and of sets. Its own order is that of the keys that are surely there. */
export class Maps implements BaseType<Table, AbstractTable> {
  /** Any map. */
  readonly top: AbstractTable = { cells: undefined, sure: new Set() };
  /** No key. */
  readonly initial: Table = new Map();
  /** That of the ready-made integers. */
  readonly numeric: (settings: Settings) => Numeric = numeric;
  /** The sort of the members. Absent for a set. */
  readonly contents: Sort | undefined;
  /** A cell for each label. */
  readonly container: Container<AbstractTable>;
  /** The keys of those cells. */
  readonly group: Group;
  readonly #resolver: Resolver;
  readonly #sort: Sort;

  /** Maps come from `maps` and `sets`. */
  constructor(resolver: Resolver, sort: Sort, contents: Sort | undefined) {
    let cells = 0;
    this.#resolver = resolver;
    this.#sort = sort;
    this.contents = contents;
    this.group = new Group(() => cells++);
    this.container = {
      members: contents,
      cells: ({ cells }) => cells,
      withCells: ({ sure }, cells) => ({ cells, sure }),
      isSummary: (_, key) => isSummary(key),
    };
  }

  /** The abstract members. */
  get members(): Lifted {
    return this.contents ? this.#resolver.lattice(this.contents) : this.#resolver.lattice(this.#sort).family.integers!;
  }

  /** `a` surely has each key that `b` surely has. */
  leq(a: AbstractTable, b: AbstractTable): boolean {
    return b.sure.isSubsetOf(a.sure);
  }

  /** The keys that both surely have. */
  join(a: AbstractTable, b: AbstractTable): AbstractTable {
    const sure = common(a.sure, b.sure);
    return sure === a.sure ? a : { cells: a.cells, sure };
  }

  /** The join. */
  widen(previous: AbstractTable, next: AbstractTable): AbstractTable {
    return this.join(previous, next);
  }

  /** A cell for each key. */
  abstract(map: Table, context: AbstractContext): AbstractTable {
    const table = new Cells(EMPTY, this.members, undefined);
    for (const [label, value] of map) table.replace(this.group.key(label), this.members.abstract(value, context));
    return { cells: table.cells, sure: new Set(map.keys()) };
  }

  /** Membership in γ. */
  contains({ cells, sure }: AbstractTable, map: Table, context: AbstractContext): boolean {
    const isIn = ([label, value]: [string, unknown]): boolean => {
      const member = new Cells(cells!, this.members, undefined).read(this.group.holding([label]));
      return member !== undefined && this.members.contains(member, value, context);
    };
    return sure.isSubsetOf(map) && (cells === undefined || [...map].every(isIn));
  }

  /** As `{a ↦ 1, b ↦ 2}`, or `{a, b}`. */
  show(map: Table, program: Program): string {
    const { contents } = this;
    const texts = [...map].map(([label, value]) =>
      label.slice(1) + (contents ? ` ↦ ${this.#resolver.show(contents, value, program)}` : "")
    );
    return `{${texts.sort().join(", ")}}`;
  }

  /** As `{a ↦ [1, 1], b? ↦ [0, 2]}`, where `b` may be absent, and `…` stands for any other key. */
  describe({ cells, sure }: AbstractTable, program: Program): Description {
    if (cells === undefined) return { reachable: true, text: "⊤" };
    const { contents } = this;
    const texts = [...this.group.keys].filter(([, key]) => get(cells, key) !== undefined).map(([label, key]) =>
      (label === OTHER ? "…" : label.slice(1) + (sure.has(label) ? "" : "?")) +
      (contents ? ` ↦ ${this.#resolver.describe(contents, get(cells, key), program).text}` : "")
    );
    return { reachable: true, text: `{${texts.sort().join(", ")}}` };
  }
}

/** Maps to values of the type that `holding` names or, without it, of their last type argument. */
export function maps(holding?: string): TypeItem {
  return (resolver, sort) => new Maps(resolver, sort, contentsOf(resolver, sort, holding));
}

/** Sets of values of any type. */
export const sets: TypeItem = (resolver, sort) => new Maps(resolver, sort, undefined);

/** The sides of a primitive on a map and a key, given those and the value to write. */
interface KeyedSides {
  concrete(map: Table, label: string, context: ConcreteContext, value: unknown): unknown;
  abstract(map: AbstractTable, labels: Labels, context: AbstractContext, value: unknown): unknown;
}

function keyed(signature: Signature, writes: boolean, sidesOf: (type: Maps, sort: Sort) => KeyedSides): Primitive {
  const given = new Parameters(signature, `a map, a key${writes ? " and, unless it is a set, a value" : ""}`);
  const [mapAt, type] = given.typed(Maps);
  const valueAt = writes && type.contents ? given.last((sort) => sort === type.contents) : -1;
  const keyAt = given.required(() => true);
  const contextAt = given.end(!writes || !type.contents || valueAt >= 0);
  const keys = signature.parameters[keyAt];
  const sides = sidesOf(type, signature.parameters[mapAt]);
  return readyMade({
    concrete(...args: never[]): unknown {
      const context: ConcreteContext = args[contextAt];
      return sides.concrete(
        args[mapAt],
        labelOf(signature, keys, args[keyAt], context.program),
        context,
        args[valueAt] ?? 1,
      );
    },
    abstract(...args: never[]): unknown {
      const context: AbstractContext = args[contextAt];
      const labels = labelsOf(signature, keys, args[keyAt], context.program);
      return sides.abstract(args[mapAt], labels, context, args[valueAt] ?? PRESENT);
    },
  });
}

function surelyHas({ sure }: AbstractTable, labels: Labels): boolean {
  return labels?.every((label) => sure.has(label)) ?? false;
}

/** `(map, key) -> value`, which fails if the key is absent, or `(map, key) -> option<value>`. */
export function lookUpKey(signature: Signature): Primitive {
  return keyed(signature, false, (type) => {
    const { result } = signature;
    const cases = result === type.contents || result.cases.length !== 2 ? [] : result.cases;
    const [some, none] = [
      cases.find(({ payload }) => payload === type.contents),
      cases.find(({ payload }) => isUnit(payload)),
    ];
    if (result !== type.contents && !(some && none)) {
      signature.misfit("a member of the map, or an option, as its result");
    }
    const lattice = signature.lattice(result);
    return {
      concrete(map, label, context): unknown {
        const value = map.get(label);
        if (some && none) return value === undefined ? new Variant(none.tag, UNIT) : new Variant(some.tag, value);
        return value ?? context.stuck(`the map has no key ${label.slice(1)}`);
      },
      abstract(map, labels, { path, mayBeStuck }): unknown {
        const table = new Cells(map.cells ?? EMPTY, type.members, path);
        const value = map.cells === undefined ? table.held(type.members.top) : table.read(type.group.holding(labels));
        if (some && none) {
          const found = value === undefined ? [] : [new Variant(some.tag, value)];
          return joinAll(lattice, surelyHas(map, labels) ? found : [...found, new Variant(none.tag, UNIT)]);
        }
        if (!surelyHas(map, labels)) mayBeStuck?.();
        return value;
      },
    };
  });
}

/** `(map, key) -> bool`, with a result of any form that a comparison may have. */
export function hasKey(signature: Signature): Primitive {
  return keyed(signature, false, (type) => {
    const result = truthResult(signature);
    return {
      concrete: (map, label) => result.concrete(map.has(label)),
      abstract(map, labels, context): unknown {
        const { cells } = map;
        const mayHave = cells === undefined || type.group.holding(labels).some((key) => get(cells, key) !== undefined);
        return decided(result, mayHave, !surelyHas(map, labels), context);
      },
    };
  });
}

/** `(map, key, value) -> map`, or `(set, key) -> set`. */
export function insert(signature: Signature): Primitive {
  return keyed(signature, true, (type, sort) => {
    if (signature.result !== sort) signature.misfit("the map as its result");
    return {
      concrete: (map, label, _, value) => new Map(map).set(label, value),
      abstract({ cells, sure }, labels, { path }, value): AbstractTable {
        const table = cells && new Cells(cells, type.members, path);
        if (labels?.length === 1) table?.replace(type.group.key(labels[0]), value);
        else for (const label of labels ?? [OTHER]) table?.add(type.group.key(label), value);
        const map = { cells: table?.cells, sure: labels?.length === 1 ? new Set(sure).add(labels[0]) : sure };
        path?.collect(signature.lattice(sort).symbols(map));
        return map;
      },
    };
  });
}

/** `(map, key) -> map`: the map without the key, whether or not it had it. */
export function remove(signature: Signature): Primitive {
  return keyed(signature, false, (type, sort) => {
    if (signature.result !== sort) signature.misfit("the map as its result");
    return {
      concrete: (map, label) => new Map([...map].filter(([each]) => each !== label)),
      abstract({ cells, sure }, labels, { path }): AbstractTable {
        const table = cells && new Cells(cells, type.members, path);
        if (labels?.length === 1) table?.replace(type.group.key(labels[0]), undefined);
        return { cells: table?.cells, sure: labels === undefined ? new Set() : sure.difference(new Set(labels)) };
      },
    };
  });
}
