/**
 * First-class continuations for a big-step semantics, in the manner of `setjmp` and `longjmp`, but usable at any time
 * and any number of times. An abstract continuation is a set of the places that captured one, and the AI-state holds
 * what has been thrown to each.
 */
import type { AbstractContext, BaseType, Case, Description, Primitive, Resolver, Signature } from "../../lib/mod.ts";
import { Capture, nearestPoint, promising, Resume, type StateTable, type TypeItem, Variant } from "../../lib/mod.ts";
import type { Program, Random } from "../../lib/mod.ts";
import { type Address, addressOf, type IndexedSet, isSubset, membersOf, setOf, union } from "./closures_addresses.ts";
import { type AbstractEnvironment, Environments } from "./closures_environments.ts";
import { Parameters } from "./fitting.ts";

/** A concrete continuation. */
export interface Continuation {
  /** The program point that captured it. */
  readonly point: number;
  /** What the machine was to do next. */
  readonly rest: unknown;
}

/** How often what is thrown to a continuation grows by a join, before it is widened. */
const JOINS = 4;
/** The key of what is thrown to a continuation that the analysis lost track of. */
const ANY = -1;

const CAPTURED: StateTable<true> = { lattice: { top: true, leq: () => true, join: () => true, widen: () => true } };

/** Whether the program may capture a continuation. If one is found later, the analysis runs again. */
export function areContinuationsCaptured(context: AbstractContext): boolean {
  return context.read(CAPTURED, 0) !== undefined;
}

/** The type of continuations. */
export class Continuations implements BaseType<Continuation, IndexedSet<Address>> {
  /** Any continuation. */
  readonly top: IndexedSet<Address> = "any";
  /** Inclusion. */
  readonly leq: (a: IndexedSet<Address>, b: IndexedSet<Address>) => boolean = isSubset;
  /** Union. */
  readonly join: (a: IndexedSet<Address>, b: IndexedSet<Address>) => IndexedSet<Address> = union;
  /** Union: a program has finitely many points and call strings. */
  readonly widen: (a: IndexedSet<Address>, b: IndexedSet<Address>) => IndexedSet<Address> = union;
  /** The constructor of a capture's first result, and that of its later ones. */
  readonly cases: readonly [first: Case, later: Case];
  readonly #resolver: Resolver;
  #thrown?: StateTable<unknown>;

  /** Continuations come from `continuations`. */
  constructor(resolver: Resolver, cases: readonly [Case, Case]) {
    this.#resolver = resolver;
    this.cases = cases;
  }

  /** What has been thrown, by the index of an address. */
  get thrown(): StateTable<unknown> {
    return this.#thrown ??= { lattice: this.#resolver.lattice(this.cases[1].payload), joins: JOINS };
  }

  /** ⊤: a continuation does not know its call string. */
  abstract(): IndexedSet<Address> {
    return "any";
  }

  /** As far as a continuation knows where it was captured. */
  contains(abstract: IndexedSet<Address>, { point }: Continuation): boolean {
    return abstract === "any" || membersOf(abstract).some((address) => address.point === point);
  }

  /** One that ends the run. */
  generate(random: Random, { nodes }: Program): Continuation {
    return { point: random.below(nodes.length), rest: undefined };
  }

  /** The same for all. */
  show(): string {
    return "<continuation>";
  }

  /** The same for all. */
  describe(): Description {
    return { reachable: true, text: this.show() };
  }
}

/** Continuations. `landing` names the result of a capture, a variant such as `Now continuation | Later (value, heap)`. */
export function continuations(landing: string): TypeItem {
  return (resolver, sort) => {
    const { cases } = resolver.sort(landing);
    const first = cases.findIndex(({ payload }) => payload === sort);
    if (cases.length !== 2 || first < 0) resolver.misfit(`\`${landing}\` to have two constructors, one of them for it`);
    return new Continuations(resolver, [cases[first], cases[1 - first]]);
  };
}

/** `(point, env) -> landing`: first gives its own continuation, and then whatever is thrown to that. `env` is optional. */
export function captureContinuation(signature: Signature): Primitive {
  const given = new Parameters(signature, "a part of the program, and perhaps an environment");
  const environmentAt = given.last((sort) => signature.baseType(sort) instanceof Environments);
  const pointAt = given.required(({ kind }) => kind === "variant");
  const contextAt = given.end();
  const type = signature.result.cases.map(({ payload }) => signature.baseType(payload))
    .find((each) => each instanceof Continuations) as Continuations | undefined;
  if (type === undefined || !signature.result.cases.includes(type.cases[0])) {
    return signature.misfit("the type that `continuations` names as its result");
  }
  const [first, later] = type.cases;
  const lattice = signature.lattice(signature.result);
  const pointOf = (args: readonly unknown[]): number => nearestPoint(args[pointAt] as Variant);
  return promising({ neverFails: true, reportsStuck: true, needsSite: environmentAt < 0 }, {
    concrete: (...args: unknown[]) => new Capture((rest) => new Variant(first.tag, { point: pointOf(args), rest })),
    abstract(...args: unknown[]): unknown {
      const context = args[contextAt] as AbstractContext;
      const { calls } = args[environmentAt] as AbstractEnvironment | undefined ?? context.site();
      const address = addressOf(context.program, pointOf(args), calls, "continuation");
      context.grow(CAPTURED, 0, true);
      return [address.index, ANY].map((key) => context.read(type.thrown, key)).reduce(
        (all, thrown) => thrown === undefined ? all : lattice.join(all, new Variant(later.tag, thrown)),
        new Variant(first.tag, setOf(address)),
      );
    },
  });
}

/** `(continuation, …) -> t`, for any `t`: throws its other arguments to the continuation, and never returns. */
export function resumeContinuation(signature: Signature): Primitive {
  const [own, ...others] = signature.parameters;
  const type = own && signature.baseType(own);
  if (!(type instanceof Continuations)) return signature.misfit("a continuation as its first argument");
  const { tag, payload } = type.cases[1];
  const parts = payload.kind === "tuple" ? payload.items : [payload];
  if (parts.length !== others.length || parts.some((sort, i) => sort !== others[i])) {
    signature.misfit("what a capture gives later as its other arguments");
  }
  const thrownIn = (args: readonly unknown[]): unknown => payload.kind === "tuple" ? args.slice(0, -1) : args[0];
  return promising({ neverFails: true, halts: true }, {
    concrete: ({ rest }: Continuation, ...args: unknown[]) => new Resume(rest, new Variant(tag, thrownIn(args))),
    abstract(continuation: IndexedSet<Address>, ...args: unknown[]): undefined {
      const keys = continuation === "any" ? [ANY] : membersOf(continuation).map(({ index }) => index);
      for (const key of keys) (args.at(-1) as AbstractContext).grow(type.thrown, key, thrownIn(args));
    },
  });
}
