/** Environments: maps from names to the values of any one type of the semantics. */
import type { AbstractContext, BaseType, ConcreteContext, Description, Lifted, Limits, Name } from "../../lib/mod.ts";
import type { Primitive, Program, Random, Resolver, Signature, Sort, TypeItem } from "../../lib/mod.ts";
import { type Container, type ContainerLattice, promising } from "../../lib/mod.ts";
import {
  combine,
  EMPTY,
  everyDifference,
  forEach,
  get,
  restricted,
  set,
  type Vector,
} from "../../lib/values/vector.ts";
import { bindsAll, type Bound, boundInBoth, isBound, withBound } from "./bound.ts";
import type { CallString } from "./closures_addresses.ts";
import { isLike, readyMade } from "./fitting.ts";
import { ANY_TOKEN, names, type Token } from "./tokens.ts";

/** A concrete environment: each name's value, at the name's index. */
export type Environment = Vector<unknown>;

/** Stands for the environments that bind only its names, each to a member of its abstract value. */
export interface AbstractEnvironment {
  /** By the name's index. Absent for ⊤. */
  readonly values: Vector<unknown> | undefined;
  /** Keeps calls apart, and says nothing of the environments that it stands for. */
  readonly calls: CallString;
  /** Under k-CFA: the call string under which each name was bound. It too only keeps calls apart. */
  readonly times?: Vector<CallString>;
  /** @internal The names that it surely binds. */
  readonly bound?: Bound;
}

/** How many bindings a description lists: those of the last names. */
const MOST_DESCRIBED = 24;

/** The type of environments, ordered name by name. */
export class Environments implements BaseType<Environment, AbstractEnvironment> {
  /** Every environment. */
  readonly top: AbstractEnvironment = { values: undefined, calls: "" };
  /** The environment that binds nothing. */
  readonly initial: Environment = EMPTY;
  /** The sort of the values. */
  readonly contents: Sort;
  /** A cell for each name. */
  readonly container: Container<AbstractEnvironment>;
  /** Whether it notes the `times` of its names. */
  readonly isTimed: boolean;
  readonly #resolver: Resolver;
  #lattice?: Lifted;

  /** `contents` names the type of the values. */
  constructor(resolver: Resolver, contents: string) {
    this.#resolver = resolver;
    this.contents = resolver.sort(contents);
    this.isTimed = resolver.settings.cfa === "k" && resolver.settings.context > 0;
    this.container = {
      members: this.contents,
      cells: ({ values }) => values,
      withCells: ({ calls, times, bound }, values) => ({ values, calls, times, bound }),
    };
  }

  /** The abstract values. They may hold environments in turn, so the lattice is asked for only when it is needed. */
  get lattice(): Lifted {
    return this.#lattice ??= this.#resolver.lattice(this.contents);
  }

  /** Name by name. */
  leq({ values: a, bound: own }: AbstractEnvironment, { values: b, bound }: AbstractEnvironment): boolean {
    if (!bindsAll(own, bound)) return false;
    if (a === undefined || b === undefined) return b === undefined;
    return everyDifference(a, b, (x, y) => x === undefined || (y !== undefined && this.lattice.leq(x, y)));
  }

  /** Name by name. */
  join(a: AbstractEnvironment, b: AbstractEnvironment): AbstractEnvironment {
    return this.#merge(a, b, (x, y) => this.lattice.join(x, y));
  }

  /** Name by name. */
  widen(previous: AbstractEnvironment, next: AbstractEnvironment, limits?: Limits): AbstractEnvironment {
    return this.#merge(previous, next, (x, y) => this.lattice.widen(x, y, limits));
  }

  /** The call string and, under k-CFA, that of each name. */
  key({ calls, times = EMPTY }: AbstractEnvironment): string {
    let key = calls;
    if (times !== EMPTY) forEach(times, (time, index) => key += `;${index}:${time}`);
    return key;
  }

  /** The environment, which knows that a name is about to be bound under a call string. */
  noting(environment: AbstractEnvironment, { index }: Name, calls: CallString): AbstractEnvironment {
    const { stuck } = this.#resolver.settings;
    if (!stuck && !this.isTimed) return environment;
    const times = this.isTimed ? set(environment.times ?? EMPTY, index, calls || undefined) : undefined;
    return { ...environment, times, bound: stuck ? withBound(environment.bound, index) : environment.bound };
  }

  /** The environment with no other names than these. */
  restrict({ values, calls, times, bound }: AbstractEnvironment, kept: readonly Name[]): AbstractEnvironment {
    const sure = bound && kept.filter(({ index }) => isBound(bound, index));
    return {
      values: values && restricted(values, kept),
      calls,
      times: times && restricted(times, kept),
      bound: sure?.reduce<Bound | undefined>((all, { index }) => withBound(all, index), undefined),
    };
  }

  /** Name by name. */
  abstract(environment: Environment, context: AbstractContext): AbstractEnvironment {
    let values: Vector<unknown> = EMPTY;
    forEach(environment, (value, index) => values = set(values, index, this.lattice.abstract(value, context)));
    return { values, calls: "" };
  }

  /** Each concrete binding must lie in the abstract one of its name. */
  contains({ values, bound: sure }: AbstractEnvironment, environment: Environment, context: AbstractContext): boolean {
    if (!bindsAll(environment, sure)) return false;
    return values === undefined || everyDifference(environment, EMPTY, (value, _, index) => {
      const bound = get(values, index);
      return bound !== undefined && this.lattice.contains(bound, value, context);
    });
  }

