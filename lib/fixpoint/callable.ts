import type { Limits } from "../abstract/lattice.ts";
import type { Lifted } from "../abstract/lifted.ts";
import type { Updates } from "../instantiation/instantiation.ts";
import type { Variant } from "../program/value.ts";
import type { Routine } from "../staging/code.ts";
import type { Sort } from "../staging/sort.ts";
import { ResultLattice } from "./paths.ts";

export type Args = readonly unknown[];

/** How far into closures and built terms a call's key looks for program points. */
const KEY_DEPTH = 2;

/** The arguments of a routine, ordered one by one. */
export class ArgsLattice {
  readonly items: readonly Lifted[];

  constructor(items: readonly Lifted[]) {
    this.items = items;
  }

  get top(): Args {
    return this.items.map((item) => item.top);
  }

  leq(a: Args, b: Args): boolean {
    const { items } = this;
    for (let i = 0; i < items.length; i++) if (a[i] !== b[i] && !items[i].leq(a[i], b[i])) return false;
    return true;
  }

  join(a: Args, b: Args): Args {
    return this.items.map((item, i) => item.join(a[i], b[i]));
  }

  widen(previous: Args, next: Args, limits?: Limits): Args {
    return this.items.map((item, i) => item.widen(previous[i], next[i], limits));
  }

  forget(args: Args): Args {
    return this.items.map((item, i) => item.forget(args[i]));
  }
}

/** What the solver knows of a routine, whatever the program. */
export class Callable {
  readonly routine: Routine;
  readonly args: ArgsLattice;
  readonly result: ResultLattice;
  /** The positions of the parameters that hold program points. */
  readonly points: readonly number[];
  /** The constructors of its first point on which it is known to call itself. */
  readonly loops: ReadonlySet<number>;
  readonly observed: boolean;
  readonly updates?: Updates;
  readonly #keyed: readonly number[];

  constructor(
    routine: Routine,
    latticeOf: (sort: Sort) => Lifted,
    programSorts: ReadonlySet<Sort>,
    partitions: number,
    role: { loops?: ReadonlySet<number>; observed: boolean; updates?: Updates },
  ) {
    const sorts = routine.parameters.map(({ sort }) => sort);
    const positions = [...sorts.keys()];
    this.routine = routine;
    this.args = new ArgsLattice(sorts.map(latticeOf));
    this.result = new ResultLattice(latticeOf(routine.result), partitions);
    this.points = positions.filter((i) => programSorts.has(sorts[i]));
    this.loops = role.loops ?? new Set();
    this.observed = role.observed;
    this.updates = role.updates;
    this.#keyed = positions.filter((i) => this.args.items[i].traits.keyed);
  }

  /** The first program point among the arguments. */
  pointOf(args: Args): Variant | undefined {
    return args[this.points[0]] as Variant | undefined;
  }

  /** Calls of this routine with equal keys are the same call to the solver. */
  keyOf(args: Args): number | string {
    const point = this.#keyed.length === 1 ? this.pointOf(args)?.point ?? -1 : -1;
    return point >= 0 ? point : this.#keyed.map((i) => this.args.items[i].key(args[i], KEY_DEPTH)).join("|");
  }
}
