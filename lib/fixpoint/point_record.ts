import type { Arguments } from "../abstract/passing.ts";
import type { Paths } from "../abstract/results.ts";
import { ANY } from "../model/value.ts";
import type { Condition } from "../values/path.ts";
import type { Args, Callable } from "./callable.ts";

/** What has reached a program point in calls of one function, and what those calls gave. */
export interface Around {
  readonly callable: Callable;
  readonly args: Args;
  readonly result: Paths;
}

/** The calls at a point, latest first. */
interface Calls extends Around {
  readonly earlier: Calls | undefined;
  readonly count: number;
  joined?: Joined;
}

/** Computes something as the analysis would, but without charge to its budget. */
type Aside = <T>(compute: () => T) => T;

/** Calls are joined only when they are asked for, or once a point has this many. */
const MOST_KEPT = 256;

/** The join of some calls. Each side is computed when it is first read, since a listing reads few of them. */
class Joined implements Around {
  readonly callable: Callable;
  readonly #calls: readonly (Calls | undefined)[];
  readonly #aside: Aside;
  #args?: Args;
  #result?: Paths;

  constructor(callable: Callable, calls: readonly (Calls | undefined)[], aside: Aside) {
    this.callable = callable;
    this.#calls = calls;
    this.#aside = aside;
  }

  // No caller is left to use the parameters, so none is kept.
  get args(): Args {
    const lattice = this.callable.args;
    return this.#args ??= this.#aside(() =>
      this.#all().map(({ args }) => args).reduce((later, each) => lattice.join(each, later, 0n))
    );
  }

  get result(): Paths {
    const results = this.callable.result;
    return this.#result ??= this.#aside(() =>
      this.#all().reduce((later: Paths, { result }) => results.collapse([...result, ...later], 0n), [])
    );
  }

  #all(): Calls[] {
    const all: Calls[] = [];
    for (let each of this.#calls) for (; each !== undefined; each = each.earlier) all.push(each);
    return all;
  }
}

/** The values around each program point, joined over all contexts. */
export class PointRecord {
  /** The points of the statements that the solver has found to end by running themselves again. */
  readonly loops: Set<number> = new Set();
  /** Each table is by point, and then by constructor for the calls on ⊤. */
  readonly #byFunction = new Map<Callable, (Calls | undefined)[]>();
  readonly #size: number;
  readonly #aside: Aside;

  /** All joins go through `aside`, so that asking for the points changes no verdict. */
  constructor(size: number, aside: Aside) {
    this.#size = size;
    this.#aside = aside;
  }

  add(callable: Callable, value: Arguments, condition: Condition, result: Paths): void {
    const { tag, point } = callable.pointOf(value)!;
    if (point < 0 && point !== ANY) return;
    let table = this.#byFunction.get(callable);
    if (table === undefined) this.#byFunction.set(callable, table = new Array(this.#size));
    const at = point >= 0 ? point : this.#size + tag;
    const earlier = table[at];
    const calls = { callable, args: { value, condition }, result, earlier, count: (earlier?.count ?? 0) + 1 };
    table[at] = calls;
    if (calls.count <= MOST_KEPT) return;
    const all = new Joined(callable, [calls], this.#aside);
    table[at] = { callable, args: all.args, result: all.result, earlier: undefined, count: 1 };
  }

  /** `undefined` if no call reaches the point, whose constructor is `tag`. */
  at(callable: Callable, point: number, tag: number): Around | undefined {
    const table = this.#byFunction.get(callable) ?? [];
    const own = table[point], anywhere = table[this.#size + tag], first = own ?? anywhere;
    if (first === undefined || (!(own && anywhere) && first.count === 1 && first.result.length < 2)) return first;
    return first.joined ??= new Joined(callable, [own, anywhere], this.#aside);
  }
}
