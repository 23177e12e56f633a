/**
 * Unspec: the call of an abstract primitive.
 *
 * Code outside the engine never holds a symbol of the path, unless it promises to be `onPath`. It is lent values over a
 * copy of the path, which stay true wherever it keeps them. Of what it returns, only what is over that very copy gets
 * its symbols back. So no type or primitive can make a stale or a shared symbol pass for a live one.
 */
import type { Binding } from "../instantiation/binding.ts";
import { promisesOf } from "../instantiation/promises.ts";
import { isUnit } from "../model/sort.ts";
import { BUILT, UNIT, Variant } from "../model/value.ts";
import type { PrimitiveUse } from "../staging/code.ts";
import { IntegerLattice, UnitLattice } from "../values/base_lattices.ts";
import { holdsGuard } from "../values/fact.ts";
import type { AbstractInteger, StateView } from "../values/integer.ts";
import { joinEither, type Lifted } from "../values/lifted.ts";
import type { Closed, Path } from "../values/path.ts";
import { TupleLattice, Tuples } from "../values/tuples.ts";
import { VariantLattice } from "../values/variants.ts";
import type { AnalysisContext } from "./findings.ts";
import type { Arguments } from "./passing.ts";
import { type Paths, resultOf } from "./results.ts";

type Side = (...args: unknown[]) => unknown;

/** A copy of the path as it is now. */
export function loanOf({ domain, state }: Path): StateView {
  return { domain, state };
}

/** Runs code that is not given the path, and whose arguments are over `loan`. */
export function onLoan<T>(context: AnalysisContext, loan: StateView, action: () => T): T {
  const { path } = context;
  [context.path, context.loan] = [undefined, loan];
  try {
    return action();
  } finally {
    [context.path, context.loan] = [path, undefined];
  }
}

/** How deep in a result a guard is looked for. One that lies deeper is never applied. */
const GUARD_DEPTH = 4;

function hasGuard(lattice: Lifted, value: unknown, depth = GUARD_DEPTH): boolean {
  if (lattice instanceof UnitLattice) return holdsGuard(value);
  if (depth === 0 || !lattice.traits.facts) return false;
  if (lattice instanceof TupleLattice) {
    return Tuples.membersOf(value).some((member) =>
      lattice.items.some((item, i) => hasGuard(item, member[i], depth - 1))
    );
  }
  for (let cell = value as Variant | null; cell !== null; cell = cell.next) {
    if (cell.point === BUILT && hasGuard((lattice as VariantLattice).payload(cell.tag), cell.payload, depth - 1)) {
      return true;
    }
  }
  return false;
}

/** An abstract primitive, as the interpreters call it. */
export interface Call {
  /** If it can be called with the path's own values, while each program point among them is single: its side. */
  readonly direct?: Side;
  /** What must be done to the result of `direct`, if anything. */
  readonly finish?: (result: unknown) => unknown;
  /** Whether it may drop or reuse symbols, so that the caller's live values must be roots. */
  readonly writes: boolean;
  /** The positions of the parameters that hold program points. */
  readonly points: readonly number[];
  /** What the call gives. */
  call(args: Arguments, context: AnalysisContext): unknown;
  /** What the call gives when its arguments are lent. */
  lent(args: Arguments, context: AnalysisContext): unknown;
}

/** The call of a primitive that the instantiation supplies. */
export class PrimitiveCall implements Call {
  readonly direct?: Side;
  readonly finish?: (result: unknown) => unknown;
  readonly writes: boolean;
  readonly points: readonly number[];
  readonly #side: Side;
  readonly #parameters: readonly Lifted[];
  readonly #result: Lifted;
  readonly #path: Path;
  readonly #guards: boolean;
  /** Tells this primitive's tests from others in the label of a path. */
  readonly #decision: number;

