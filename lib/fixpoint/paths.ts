/** Bounded trace partitioning (Mauborgne and Rival, 2005): results are kept apart by the guards that led to them. */
import type { Limits } from "../abstract/lattice.ts";
import type { Lifted } from "../abstract/lifted.ts";
import { Variant } from "../model/value.ts";

/** A result, with a hash of the guards on the way to it. Labels only decide what is joined, so they may collide. */
export interface Path {
  readonly trace: number;
  readonly value: unknown;
}

/** The label of a path after one more decision. */
export function extend(trace: number, decision: number): number {
  return (Math.imul(Math.imul(trace, 0x01000193) + decision + 1, 0x2c1b3c6d) >>> 4) + 1;
}

/** A result that is not joined yet. */
export class Paths {
  readonly paths: readonly Path[];

  constructor(paths: readonly Path[]) {
    this.paths = paths;
  }

  /** The paths of any result. A joined one has the label `trace`. */
  static of(result: unknown, trace = 0): readonly Path[] {
    return result instanceof Paths ? result.paths : [{ trace, value: result }];
  }
}

/** A path that is followed, with the number of paths that go through the same code beside it. */
export interface Followed extends Path {
  readonly width: number;
}

/**
 * The paths to follow where `width` go on already. Those with different constructors go through different code; those
 * with the same are joined if following each would exceed `bound`.
 */
export function follow(lattice: Lifted, paths: readonly Path[], width: number, bound: number): Followed[] {
  const groups = Map.groupBy(paths, ({ value }) => value instanceof Variant ? value.tag : -1);
  return [...groups.values()].flatMap((group) =>
    width * group.length <= bound
      ? group.map(({ trace, value }) => ({ trace, value, width: width * group.length }))
      : [{ trace: group[0].trace, value: collapse(lattice, new Paths(group)), width }]
  );
}

/** The one value that contains all the paths of a result. */
export function collapse(lattice: Lifted, result: unknown): unknown {
  if (!(result instanceof Paths)) return result;
  return result.paths.map(({ value }) => value).reduce((a, b) => lattice.join(a, b));
}

/** The results of a routine: abstract values or, with partitioning, at most `bound` paths. */
export class ResultLattice {
  readonly values: Lifted;
  readonly #bound: number;

  constructor(values: Lifted, bound: number) {
    this.values = values;
    this.#bound = bound;
  }

  get top(): unknown {
    return this.values.top;
  }

  leq(a: unknown, b: unknown): boolean {
    if (!(a instanceof Paths || b instanceof Paths)) return this.values.leq(a, b);
    const bounds = Paths.of(b);
    return Paths.of(a).every(({ value }) => bounds.some((bound) => this.values.leq(value, bound.value)));
  }

  join(a: unknown, b: unknown): unknown {
    if (!(a instanceof Paths || b instanceof Paths)) return this.values.join(a, b);
    const paths = [...Paths.of(a)];
    for (const path of Paths.of(b)) {
      let at = paths.findIndex(({ trace }) => trace === path.trace);
      if (at < 0) at = paths.findIndex(({ value }) => this.values.leq(path.value, value));
      if (at < 0 && paths.length < this.#bound) paths.push(path);
      else {
        if (at < 0) at = paths.length - 1;
        paths[at] = { trace: paths[at].trace, value: this.values.join(paths[at].value, path.value) };
      }
    }
    return new Paths(paths);
  }

  widen(previous: unknown, next: unknown, limits?: Limits): unknown {
    const before = collapse(this.values, previous);
    return this.values.widen(
      before,
      next instanceof Paths ? this.values.join(before, collapse(this.values, next)) : next,
      limits,
    );
  }

  forget(result: unknown): unknown {
    if (!(result instanceof Paths)) return this.values.forget(result);
    return new Paths(result.paths.map(({ trace, value }) => ({ trace, value: this.values.forget(value) })));
  }

  /** The result with `decision` added to each label. */
  relabel(result: unknown, decision: number): unknown {
    if (!(result instanceof Paths)) return result;
    return new Paths(result.paths.map(({ trace, value }) => ({ trace: extend(trace, decision), value })));
  }
}
