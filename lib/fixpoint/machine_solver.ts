/**
 * Solves a machine: routines that call one another only in tail position, as the driver of a small-step semantics does.
 * Their calls are jumps, and their keys are the nodes of a control-flow graph that the program does not spell out.
 *
 * The solver finds that graph, then iterates on its loops innermost first, so the code after a loop sees only what
 * the loop finally leaves. As everywhere, the iteration only guesses, and a post-fixpoint check follows.
 */
import type { Case, Hint, Invariant, Use } from "../abstract/certificate.ts";
import type { Paths } from "../abstract/results.ts";
import { joinEither } from "../values/lifted.ts";
import { Unverified } from "./budget.ts";
import type { Args, Callable } from "./callable.ts";
import { type Entry, Frame, FRESH_SOLUTIONS, MERGED_JOINS, type Partition, type Solution } from "./frame.ts";
import { type Iterating, Iteration } from "./iteration.ts";
import { ENTRY, joinInto } from "./partitions.ts";
import { type Element, weakTopologicalOrder } from "./topological_order.ts";

/** A call within the machine, which its caller has left to this solver. */
export interface Jump {
  readonly callable: Callable;
  /** Stands for its key. */
  readonly entry: Entry;
  readonly args: Args;
}

/** What one evaluation of a body gave. */
export interface Stepped {
  readonly result: Paths | undefined;
  readonly jumps: readonly Jump[];
}

/** What the machine's solver needs from the main one. */
export interface Stepping extends Pick<Iterating, "plan" | "widen" | "emit"> {
  /** The number of rounds so far, at all heads. */
  readonly iterations: number;
  /** Evaluates a body. With `check`, it makes findings, and writes the hints that `use` gives for its jumps. */
  step(callable: Callable, args: Args, isHead: boolean, check?: Check): Stepped;
}

/** How a step of the post-fixpoint check is written down. */
export interface Check {
  readonly hints: Hint[];
  use(jump: Jump): Use;
}

interface Node {
  readonly callable: Callable;
  readonly entry: Entry;
  readonly successors: Set<Node>;
  /** All that has been seen to reach it while the graph was searched. */
  sketch?: Args;
  /** If it heads a loop: how often that has been solved, and the latest solution. */
  solutions: number;
  latest?: { readonly solution: Solution; readonly sweep: Sweep };
  /** Its part of the invariant. */
  readonly cases: Case[];
}

/** What has jumped to each node and waits to be evaluated. */
type Waiting = Map<Node, Partition[]>;

/** One pass through some of the nodes. */
interface Sweep {
  readonly visits: { readonly node: Node; readonly args: Args; readonly result: Paths | undefined }[];
  readonly waiting: Waiting;
}

/** How often the graph is extended because a guess has left it. */
const EXTENSIONS = 6;
/** How often the post-fixpoint check may add to one node. */
const REPAIRS = 200;

export class MachineSolver {
  readonly #solver: Stepping;
  readonly #nodes = new Map<Entry, Node>();
  readonly #start: Jump;

  constructor(solver: Stepping, start: Jump) {
    this.#solver = solver;
    this.#start = start;
  }