  /** Without `guards`, tests do not refine the path. */
  constructor(binding: Binding, use: PrimitiveUse, guards: boolean) {
    const primitive = binding.primitiveOf(use);
    const result = this.#result = binding.latticeOf(use.result);
    const path = this.#path = binding.lattices.path;
    this.#side = primitive.abstract as Side;
    this.#parameters = use.parameters.map(binding.latticeOf);
    this.#guards = guards;
    this.#decision = 16 * binding.stage.primitives.indexOf(use);
    this.points = [...use.parameters.keys()].filter((i) => binding.programSorts.has(use.parameters[i]));
    const { onPath = false, usedOnce = false } = promisesOf(primitive);
    const needsLoan = ({ traits, sort }: Lifted): boolean =>
      traits.symbolic || (traits.deep && !binding.programSorts.has(sort));
    const mayFold = this.points.length > 0 && binding.stage.buildsTerms;
    if (onPath || !(mayFold || result.traits.symbolic || this.#parameters.some(needsLoan))) this.direct = this.#side;
    this.writes = onPath && result.traits.containers;
    if (result instanceof IntegerLattice && !usedOnce) {
      this.finish = (value) =>
        (value as AbstractInteger | undefined)?.expression.kind === "range"
          ? path.name(value as AbstractInteger)
          : value;
    } else if (result instanceof UnitLattice) {
      this.finish = (value) => value === UNIT || value === undefined ? value : this.#passed(value, path, 0);
    } else if (result.sort.kind === "variant" && result.sort.cases.every(({ payload }) => isUnit(payload))) {
      this.finish = (value) => value === undefined ? value : this.#forkedTruth(value as Variant);
    } else if (result.traits.facts && path.numeric !== undefined) {
      this.finish = (value) =>
        value !== undefined && hasGuard(result, value) ? resultOf(this.#forks(result, value, path, 0), path) : value;
    }
  }

  call(args: Arguments, context: AnalysisContext): unknown {
    if (this.direct === undefined || this.points.some((i) => (args[i] as Variant).next !== null)) {
      return this.lent(args, context);
    }
    const result = this.direct(...args, context);
    return this.finish === undefined ? result : this.finish(result);
  }

  lent(args: Arguments, context: AnalysisContext): unknown {
    const path = this.#path;
    const result = this.#result;
    const loan = loanOf(path);
    const given = onLoan(
      context,
      loan,
      () => this.#each(args.map((arg, i) => this.#parameters[i].lend(arg, loan)), context),
    );
    if (given === undefined) return undefined;
    const forks = hasGuard(result, given)
      ? this.#forks(result, given, loan, 0)
      : [{ value: given, condition: path.condition }];
    return resultOf(
      forks.flatMap((fork) => {
        path.condition = fork.condition;
        const value = result.adopt(fork.value, loan);
        return value === undefined ? [] : [{ value, condition: path.condition }];
      }),
      path,
    );
  }

  /** Calls the side once for each alternative of the program points among the arguments. */
  #each(args: Arguments, context: AnalysisContext): unknown {
    const at = this.points.find((i) => (args[i] as Variant).next !== null);
    if (at === undefined) return this.#side(...args, context);
    const results = (args[at] as Variant).alternatives().map((point) => this.#each(args.with(at, point), context));
    return results.reduce((a, b) => joinEither(this.#result, a, b));
  }

  /** Adds the guards in an abstract `()` to the path, and gives what is left of it. */
  #passed(value: unknown, view: StateView, alternative: number): unknown {
    if (!holdsGuard(value)) return value;
    if (!this.#guards) return UNIT;
    if (!this.#path.learn(value, view)) return undefined;
    this.#path.decide(this.#decision + alternative);
    return UNIT;
  }

  /** What `#forks` gives for constants such as `True` and `False`. Nearly every test comes here, so it is written out. */
  #forkedTruth(value: Variant): unknown {
    const path = this.#path;
    const { condition } = path;
    let cell: Variant | null = value;
    while (cell !== null && !holdsGuard(cell.payload)) cell = cell.next;
    if (cell === null) return value;
    const forks: Closed[] = [];
    for (cell = value; cell !== null; cell = cell.next) {
      path.condition = condition;
      const rest = this.#passed(cell.payload, path, cell.tag);
      if (rest !== undefined) forks.push({ value: new Variant(cell.tag, rest), condition: path.condition });
    }
    return resultOf(forks, path);
  }

  /** One path for each alternative of a result, under the guards that the alternative holds. */
  #forks(lattice: Lifted, value: unknown, view: StateView, alternative: number): Paths {
    const path = this.#path;
    const { condition } = path;
    const forks: Closed[] = [];
    if (lattice instanceof UnitLattice) {
      const rest = this.#passed(value, view, alternative);
      if (rest !== undefined) forks.push({ value: rest, condition: path.condition });
    } else if (!hasGuard(lattice, value)) forks.push({ value, condition });
    else if (lattice instanceof VariantLattice) {
      for (let cell = value as Variant | null; cell !== null; cell = cell.next) {
        const { tag } = cell;
        if (cell.point !== BUILT) forks.push({ value: cell.alone(), condition });
        else {
          for (const inner of this.#forks(lattice.payload(tag), cell.payload, view, 2 * alternative + tag)) {
            forks.push({ value: lattice.build(tag, inner.value), condition: inner.condition });
          }
        }
      }
    } else {
      for (const member of Tuples.membersOf(value)) {
        let partial: Closed<readonly unknown[]>[] = [{ value: member, condition }];
        for (const [i, item] of (lattice as TupleLattice).items.entries()) {
          partial = partial.flatMap((each) =>
            path.under(each.condition, () => this.#forks(item, member[i], view, alternative))
              .map((inner) => ({ ...inner, value: each.value.with(i, inner.value) }))
          );
        }
        forks.push(...partial);
      }
    }
    path.condition = condition;
    return forks;
  }
}