  /** As `{x ↦ λy. y}`. */
  show(environment: Environment, program: Program): string {
    return listed(environment, program, Infinity, (value) => this.#resolver.show(this.contents, value, program));
  }

  /** As `{x ↦ {λy, λz}}`. */
  describe({ values }: AbstractEnvironment, program: Program): Description {
    const text = values && listed(values, program, MOST_DESCRIBED, (value) => this.describeValue(value, program));
    return { reachable: true, text: text ?? "⊤" };
  }

  /** The text of one name's abstract value. */
  describeValue(value: unknown, program: Program): string {
    return this.#resolver.describe(this.contents, value, program).text;
  }

  /** Binds less than one name on average, so that generating closures within closures ends. */
  generate(random: Random, program: Program): Environment {
    const type = this.#resolver.baseType(this.contents);
    let environment: Environment = EMPTY;
    while (type?.generate !== undefined && program.names.length > 0 && random.fraction() < 0.4) {
      environment = set(environment, random.pick(program.names).index, type.generate(random, program));
    }
    return environment;
  }

  #merge(
    a: AbstractEnvironment,
    b: AbstractEnvironment,
    both: (x: unknown, y: unknown) => unknown,
  ): AbstractEnvironment {
    const values = a.values && b.values &&
      combine<unknown>(a.values, b.values, (x, y) => x === undefined ? y : y === undefined ? x : both(x, y));
    const bound = boundInBoth(a.bound, b.bound);
    return values === a.values && bound === a.bound ? a : { values, calls: a.calls, times: a.times, bound };
  }
}

function listed(values: Vector<unknown>, program: Program, most: number, textOf: (value: unknown) => string): string {
  const indices: number[] = [];
  forEach(values, (_, index) => program.nameAt(index)?.hidden || indices.push(index));
  const texts = indices.slice(-most).map((i) => `${program.nameAt(i)?.text ?? i} ↦ ${textOf(get(values, i))}`);
  return `{${indices.length > most ? "…, " : ""}${texts.join(", ")}}`;
}

/** The paper's `env`. `contents` names the type of the values: that of closures, or a variant that holds them. */
export function environments(contents: string): TypeItem {
  return (resolver) => new Environments(resolver, contents);
}

/** The position of the first environment among some sorts; -1 if there is none. */
export function environmentAmong(resolver: Resolver, sorts: readonly Sort[]): number {
  return sorts.findIndex((sort) => resolver.baseType(sort) instanceof Environments);
}

/** Where a primitive takes its name, its environment and, if it has three arguments, its value. */
function positionsIn(signature: Signature, count: number, expected: string): [Environments, number, number, number] {
  const { parameters } = signature;
  const name = parameters.findIndex((sort) => isLike(signature, sort, names));
  const environment = environmentAmong(signature, parameters);
  if (name < 0 || environment < 0 || parameters.length !== count) signature.misfit(expected);
  return [signature.baseType(parameters[environment]) as Environments, name, environment, 3 - name - environment];
}

/** The paper's `getEnv`: `(name, env) -> value`, in either order. It has no result for a name that is not bound. */
export function lookUp(signature: Signature): Primitive {
  const [type, nameAt, environmentAt] = positionsIn(signature, 2, "a name and an environment");
  if (signature.result !== type.contents) signature.misfit("the values that the environment holds as its result");
  return readyMade({
    concrete(...args: unknown[]): unknown {
      const { index, text } = args[nameAt] as Name;
      return get(args[environmentAt] as Environment, index) ??
        (args[2] as ConcreteContext).stuck(`\`${text}\` is unbound`);
    },
    abstract(...args: unknown[]): unknown {
      const name = args[nameAt] as Token<Name>;
      const { values, bound } = args[environmentAt] as AbstractEnvironment;
      if (name === ANY_TOKEN || !isBound(bound, name.index)) (args[2] as AbstractContext | undefined)?.mayBeStuck?.();
      const value = name === ANY_TOKEN || values === undefined ? type.lattice.top : get(values, name.index);
      return value === undefined ? undefined : type.lattice.withoutClaims(value);
    },
  });
}

/** The paper's `extEnv`: `(env, name, value) -> env`, in any order. */
export function extend(signature: Signature): Primitive {
  const { parameters, result } = signature;
  const [type, nameAt, environmentAt, valueAt] = positionsIn(signature, 3, "an environment, a name and a value");
  if (parameters[valueAt] !== type.contents) signature.misfit("one of the values that the environment holds");
  if (result !== parameters[environmentAt]) signature.misfit("the environment as its result");
  const lattice = signature.lattice(result) as ContainerLattice;
  // A function is tabulated on the integers that its caller does not share, so a table needs each argument copied.
  const copies = signature.settings.cases > 0;
  const sides = readyMade({
    concrete: (...args: unknown[]) =>
      set(args[environmentAt] as Environment, (args[nameAt] as Name).index, args[valueAt]),
    abstract(...args: unknown[]): unknown {
      const name = args[nameAt] as Token<Name>;
      const environment = args[environmentAt] as AbstractEnvironment;
      if (name === ANY_TOKEN) return type.container.withCells(environment, undefined);
      const context = args[3] as AbstractContext | undefined;
      // A language that does not share its calls leaves the call string to the solver.
      const calls = type.isTimed ? environment.calls || (context?.site().calls ?? "") : "";
      return lattice.write(type.noting(environment, name, calls), name.index, args[valueAt], context?.path, copies);
    },
  });
  return promising({ needsSite: type.isTimed }, sides);
}

/** `env`, or `() -> env`: the environment that binds nothing. */
export function emptyEnvironment(signature: Signature): Primitive {
  if (environmentAmong(signature, [signature.result]) < 0 || signature.parameters.length > 0) {
    signature.misfit("no argument, and an environment as its result");
  }
  return readyMade({ concrete: () => EMPTY, abstract: (): AbstractEnvironment => ({ values: EMPTY, calls: "" }) });
}