  /** The machine's results, with the invariant that shows them if they are `checked`. */
  solve(checked: boolean): Pick<Use, "invariant" | "cases"> {
    const first = this.#nodeOf(this.#start);
    let sweep: Sweep = { visits: [], waiting: new Map([[first, [{ label: ENTRY, args: this.#start.args }]]]) };
    for (let extension = 0; extension < EXTENSIONS && sweep.waiting.size > 0; extension++) {
      this.#search(sweep.waiting);
      for (const node of this.#nodes.values()) [node.solutions, node.latest] = [0, undefined];
      sweep = { visits: [], waiting: new Map([[first, [{ label: ENTRY, args: this.#start.args }]]]) };
      this.#sweep(weakTopologicalOrder([...this.#nodes.values()], ({ successors }) => successors), sweep);
    }
    const invariant: Invariant = { cases: [], result: undefined };
    if (checked) this.#check(sweep, invariant);
    else for (const { result } of sweep.visits) this.#addResult(invariant, result);
    return { invariant, cases: first.cases };
  }

  /** Adds to the graph all that some jumps may lead to. It ignores path conditions, so most nodes are evaluated once. */
  #search(waiting: Waiting): void {
    const pending: Node[] = [];
    const reach = (node: Node, { value, condition }: Args): void => {
      const { sketch, callable: { args: lattice } } = node;
      const args = { value, condition: condition.with(lattice.top.condition.state) };
      if (sketch !== undefined && lattice.leq(args, sketch)) return;
      const grown = sketch === undefined ? args : lattice.widen(sketch, lattice.join(sketch, args));
      node.sketch = { value: grown.value, condition: grown.condition.with(args.condition.state) };
      pending.push(node);
    };
    for (const [node, parts] of waiting) for (const { args } of parts) reach(node, args);
    for (const node of pending) {
      for (const jump of this.#solver.step(node.callable, node.sketch!, false).jumps) {
        node.successors.add(this.#nodeOf(jump));
        reach(this.#nodeOf(jump), jump.args);
      }
    }
  }

  /** Evaluates what waits at some nodes, in order. Jumps to other nodes, or back, are left waiting. */
  #sweep(order: readonly Element<Node>[], sweep: Sweep): void {
    for (const { head, body } of order) {
      // A jump into the middle of a loop runs as far as its head.
      if (body !== undefined) this.#sweep(body, sweep);
      const parts = sweep.waiting.get(head) ?? [];
      sweep.waiting.delete(head);
      for (const { args } of parts) {
        if (body === undefined) this.#visit(head, args, false, sweep);
        else this.#extend(sweep, this.#loop(head, body, args));
      }
    }
  }

  #visit(node: Node, args: Args, isHead: boolean, sweep: Sweep): void {
    const { result, jumps } = this.#solver.step(node.callable, args, isHead);
    sweep.visits.push({ node, args, result });
    for (const jump of jumps) {
      const label = this.#solver.plan.partitions > 1 ? jump.args.condition.label : ENTRY;
      node.successors.add(this.#nodeOf(jump));
      this.#wait(sweep, this.#nodeOf(jump), { label, args: jump.args });
    }
  }

  /** Solves a loop for what enters it, and gives the rounds of its solution as one sweep. */
  #loop(head: Node, body: readonly Element<Node>[], given: Args): Sweep {
    const { plan, emit } = this.#solver;
    const lattice = head.callable.args;
    const isCrowded = ++head.solutions > FRESH_SOLUTIONS + 4 * plan.unroll || !plan.localised;
    const earlier = isCrowded ? head.latest : undefined;
    if (earlier !== undefined && lattice.leq(given, earlier.solution.entry)) return earlier.sweep;
    let entry = earlier === undefined ? given : lattice.join(earlier.solution.entry, given);
    if (earlier && head.solutions > FRESH_SOLUTIONS + MERGED_JOINS) {
      entry = lattice.widen(earlier.solution.entry, entry);
    }

    const rounds = new Map<Args, Sweep>();
    const evaluate = (frame: Frame, { args }: Partition): undefined => {
      const round: Sweep = { visits: [], waiting: new Map() };
      this.#visit(head, { value: args.value, condition: args.condition.labelled(0, 1) }, true, round);
      this.#sweep(body, round);
      for (const partition of round.waiting.get(head) ?? []) {
        frame.back = joinInto(lattice, frame.back, partition, plan.partitions);
      }
      round.waiting.delete(head);
      rounds.set(args, round);
    };
    const solver = this.#solver;
    const iterating: Iterating = {
      plan,
      get iterations(): number {
        return solver.iterations;
      },
      emit,
      isStepwise: false,
      evaluate,
      begin: (frame, { args }) => ({ args: args.value, frame }),
      end: () => undefined,
      widen: (...step) => this.#solver.widen(...step),
    };
    const frame = new Frame(head.callable, head.entry, entry.value, undefined, null);
    const solution = new Iteration(iterating, frame).solve(entry, earlier?.solution).next().value as Solution;
    const sweep: Sweep = { visits: [], waiting: new Map() };
    for (const args of [...solution.unrolled, ...solution.parts.map(({ args }) => args)]) {
      this.#extend(sweep, rounds.get(args)!);
    }
    head.latest = { solution, sweep };
    return sweep;
  }

  /** The post-fixpoint check: each jump from each visit must land within a visit. One that does not is added. */
  #check({ visits }: Sweep, invariant: Invariant): void {
    const pending: [Node, Case][] = [];
    const add = (node: Node, args: Args): void => {
      const added = { routine: node.callable.routine, args, hints: [] };
      node.cases.push(added);
      invariant.cases.push(added);
      pending.push([node, added]);
    };
    const repairs = new Map<Node, number>();
    const cover = (jump: Jump): void => {
      const node = this.#nodeOf(jump);
      const lattice = node.callable.args;
      if (node.cases.some(({ args }) => lattice.leq(jump.args, args))) return;
      const count = repairs.set(node, (repairs.get(node) ?? 0) + 1).get(node)!;
      if (count > REPAIRS) throw new Unverified(node.callable.routine.name);
      const last = count > 2 ? node.cases.at(-1)!.args : undefined;
      add(node, last === undefined ? jump.args : lattice.widen(last, lattice.join(last, jump.args)));
    };
    for (const { node, args } of new Set(visits)) add(node, args);
    cover(this.#start);
    const use = (jump: Jump): Use => {
      return { kind: "invariant", invariant, cases: this.#nodeOf(jump).cases, passing: "steered", isOmitted: true };
    };
    for (const [node, { args, hints }] of pending) {
      const { result, jumps } = this.#solver.step(node.callable, args, false, { hints, use });
      this.#addResult(invariant, result);
      jumps.forEach(cover);
    }
  }

  #addResult(invariant: Invariant, result: Paths | undefined): void {
    invariant.result = joinEither(this.#start.callable.result, invariant.result, result);
  }

  #extend(sweep: Sweep, { visits, waiting }: Sweep): void {
    for (const visit of visits) sweep.visits.push(visit);
    for (const [node, parts] of waiting) for (const partition of parts) this.#wait(sweep, node, partition);
  }

  #wait({ waiting }: Sweep, node: Node, partition: Partition): void {
    waiting.set(node, joinInto(node.callable.args, waiting.get(node) ?? [], partition, this.#solver.plan.partitions));
  }

  #nodeOf({ callable, entry }: Jump): Node {
    let node = this.#nodes.get(entry);
    if (node === undefined) {
      this.#nodes.set(entry, node = { callable, entry, successors: new Set(), solutions: 0, cases: [] });
    }
    return node;
  }
}
