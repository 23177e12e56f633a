/**
 * Addresses. An abstract one says at which sites its object may have been allocated and, for each, as which of that
 * site's objects: its **serial**, an integer like any other. A heap counts the objects of each site, so the numeric
 * domain can tell that an address is the latest (the recency abstraction of Balakrishnan and Reps, 2006).
 */
import type { AbstractInteger, BaseType, Container, Description, Numeric, Program } from "../../lib/mod.ts";
import type { Resolver, Settings, Site, TypeItem } from "../../lib/mod.ts";
import { EMPTY, forEach, get, type Vector } from "../../lib/values/vector.ts";
import { Group } from "./cells.ts";
import { numeric } from "./numeric.ts";

/** A concrete address. It is equal only to itself, so no heap that lacks its object can read it. */
export class Location {
  /** Its object's place in the heap. */
  readonly index: number;
  /** The program point that allocated it, if the semantics names one. */
  readonly point: number | undefined;

  /** Locations come from `allocate`. */
  constructor(index: number, point: number | undefined) {
    this.index = index;
    this.point = point;
  }
}

/** An abstract address. */
export interface AbstractLocation {
  /** The serial at each site that it may be from, by the site's `index`. Absent for any address. */
  readonly serials: Vector<unknown> | undefined;
}

/** An allocation site, with the keys of its cells in a heap. */
export interface Allocation extends Site {
  /** Small and dense. */
  readonly index: number;
  /** The key of the number of its objects. */
  readonly count: number;
  /** The cells of its latest object, and the summary of all its others. */
  readonly ages: readonly [latest: Group, older: Group];
}

/** The allocation sites that an analyser has met. */
export class Sites {
  /** By index. */
  readonly all: Allocation[] = [];
  readonly #named = new Map<string, Allocation>();
  #cells = 0;

  /** The one allocation with this point and these calls. */
  at({ point, calls }: Site): Allocation {
    const name = `${point}:${calls}`;
    if (!this.#named.has(name)) {
      const next = (): number => this.#cells++;
      const ages = [new Group(next), new Group(next, true)] as const;
      this.all.push({ point, calls, index: this.all.length, count: 2 * next(), ages });
      this.#named.set(name, this.all.at(-1)!);
    }
    return this.#named.get(name)!;
  }
}

/** For `Resolver.shared`. */
export function noSites(): Sites {
  return new Sites();
}

/** As `@3:14`: the line and the column of the allocation. */
export function siteName({ point }: Site, program: Program): string {
  if (point < 0 || point >= program.nodes.length) return "@?";
  const { line, column } = program.placeOf(point);
  return `@${line}:${column}`;
}

/** The type of addresses. All that it holds is in its cells, so its own order has one element. */
export class Locations implements BaseType<Location, AbstractLocation> {
  /** Any address. */
  readonly top: AbstractLocation = { serials: undefined };
  /** That of the ready-made integers. */
  readonly numeric: (settings: Settings) => Numeric = numeric;
  /** A cell for each site. */
  readonly container: Container<AbstractLocation> = {
    cells: ({ serials }) => serials,
    withCells: (_, serials) => ({ serials }),
  };
  readonly #sites: Sites;

  /** Its sites are those of every heap of the analyser. */
  constructor(resolver: Resolver) {
    this.#sites = resolver.shared(noSites);
  }

  /** Always true. */
  leq(): boolean {
    return true;
  }

  /** Either. */
  join(a: AbstractLocation): AbstractLocation {
    return a;
  }

  /** Either. */
  widen(previous: AbstractLocation): AbstractLocation {
    return previous;
  }

  /** ⊤: an address does not know its serial. */
  abstract(): AbstractLocation {
    return this.top;
  }

  /** The sites of an address that is not ⊤, each with its serial. */
  sitesOf({ serials = EMPTY }: AbstractLocation): [Allocation, AbstractInteger][] {
    const targets: [Allocation, AbstractInteger][] = [];
    forEach(serials, (serial, index) => targets.push([this.#sites.all[index], serial as AbstractInteger]));
    return targets;
  }

  /** Whether two abstract addresses may stand for the same one. */
  mayAlias(a: AbstractLocation, { serials }: AbstractLocation): boolean {
    return a.serials === undefined || serials === undefined || this.sitesOf(a).some(([{ index }, { bounds }]) => {
      const other = (get(serials, index) as AbstractInteger | undefined)?.bounds;
      return other !== undefined && other.low <= bounds.high && bounds.low <= other.high;
    });
  }

  /** As far as a concrete address knows its site. */
  contains(abstract: AbstractLocation, { point }: Location): boolean {
    return abstract.serials === undefined ||
      this.sitesOf(abstract).some(([site]) => (point ?? site.point) === site.point);
  }

  /** As `@3`. */
  show({ index }: Location): string {
    return `@${index}`;
  }

  /** Its sites. So a recursion that follows a chain of pointers is followed, as far as their sites differ. */
  key(abstract: AbstractLocation): string {
    return this.sitesOf(abstract).map(([{ index }]) => index).join(" ");
  }

  /** The names of its sites. */
  targets(abstract: AbstractLocation, program: Program): string[] {
    return [...new Set(this.sitesOf(abstract).map(([site]) => siteName(site, program)))].sort();
  }

  /** Its sites. */
  describe(abstract: AbstractLocation, program: Program): Description {
    const names = this.targets(abstract, program);
    const text = abstract.serials === undefined ? "⊤" : names.length === 1 ? names[0] : `{${names.join(", ")}}`;
    return { reachable: true, text };
  }
}

/** Addresses in a heap, whatever type arguments they have. */
export const locations: TypeItem = (resolver) => new Locations(resolver);
