/**
 * Collection, and calls that take only the objects that they can reach. A run does nothing here.
 *
 * Each primitive is given **roots**, and the semantics promises to use no other pointer that it holds: after `lend`,
 * until the matching `takeBack`; and after `collect`, until the next `takeBack` of an earlier loan. So `collect` goes
 * before a tail call, and the other two go around any other call. A broken promise is unsound.
 */
import type { AbstractContext, Primitive, Signature } from "../../../lib/mod.ts";
import { combine, EMPTY, forEach, get, restricted, set, type Vector } from "../../../lib/values/vector.ts";
import { type Address, isSubset, union } from "../closures_addresses.ts";
import { areContinuationsCaptured } from "../continuations.ts";
import { Parameters, readyMade } from "../fitting.ts";
import { finderOf, type References } from "../references.ts";
import { withObjects } from "./access.ts";
import { type AbstractHeap, type AbstractObject, Heaps } from "./heaps.ts";
import { newHeap } from "./objects.ts";

/** What it costs to visit one object, in units of the budget. */
const VISIT_COST = 1.5;

/** What the three primitives share: one or two heaps, and any other arguments as roots. */
class Collector {
  readonly type: Heaps;
  readonly heapsAt: readonly number[];
  readonly #signature: Signature;
  readonly #roots: readonly ((args: readonly unknown[]) => References)[];

  constructor(signature: Signature, heaps: number) {
    const given = new Parameters(signature, `${heaps === 1 ? "a heap" : "two heaps"}, and any roots`);
    const found = Array.from({ length: heaps }, () => given.typed(Heaps));
    this.#signature = signature;
    this.type = found[0][1];
    this.heapsAt = found.map(([at]) => at);
    this.#roots = signature.parameters.flatMap((sort, at) => {
      const find = finderOf(signature, sort);
      return this.heapsAt.includes(at) ? [] : [(args: readonly unknown[]) => find(args[at])];
    });
  }

  /** Whether the heap stays whole. A continuation may come back to any caller, so it does once one is captured. */
  keepsAll(args: readonly unknown[]): boolean {
    const { heap = "collected" } = this.#signature.settings;
    return heap !== "collected" || areContinuationsCaptured(args.at(-1) as AbstractContext);
  }

  /** What the roots among the arguments refer to. */
  rootsIn(args: readonly unknown[]): References {
    return this.#roots.reduce<References>((all, find) => union(all, find(args)), EMPTY);
  }

  /** The addresses among `within` that can be reached from some roots, by way of those alone. */
  reached(heap: AbstractHeap, roots: readonly References[], within: Vector<unknown>): Set<number> {
    const { find } = this.type;
    const reached = new Set<number>(), followed = new Set<References>();
    const add = (_: unknown, index: number): void => void (get(within, index) !== undefined && reached.add(index));
    const follow = (references: References): void => {
      if (references === EMPTY || followed.has(references)) return;
      followed.add(references);
      forEach<unknown>(references === "any" ? within : references, add);
    };
    roots.forEach(follow);
    for (const index of reached) {
      const object = get(heap.objects!, index), cell = get(heap.cells!, index);
      if (object !== undefined) follow(object.references ??= object.members.map(find).reduce(union, EMPTY));
      if (cell !== undefined) follow(find(cell));
    }
    this.#signature.settings.work(VISIT_COST * (1 + reached.size + followed.size));
    return reached;
  }
}

/** The entries whose indices pass a test. */
function only<T>(vector: Vector<T>, isKept: (index: number) => boolean): Vector<T> {
  return combine<T>(vector, EMPTY, (entry, _, index) => isKept(index) ? entry : undefined);
}

