import type { Blueprint } from "../abstract/blueprint.ts";
import type { Arguments } from "../abstract/passing.ts";
import type { Results } from "../abstract/results.ts";
import type { Updates } from "../instantiation/instantiation.ts";
import type { Variant } from "../model/value.ts";
import type { Routine } from "../staging/code.ts";
import { BaseLattice, IntegerLattice } from "../values/base_lattices.ts";
import type { Lifted } from "../values/lifted.ts";
import type { Closed } from "../values/path.ts";
import type { TupleLattice } from "../values/tuples.ts";
import type { ClosedLattice } from "../values/unify.ts";

/** The arguments of a call, with their path condition. */
export type Args = Closed<Arguments>;

/** How far into closures and built terms a call's key looks for program points. */
const KEY_DEPTH = 2;

/** What the solver knows of a routine, whatever the program. */
export class Callable {
  readonly routine: Routine;
  readonly args: ClosedLattice<Arguments>;
  /** The lattice of each parameter. */
  readonly parameters: readonly Lifted[];
  readonly result: Results;
  /** The positions of the parameters that hold program points. */
  readonly points: readonly number[];
  /** The constructors of its first point on which it is known to call itself. */
  readonly loops: ReadonlySet<number>;
  /** Whether any call of it may close a cycle. If not, only the solver's own frames lie on its cycles. */
  readonly always: boolean;
  /** The routines of the machine that it is part of, if any. */
  readonly machine?: ReadonlySet<Routine>;
  readonly observed: boolean;
  readonly updates?: Updates;
  readonly #keyed: readonly number[];
  /** Whether a parameter that holds no program point may hold a constant or a constructor. */
  readonly #hasData: boolean;

  constructor(routine: Routine, plan: Blueprint) {
    const { recursion, observed, updates } = plan.design;
    const sorts = routine.parameters.map(({ sort }) => sort);
    const positions = [...sorts.keys()];
    this.routine = routine;
    this.args = plan.argumentsOf(routine);
    this.parameters = (this.args.values as TupleLattice).items;
    this.result = plan.resultsOf(routine);
    this.points = positions.filter((i) => plan.stage.programSorts.has(sorts[i]));
    this.loops = recursion.get(routine)?.loops ?? new Set();
    this.always = recursion.get(routine)?.always ?? false;
    this.machine = recursion.get(routine)?.machine;
    this.observed = observed.has(routine);
    this.updates = updates.get(routine);
    this.#keyed = positions.filter((i) => this.parameters[i].traits.keyed);
    this.#hasData = this.parameters.some((lattice, i) =>
      !this.points.includes(i) && (lattice instanceof IntegerLattice || !(lattice instanceof BaseLattice))
    );
  }

  /** The first program point among the arguments. */
  pointOf(args: Arguments): Variant | undefined {
    return args[this.points[0]] as Variant | undefined;
  }

  /** Whether the arguments hold anything beside program points that could steer the call. */
  isSteered(args: Arguments): boolean {
    if (this.#hasData) return true;
    for (let i = 0; i < this.points.length; i++) if ((args[this.points[i]] as Variant).point < 0) return true;
    return false;
  }

  /** Whether a call has no update functions, and its key is just this point. */
  isAt(args: Arguments, point: number): boolean {
    const isPlain = this.#keyed.length === 1 && !this.#hasData && this.updates === undefined;
    const own = isPlain ? this.pointOf(args) : undefined;
    return own !== undefined && point >= 0 && own.point === point && own.next === null;
  }

  /** The program points, closures and keys in the arguments. */
  keyOf(args: Arguments): number | string {
    const point = this.#keyed.length === 1 ? this.pointOf(args)?.point ?? -1 : -1;
    return point >= 0 ? point : this.#keyed.map((i) => this.parameters[i].key(args[i], KEY_DEPTH)).join("|");
  }
}
