import type { Limits } from "../abstract/lattice.ts";
import type { Lifted } from "../abstract/lifted.ts";
import type { Updates } from "../instantiation/instantiation.ts";
import { Variant } from "../model/value.ts";
import type { Routine } from "../staging/code.ts";
import type { Sort } from "../staging/sort.ts";
import { ResultLattice } from "./paths.ts";

export type Args = readonly unknown[];

/** How far into closures and built terms a call's key looks for program points. */
const KEY_DEPTH = 2;

function isPoint(value: unknown): boolean {
  return value instanceof Variant && value.point >= 0 && value.next === null;
}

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
    return this.#merge(a, b, undefined);
  }

  widen(previous: Args, next: Args, limits: Limits = {}): Args {
    return this.#merge(previous, next, limits);
  }

  forget(args: Args): Args {
    const { items } = this;
    const untied = new Array(items.length);
    for (let i = 0; i < items.length; i++) untied[i] = isPoint(args[i]) ? args[i] : items[i].forget(args[i]);
    return untied;
  }

  #merge(a: Args, b: Args, limits: Limits | undefined): Args {
    const { items } = this;
    const merged = new Array(items.length);
    for (let i = 0; i < items.length; i++) {
      merged[i] = a[i] === b[i]
        ? a[i]
        : limits === undefined
        ? items[i].join(a[i], b[i])
        : items[i].widen(a[i], b[i], limits);
    }
    return merged;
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
  /** Whether any call of it may close a cycle. If not, only the solver's own frames lie on its cycles. */
  readonly always: boolean;
  readonly observed: boolean;
  readonly updates?: Updates;
  readonly #keyed: readonly number[];

  constructor(
    routine: Routine,
    latticeOf: (sort: Sort) => Lifted,
    programSorts: ReadonlySet<Sort>,
    partitions: number,
    role: { loops?: ReadonlySet<number>; always: boolean; observed: boolean; updates?: Updates },
  ) {
    const sorts = routine.parameters.map(({ sort }) => sort);
    const positions = [...sorts.keys()];
    this.routine = routine;
    this.args = new ArgsLattice(sorts.map(latticeOf));
    this.result = new ResultLattice(latticeOf(routine.result), partitions);
    this.points = positions.filter((i) => programSorts.has(sorts[i]));
    this.loops = role.loops ?? new Set();
    this.always = role.always;
    this.observed = role.observed;
    this.updates = role.updates;
    this.#keyed = positions.filter((i) => this.args.items[i].traits.keyed);
  }

  /** The first program point among the arguments. */
  pointOf(args: Args): Variant | undefined {
    return args[this.points[0]] as Variant | undefined;
  }

  /** Whether a call has no update functions, and its key is just this point. */
  isAt(args: Args, point: number): boolean {
    const own = this.#keyed.length === 1 && this.updates === undefined ? this.pointOf(args) : undefined;
    return own !== undefined && point >= 0 && own.point === point && own.next === null;
  }

  /** Calls of this routine with equal keys are the same call to the solver. */
  keyOf(args: Args): number | string {
    const point = this.#keyed.length === 1 ? this.pointOf(args)?.point ?? -1 : -1;
    return point >= 0 ? point : this.#keyed.map((i) => this.args.items[i].key(args[i], KEY_DEPTH)).join("|");
  }
}
