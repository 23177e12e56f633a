/** Heaps. An object may be a cell, a record or an array. `locations.ts` says how the abstract ones are named. */
import type { AbstractContext, BaseType, Container, Description, Integer, Lifted, Numeric } from "../../lib/mod.ts";
import type { AbstractInteger, Program, Resolver, Settings, Sort, TypeItem } from "../../lib/mod.ts";
import { type Pointer, pointersIn } from "../../lib/mod.ts";
import { combine, EMPTY, everyDifference, forEach, get, type Vector } from "../../lib/values/vector.ts";
import { common, type Group, isSummary, OTHER } from "./cells.ts";
import { contentsOf } from "./fitting.ts";
import { integers } from "./integers.ts";
import { type Location, noSites, siteName, type Sites } from "./locations.ts";
import { numeric } from "./numeric.ts";

/** The label of what a plain cell holds. */
export const CONTENT = ".";
/** The label of an array's length. */
export const LENGTH = "length";

/** The label of an array's element. */
export function indexLabel(index: Integer): string {
  return `[${index}]`;
}

/** A concrete object. */
export interface HeapObject {
  /** Its address. */
  readonly location: Location;
  /** By label. */
  readonly fields: ReadonlyMap<string, unknown>;
  /** If it is an array: its length, its elements that have been written, and what the others hold. */
  readonly array?: { readonly length: number; readonly items: Vector<unknown>; readonly fill: unknown };
}

/** A concrete heap. */
export interface Heap {
  /** By the index of their addresses. */
  readonly objects: Vector<HeapObject>;
  /** Their number. */
  readonly size: number;
}

/** An abstract heap. Both parts are absent for ⊤. */
export interface AbstractHeap {
  /** The counts, lengths and members, at the keys that `Sites` gives. */
  readonly cells: Vector<unknown> | undefined;
  /** At `2 * site + age`, if there may be such an object: the labels that it surely has. */
  readonly shapes: Vector<ReadonlySet<string>> | undefined;
}

/** How many elements of an array are shown, or tested for membership. */
const MOST_ELEMENTS = 64;

function elementsOf({ array }: HeapObject): unknown[] {
  const length = Math.min(array?.length ?? 0, MOST_ELEMENTS);
  return Array.from({ length }, (_, i) => get(array!.items, i) ?? array!.fill);
}

type Member = readonly [label: string, text: string];

/** The members, with one entry such as `[0..9]` for neighbouring elements that have the same text. */
function inRuns(members: readonly Member[]): Member[] {
  const runs: Member[] = [];
  let [first, last] = [NaN, NaN];
  for (const [label, text] of members) {
    const index = Number(/^\[(\d+)\]$/.exec(label)?.[1]);
    if (index === last + 1 && text === runs.at(-1)![1]) runs[runs.length - 1] = [`[${first}..${index}]`, text];
    else {
      first = index;
      runs.push([label, text]);
    }
    last = index;
  }
  return runs;
}

/** As `{v = 1, next = Null}`, or just the value for a plain cell. */
function listed(members: readonly Member[], relation: string): string {
  if (members.length === 1 && members[0][0] === CONTENT) return members[0][1];
  return `{${members.map(([label, text]) => `${label.replace(/^\./, "") || "it"} ${relation} ${text}`).join(", ")}}`;
}

/** The type of heaps. Its own order is that of the shapes; the engine deals with the cells. */
export class Heaps implements BaseType<Heap, AbstractHeap> {
  /** Any heap. */
  readonly top: AbstractHeap = { cells: undefined, shapes: undefined };
  /** The heap with no object. */
  readonly empty: AbstractHeap = { cells: EMPTY, shapes: EMPTY };
  /** Always true. */
  readonly isHeap = true;
  /** No object. */
  readonly initial: Heap = { objects: EMPTY, size: 0 };
  /** That of the ready-made integers. */
  readonly numeric: (settings: Settings) => Numeric = numeric;
  /** The sort of the members. */
  readonly contents: Sort;
  /** The cells of all its objects. */
  readonly container: Container<AbstractHeap>;
  /** Shared with the addresses. */
  readonly sites: Sites;
  readonly #resolver: Resolver;

  /** Heaps come from `heaps`. */
  constructor(resolver: Resolver, contents: Sort) {
    this.#resolver = resolver;
    this.contents = contents;
    this.sites = resolver.shared(noSites);
    this.container = {
      members: contents,
      cells: ({ cells }) => cells,
      withCells: ({ shapes }, cells) => cells === undefined ? this.top : { cells, shapes },
      isSummary: (_, key) => isSummary(key),
    };
  }

  /** The abstract members. */
  get members(): Lifted {
    return this.#resolver.lattice(this.contents);
  }

