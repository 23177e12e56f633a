/**
 * The results of a routine. Paths whose values have different shapes are kept apart, each with its own path condition,
 * so a `match` on the result knows what led to it. With trace partitioning (Mauborgne and Rival, 2005), so are a few
 * paths of one shape, by the tests on the way.
 */
import type { Lattice, Limits } from "../values/lattice.ts";
import type { Lifted } from "../values/lifted.ts";
import { type Closed, type Condition, extend, type Path } from "../values/path.ts";
import type { Symbols } from "../values/symbols.ts";
import { MOST_SHAPES } from "../values/tuples.ts";
import { ClosedLattice } from "../values/unify.ts";

/** The values of some paths. */
export type Paths = readonly Closed[];

/** Evaluation gives `undefined` for no path, the value itself for the current path, and this for several. */
export class Forks {
  declare readonly paths: Paths;

  constructor(paths: Paths) {
    this.paths = paths;
  }
}

/** The paths of what evaluation gave. */
export function pathsOf(result: unknown, condition: Condition): Paths {
  return result === undefined ? [] : result instanceof Forks ? result.paths : [{ value: result, condition }];
}

/** What evaluation gives for some paths. */
export function resultOf(paths: Paths, path: Path): unknown {
  if (paths.length !== 1) return paths.length === 0 ? undefined : new Forks(paths);
  path.condition = paths[0].condition;
  return paths[0].value;
}

/** What keeps paths apart: their shapes; also their recursive data; or that and their constants too. */
export type Distinction = "shapes" | "data" | "constants";

/** What it costs, in units of the budget, to keep the results of paths apart. */
const PARTITION_COST = 0.4;

/** The lattice of the paths that a routine gives. */
export class Results implements Lattice<Paths> {
  /** That of one path. */
  readonly closed: ClosedLattice;
  readonly values: Lifted;
  readonly #path: Path;
  readonly #partitions: number;
  readonly #distinction: Distinction;

  constructor(values: Lifted, partitions = 1, distinction: Distinction = "shapes") {
    this.closed = new ClosedLattice(values);
    this.values = values;
    this.#path = values.family.path;
    this.#partitions = partitions;
    this.#distinction = distinction;
  }

  get top(): Paths {
    return [this.closed.top];
  }

  /** Whether only their shapes keep paths apart, as in a summary. */
  get isPlain(): boolean {
    return this.#distinction === "shapes";
  }

  /** What evaluation gave, as one path. */
  merged(result: unknown): unknown {
    return result instanceof Forks ? resultOf([this.#joined(result.paths, this.#path.reserved)], this.#path) : result;
  }

  /** Branch: adds what the current path gave to what earlier ones did, which has the condition `condition`. */
  gather(earlier: unknown, condition: Condition, result: unknown): unknown {
    const path = this.#path;
    const arePlain = this.#partitions === 1 && !(earlier instanceof Forks || result instanceof Forks);
    if (arePlain) {
      const first = { value: earlier, condition };
      const second = { value: result, condition: path.condition };
      if (!this.#isAlike(earlier, result, this.#distinction)) return new Forks([first, second]);
      const joined = this.closed.join(first, second, path.reserved);
      path.condition = joined.condition;
      return joined.value;
    }
    const paths = pathsOf(earlier, condition).slice();
    if (this.#partitions > 1 || paths.length > 1) this.values.family.work(PARTITION_COST);
    for (const each of pathsOf(result, path.condition)) this.#add(paths, each, this.#distinction, true);
    return resultOf(paths, path);
  }

  /**
   * With partitioning, the paths to follow after a call, where `width` go on already. Those of one shape go through the
   * same code, so they are joined if following each would pass the bound.
   */
  follow(result: unknown, width: number): unknown {
    const path = this.#path;
    const groups = this.#groups(pathsOf(result, path.condition), this.#distinction);
    return resultOf(
      groups.flatMap((group) => {
        const kept = width * group.length <= this.#partitions ? group : [this.#joined(group, path.reserved)];
        return kept.map(({ value, condition }) => ({
          value,
          condition: condition.labelled(condition.label, width * kept.length),
        }));
      }),
      path,
    );
  }

  /** What the body of a summary gave, as paths that outlive it; `undefined` if there is none. */
  close(result: unknown): Paths | undefined {
    if (!(result instanceof Forks)) return result === undefined ? undefined : [this.closed.close(result)];
    const paths: Closed[] = [];
    for (const { value, condition } of result.paths) {
      this.#add(paths, this.closed.close(value, condition), "shapes", false);
    }
    return paths;
  }

  leq(a: Paths, b: Paths): boolean {
    return a === b || a.every((each) => b.some((bound) => this.closed.leq(each, bound)));
  }

  join(a: Paths, b: Paths): Paths {
    const paths = a.slice();
    for (const each of b) this.#add(paths, each, "shapes", false);
    return paths;
  }

  widen(previous: Paths, next: Paths, limits?: Limits): Paths {
    const before = this.collapse(previous);
    return this.collapse(next).map((each, i, all) => {
      const old = before.find(({ value }) => this.values.isAlike(value, each.value)) ??
        (all.length >= MOST_SHAPES ? before[i] : undefined);
      if (old === undefined) return each;
      return this.closed.widen(
        old,
        this.#partitions > 1 || all.length > 1 ? this.closed.join(old, each) : each,
        limits,
      );
    });
  }

  /** One path for each shape. */
  collapse(paths: Paths, reserved?: Symbols): Paths {
    return paths.length < 2 ? paths : this.#groups(paths, "shapes").map((group) => this.#joined(group, reserved));
  }

  /** The paths with `decision` added to each label. */
  relabel(paths: Paths, decision: number, width = 1): Paths {
    if (this.#partitions === 1) return paths;
    return paths.map(({ value, condition }) => ({
      value,
      condition: condition.labelled(extend(condition.label, decision), width),
    }));
  }

  #isAlike(a: unknown, b: unknown, distinction: Distinction): boolean {
    const { values } = this;
    const constants = distinction === "constants";
    return values.isAlike(a, b) &&
      (distinction === "shapes" || values.outline(a, constants) === values.outline(b, constants));
  }

  /** Adds a path beside the others, or else joins it into the one that suits it best. */
  #add(paths: Closed[], added: Closed, distinction: Distinction, hasCallers: boolean): void {
    const alike: number[] = [];
    let at = -1;
    for (let i = 0; i < paths.length && at < 0; i++) {
      if (!this.#isAlike(paths[i].value, added.value, distinction)) continue;
      if (this.#partitions === 1 || paths[i].condition.label === added.condition.label) at = i;
      else alike.push(i);
    }
    if (at < 0) at = alike.find((i) => this.closed.leq(added, paths[i])) ?? alike[this.#partitions - 1] ?? -1;
    if (at < 0 && paths.length >= MOST_SHAPES + this.#partitions) at = alike.at(-1) ?? paths.length - 1;
    if (at < 0) paths.push(added);
    else paths[at] = this.closed.join(paths[at], added, hasCallers ? this.#path.reserved : undefined);
  }

  #groups(paths: Paths, distinction: Distinction): Closed[][] {
    const groups: Closed[][] = [];
    for (const each of paths) {
      const group = groups.find(([first]) => this.#isAlike(first.value, each.value, distinction));
      if (group === undefined) groups.push([each]);
      else group.push(each);
    }
    return groups;
  }

  #joined(group: Paths, reserved?: Symbols): Closed {
    return group.reduce((a, b) => this.closed.join(a, b, reserved));
  }
}
