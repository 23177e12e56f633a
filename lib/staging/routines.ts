import {
  type Atom,
  type Code,
  FAIL,
  isStep,
  Liveness,
  type Local,
  local,
  type PrimitiveUse,
  type Routine,
} from "./code.ts";
import { type Case, isPlainTuple, isUnit, type Sort, spread } from "../model/sort.ts";
import type { Span } from "../model/source.ts";
import type { SortTable } from "./sort_table.ts";

/** A function as its callers see it: it takes `captured`, then its arguments one at a time. */
export interface Curried {
  readonly name: string;
  readonly target: Routine | PrimitiveUse;
  readonly captured: readonly Sort[];
  readonly args: readonly Sort[];
}

/** A closure of `curried` that has been given `supplied` arguments. */
interface Closure extends Case {
  readonly sort: Sort;
  readonly curried: Curried;
  readonly supplied: number;
}

const LONG_SWITCH = 8;

/** Goes on with a local that holds the atom. */
export function withLocal(atom: Atom, then: (held: Local) => Code): Code {
  if (atom.kind === "local") return then(atom);
  const held = local(atom.sort);
  return { kind: "let", local: held, bound: { kind: "return", atom }, body: then(held) };
}

/** Locals for the spread arguments of a routine, and the arguments put together again. */
export function receive(args: readonly Sort[]): { parameters: Local[]; atoms: Atom[] } {
  const groups = args.map((sort) => spread(sort).map(local));
  const atoms = args.map((sort, i): Atom =>
    isPlainTuple(sort) ? { kind: "tuple", sort, items: groups[i] } : groups[i][0]
  );
  return { parameters: groups.flat(), atoms };
}

/** The routines of a stage while they are built, and the closures that stand for them as values. */
export class Routines {
  readonly all: Routine[] = [];
  readonly liveness: Liveness = new Liveness();
  readonly #sorts: SortTable;
  readonly #closures = new Map<Curried, Closure[]>();
  readonly #appliers = new Map<Sort, Routine>();
  #lastTag = 0;

  constructor(sorts: SortTable) {
    this.#sorts = sorts;
  }

  add(name: string, role: Routine["role"], result: Sort, parameters: readonly Local[], body: Code = FAIL): Routine {
    const routine: Routine = { kind: "routine", id: this.all.length, name, role, result, parameters, body };
    this.all.push(routine);
    return routine;
  }

  /** Moves code into a routine of its own, and gives the call to it. */
  lift(body: Code, result: Sort): Code & { kind: "call" } {
    const args = [...this.liveness.of(body)];
    return { kind: "call", target: this.add("part", "part", result, args, body), args };
  }

  /** Gives each case of a long `switch` a routine of its own: V8 is slow to enter and to optimise a large function. */
  outline(body: Code, result: Sort): Code {
    if (body.kind !== "switch" || body.cases.length <= LONG_SWITCH) return body;
    const isSmall = (code: Code): boolean => isStep(code) || code.kind === "let" && isStep(code.body);
    return {
      ...body,
      cases: body.cases.map((each) => isSmall(each.body) ? each : { ...each, body: this.lift(each.body, result) }),
    };
  }

  /** Calls a function that has all its arguments. */
  call({ target, captured, args }: Curried, atoms: readonly Atom[], span?: Span): Code {
    const pass = (next: number, passed: readonly Atom[]): Code => {
      if (next === atoms.length) return { kind: "call", target, args: passed, span };
      const atom = atoms[next];
      if (next < captured.length || !isPlainTuple(args[next - captured.length])) {
        return pass(next + 1, [...passed, atom]);
      }
      if (atom.kind === "tuple" || isUnit(atom.sort)) {
        return pass(next + 1, atom.kind === "tuple" ? [...passed, ...atom.items] : passed);
      }
      const items = args[next - captured.length].items.map(local);
      return withLocal(
        atom,
        (held) => ({ kind: "unpack", local: held, items, body: pass(next + 1, [...passed, ...items]) }),
      );
    };
    return pass(0, []);
  }

  /** The closure of a function that has what it captures, and only some of its arguments. */
  close(curried: Curried, atoms: readonly Atom[]): Atom {
    const { sort, tag, payload } = this.#closuresOf(curried)[atoms.length - curried.captured.length];
    return { kind: "construct", sort, tag, payload: { kind: "tuple", sort: payload, items: atoms } };
  }

  /** Applies a function value to one argument. */
  apply(callee: Atom, argument: Atom): Code & { kind: "call" } {
    const { sort } = callee;
    let target = this.#appliers.get(sort);
    if (target === undefined) {
      this.#appliers.set(sort, target = this.add("apply", "apply", sort.args[1], [local(sort), local(sort.args[0])]));
    }
    return { kind: "call", target, args: [callee, argument] };
  }

  /** Writes the dispatch on closures, once all are known. Where sorts were erased, any closure may reach any call. */
  finish(erased: boolean): void {
    const closures = [...this.#closures.values()].flat();
    for (const [sort, routine] of this.#appliers) {
      const [callee, argument] = routine.parameters;
      const cases = closures.filter((closure) => erased || closure.sort === sort).map((closure) => {
        const { tag, curried, supplied } = closure;
        const payload = local(closure.payload);
        const items = closure.payload.items.map(local);
        const then: Code = supplied + 1 === curried.args.length
          ? this.call(curried, [...items, argument])
          : { kind: "return", atom: this.close(curried, [...items, argument]) };
        const body: Code = items.length === 0 ? then : { kind: "unpack", local: payload, items, body: then };
        return { tag, payload, body };
      });
      routine.body = { kind: "switch", local: callee, cases, otherwise: { kind: "exists", sort: routine.result } };
    }
  }

  #closuresOf(curried: Curried): Closure[] {
    let closures = this.#closures.get(curried);
    if (closures !== undefined) return closures;
    const { name, captured, args, target } = curried;
    closures = args.map((_, supplied) => {
      const sort = args.slice(supplied).reduceRight((to, from) => this.#sorts.arrow(from, to), target.result);
      const payload = this.#sorts.tuple([...captured, ...args.slice(0, supplied)]);
      const closure = { tag: ++this.#lastTag, name, payload, sort, curried, supplied };
      this.#sorts.addCase(sort, closure);
      return closure;
    });
    this.#closures.set(curried, closures);
    return closures;
  }
}
