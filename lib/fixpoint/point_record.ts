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
}

/** Calls are joined only when they are asked for, or once a point has this many. */
const MOST_KEPT = 256;

function joined(calls: Calls): Calls {
  if (calls.earlier === undefined && calls.result.length < 2) return calls;
  const { callable } = calls;
  let { args, result } = calls;
  for (let each = calls.earlier; each !== undefined; each = each.earlier) {
    // No caller is left to use the parameters, so none is kept.
    args = callable.args.join(each.args, args, 0n);
    result = callable.result.collapse([...each.result, ...result], 0n);
  }
  return { callable, args, result: callable.result.collapse(result, 0n), earlier: undefined, count: 1 };
}

/** The values around each program point, joined over all contexts. */
export class PointRecord {
  /** The points of the statements that the solver has found to end by running themselves again. */
  readonly loops: Set<number> = new Set();
  /** Each table is by point, and then by constructor for the calls on ⊤. */
  readonly #byFunction = new Map<Callable, (Calls | undefined)[]>();
  readonly #size: number;
  readonly #aside: <T>(compute: () => T) => T;

  /** `aside` computes without charge to the budget, so that asking for the points changes no verdict. */
  constructor(size: number, aside: <T>(compute: () => T) => T) {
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
    table[at] = calls.count > MOST_KEPT ? this.#aside(() => joined(calls)) : calls;
  }

  /** `undefined` if no call reaches the point, whose constructor is `tag`. */
  at(callable: Callable, point: number, tag: number): Around | undefined {
    const table = this.#byFunction.get(callable) ?? [];
    const whole = (at: number): Calls | undefined => table[at] && (table[at] = joined(table[at]));
    const own = whole(point);
    const anywhere = whole(this.#size + tag);
    return own && anywhere ? joined({ ...own, earlier: anywhere }) : own ?? anywhere;
  }
}