  /** Each kind of object in `a` is in `b`, with no more labels that it surely has. */
  leq({ shapes: a }: AbstractHeap, { shapes: b }: AbstractHeap): boolean {
    if (a === undefined || b === undefined) return b === undefined;
    return everyDifference(a, b, (x, y) => x === undefined || (y !== undefined && y.isSubsetOf(x)));
  }

  /** The kinds of object of either. */
  join(a: AbstractHeap, b: AbstractHeap): AbstractHeap {
    const shapes = a.shapes && b.shapes && combine(a.shapes, b.shapes, (x, y) => x && y ? common(x, y) : x ?? y);
    return shapes === a.shapes ? a : { cells: a.cells, shapes };
  }

  /** The join: a program has finitely many sites. */
  widen(previous: AbstractHeap, next: AbstractHeap): AbstractHeap {
    return this.join(previous, next);
  }

  /** ⊤, unless it is empty: an object does not know its site. */
  abstract({ size }: Heap): AbstractHeap {
    return size === 0 ? this.empty : this.top;
  }

  /** Each object must lie in the cells of some site that it may be from. */
  contains({ cells, shapes }: AbstractHeap, { objects }: Heap, context: AbstractContext): boolean {
    if (cells === undefined || shapes === undefined) return true;
    const isIn = (group: Group, label: string, value: unknown): boolean =>
      group.holding([label]).some((key) => {
        const cell = get(cells, key);
        // One cell is tried for several objects, so its symbols must not be tied to any of them.
        return cell !== undefined && this.members.contains(this.members.detach(cell), value, context);
      });
    const fits = (object: HeapObject, group: Group, sure: ReadonlySet<string>): boolean => {
      const { fields, array } = object;
      const length = get(cells, group.key(LENGTH)) as AbstractInteger | undefined;
      return [...sure].every((label) => label === LENGTH ? array !== undefined : fields.has(label)) &&
        (array === undefined || length?.detached().admits(array.length) === true) &&
        [...fields].every(([label, value]) => isIn(group, label, value)) &&
        elementsOf(object).every((value, i) => isIn(group, indexLabel(i), value));
    };
    return everyDifference(objects, EMPTY, (object) =>
      !everyDifference(shapes, EMPTY, (sure, _, at) => {
        const { point, ages } = this.sites.all[at >> 1];
        return (object!.location.point ?? point) !== point || !fits(object!, ages[at & 1], sure!);
      }));
  }

  /** As `{@0 ↦ {v = 1}, @1 ↦ [0, 0]}`. */
  show({ objects }: Heap, program: Program): string {
    const show = (value: unknown): string => this.#resolver.show(this.contents, value, program);
    const texts: string[] = [];
    forEach(objects, (object, index) => {
      const { fields, array } = object;
      const more = array !== undefined && array.length > MOST_ELEMENTS ? [`… ${array.length} in all`] : [];
      const elements = array === undefined ? "" : `[${[...elementsOf(object).map(show), ...more].join(", ")}]`;
      const members = [...fields].map(([label, value]) => [label, show(value)] as const).sort();
      texts.push(`@${index} ↦ ${elements}${array && members.length === 0 ? "" : listed(members, "=")}`);
    });
    return `{${texts.join(", ")}}`;
  }

  /** As `{@3:14 ↦ {v ∈ [0, 9]}, older @3:14 ↦ {v ∈ [0, 8]}}`. */
  describe({ cells, shapes }: AbstractHeap, program: Program): Description {
    if (cells === undefined || shapes === undefined) return { reachable: true, text: "⊤" };
    const nodes = new Map<string, { point: number; name: string; texts: string[]; pointers: Pointer[] }>();
    forEach(shapes, (_, at) => {
      const site = this.sites.all[at >> 1];
      const name = siteName(site, program);
      const node = nodes.get(name) ?? { point: site.point, name, texts: [], pointers: [] };
      const members = [...site.ages[at & 1].keys].filter(([, key]) => get(cells, key) !== undefined)
        .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
        .map(([label, key]): Member => {
          const cell = get(cells, key);
          if (label === LENGTH) return [label, integers.describe(cell as AbstractInteger, program).text];
          const shown = label === OTHER ? "[…]" : label;
          node.pointers.push(...pointersIn(this.members, cell, program, shown.replace(/^\./, "")));
          return [shown, this.#resolver.describe(this.contents, cell, program).text];
        });
      node.texts.push(`${at & 1 ? "older " : ""}${name} ↦ ${listed(inRuns(members), "∈")}`);
      nodes.set(name, node);
    });
    const objects = [...nodes.values()].sort((a, b) => a.point - b.point).map(({ point: _, ...node }) => node);
    return { reachable: true, text: `{${objects.flatMap(({ texts }) => texts).join(", ")}}`, objects };
  }
}

/** Heaps whose objects hold values of the type that `holding` names or, without it, of their last type argument. */
export function heaps(holding?: string): TypeItem {
  return (resolver, sort) => new Heaps(resolver, contentsOf(resolver, sort, holding));
}