/** `(roots…, heap) -> heap`: without the objects that neither the roots nor any caller can reach. */
export function collect(signature: Signature): Primitive {
  const collector = new Collector(signature, 1);
  const [heapAt] = collector.heapsAt;
  if (signature.result !== signature.parameters[heapAt]) signature.misfit("the heap as its result");
  return readyMade({
    concrete: (...args: unknown[]) => args[heapAt],
    abstract(...args: unknown[]): AbstractHeap {
      const heap = args[heapAt] as AbstractHeap;
      const { objects, cells, borrowed, fresh, written } = heap;
      if (objects === undefined || isSubset(fresh, borrowed) || collector.keepsAll(args)) return heap;
      // An object that has not been written to was lent, and points only to others that were.
      const reached = collector.reached(heap, [collector.rootsIn(args), borrowed], written);
      const isLive = (index: number): boolean => reached.has(index) || get(written, index) === undefined;
      const live = only(written, isLive);
      if (live === written) return heap;
      return {
        ...heap,
        objects: only(objects, isLive),
        cells: only(cells!, isLive),
        fresh: only(fresh, isLive),
        written: live,
      };
    },
  });
}

/** `(roots…, heap) -> (heap, heap)`: the part that the roots can reach, and a heap that is only of use to `takeBack`. */
export function lend(signature: Signature): Primitive {
  const collector = new Collector(signature, 1);
  const { type, heapsAt: [heapAt] } = collector;
  const { items } = signature.result;
  if (items.length !== 2 || items.some((sort) => sort !== signature.parameters[heapAt])) {
    signature.misfit("two heaps as its result");
  }
  // A caller that kept its own heap would keep alive every write of its callee.
  const receipt = newHeap();
  return readyMade({
    concrete: (...args: unknown[]) => [args[heapAt], receipt],
    abstract(...args: unknown[]): AbstractHeap[] {
      const heap = args[heapAt] as AbstractHeap;
      if (heap.objects === undefined || collector.keepsAll(args)) return [heap, type.empty];
      const reached = collector.reached(heap, [collector.rootsIn(args)], heap.objects);
      const addresses = [...reached].sort((a, b) => a - b).map((index) => get(heap.objects!, index)!.address);
      const objects = restricted(heap.objects, addresses), cells = restricted(heap.cells!, addresses);
      const lent = combine<unknown>(objects, EMPTY, (object) => (object as AbstractObject).address) as Vector<Address>;
      return [{ ...type.empty, objects, cells, borrowed: lent }, { ...heap, lent }];
    },
  });
}

/**
 * `(heap, roots…, heap) -> heap`: the caller's heap after a call, from what `lend` left it, the call's results, and the
 * callee's heap. Only what the callee has written is taken from it, so sharing a callee with other calls costs little.
 */
export function takeBack(signature: Signature): Primitive {
  const collector = new Collector(signature, 2);
  const { type, heapsAt: [callerAt, calleeAt] } = collector;
  if (signature.result !== signature.parameters[callerAt]) signature.misfit("the heap as its result");
  return readyMade({
    concrete: (...args: unknown[]) => args[calleeAt],
    abstract(...args: unknown[]): AbstractHeap {
      const caller = args[callerAt] as AbstractHeap, callee = args[calleeAt] as AbstractHeap;
      if (caller.objects === undefined || callee.objects === undefined) return type.top;
      const { lent } = caller;
      if (lent === undefined) return callee;
      let heap: AbstractHeap = { ...caller, lent: undefined };
      if (callee.written === EMPTY) return heap;
      const reached = collector.reached(callee, [collector.rootsIn(args), lent], callee.written);
      for (const index of reached) {
        const object = get(callee.objects, index), cell = get(callee.cells!, index);
        const isFresh = get(callee.fresh, index) !== undefined;
        if (object === undefined) continue;
        if (get(lent, index) !== undefined) {
          heap = {
            ...heap,
            objects: set(heap.objects!, index, object),
            cells: set(heap.cells!, index, cell),
            fresh: isFresh ? set(heap.fresh, index, object.address) : heap.fresh,
            written: set(heap.written, index, object.address),
          };
        } else if (isFresh) heap = withObjects(type, heap, object, cell);
      }
      return heap;
    },
  });
}
