import { joinEither } from "../abstract/lifted.ts";
import { ANY } from "../program/value.ts";
import type { Args, Callable } from "./callable.ts";

/** What has reached a program point in calls of one function, and what those calls gave. */
export interface Around {
  readonly callable: Callable;
  readonly args: Args;
  readonly result: unknown;
}

function joinAround(a: Around | undefined, b: Around): Around {
  if (a === undefined) return b;
  const { callable } = b;
  return {
    callable,
    args: callable.args.join(a.args, b.args),
    result: joinEither(callable.result.values, a.result, b.result),
  };
}

/** The values around each program point, joined over all contexts. */
export class PointRecord {
  readonly #byFunction = new Map<Callable, { points: (Around | undefined)[]; anywhere: Map<number, Around> }>();
  readonly #size: number;

  constructor(size: number) {
    this.#size = size;
  }

  add(callable: Callable, args: Args, result: unknown): void {
    const { tag, point } = callable.pointOf(args)!;
    let table = this.#byFunction.get(callable);
    if (table === undefined) {
      this.#byFunction.set(callable, table = { points: new Array(this.#size), anywhere: new Map() });
    }
    const around = { callable, args, result };
    if (point >= 0) table.points[point] = joinAround(table.points[point], around);
    else if (point === ANY) table.anywhere.set(tag, joinAround(table.anywhere.get(tag), around));
  }

  /** `undefined` if no call reaches the point, whose constructor is `tag`. */
  at(callable: Callable, point: number, tag: number): Around | undefined {
    const table = this.#byFunction.get(callable);
    const anywhere = table?.anywhere.get(tag);
    return anywhere === undefined ? table?.points[point] : joinAround(table?.points[point], anywhere);
  }
}
