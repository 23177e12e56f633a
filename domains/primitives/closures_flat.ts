/**
 * Primitives on flat closures, which capture only the free variables of their code. Their type is `closures(show, free)`,
 * and their parts are the whole function and an environment. A call extends the call string that its environment holds,
 * so they need no update function.
 */
import type { AbstractContext, ConcreteContext, Name, Primitive, Program, Signature } from "../../lib/mod.ts";
import { type Sort, Tuples, Variant } from "../../lib/mod.ts";
import { EMPTY, get, restricted, set } from "../../lib/values/vector.ts";
import { type AbstractClosure, Closure, Closures } from "./closures.ts";
import { inSourceOrder, pushCall, setOf, union } from "./closures_addresses.ts";
import { type AbstractEnvironment, type Environment, Environments } from "./closures_environments.ts";
import { readyMade } from "./fitting.ts";
import { finderOf, type References } from "./references.ts";

/** What it costs to make or to call a closure, and what each captured variable adds, in units of the budget. */
const CLOSURE_COST = 70;
const VARIABLE_COST = 1;

/** A type of flat closures, as one primitive sees it. */
class Flat {
  readonly type: Closures;
  readonly environments: Environments;
  readonly #isCodeFirst: boolean;
  readonly #signature: Signature;

  constructor(signature: Signature, closure?: Sort, code?: Sort, environment?: Sort, expected = "") {
    const type = closure && signature.baseType(closure), environments = environment && signature.baseType(environment);
    if (!(type instanceof Closures && type.freeIn && environments instanceof Environments && code)) {
      throw signature.misfit(`${expected}, and closures that know their free variables`);
    }
    this.type = type;
    this.environments = environments;
    this.#signature = signature;
    this.#isCodeFirst = type.fit(signature, [code, environment!])[0] === 0;
  }

  /** From the code and the environment to the parts of a closure, or back. */
  arranged<T>(first: T, second: T): T[] {
    return this.#isCodeFirst ? [first, second] : [second, first];
  }

  capture({ point }: Variant, environment: Environment, { program }: ConcreteContext): Environment {
    return restricted(environment, this.type.freeIn!(program, point));
  }

  captureAbstractly({ point }: Variant, environment: AbstractEnvironment, program: Program): AbstractEnvironment {
    if (point < 0) return this.environments.top;
    const free = this.type.freeIn!(program, point);
    this.#signature.settings.work(CLOSURE_COST + VARIABLE_COST * free.length);
    return this.environments.restrict(environment, free);
  }
}

/** `(point, env) -> clos`: the closure of the function at a point. */
export function closeOver(signature: Signature): Primitive {
  const [code, environment] = signature.parameters;
  const flat = new Flat(signature, signature.result, code, environment, "a function and an environment");
  return readyMade({
    concrete: (code: Variant, outer: Environment, context: ConcreteContext) =>
      new Closure(flat.arranged<unknown>(code, flat.capture(code, outer, context))),
    abstract: (code: Variant, outer: AbstractEnvironment, context: AbstractContext) =>
      flat.type.close(flat.arranged<unknown>(code, flat.captureAbstractly(code, outer, context.program)), context),
  });
}

/** The names and the functions in a list of definitions. */
function definitionsIn(list: Variant): [Name, Variant][] {
  const definitions: [Name, Variant][] = [];
  for (let [name, code, rest] = list.payload as [Name, Variant, Variant]; rest !== undefined;) {
    definitions.push([name, code]);
    [name, code, rest] = rest.payload as [Name, Variant, Variant];
  }
  return definitions;
}

/**
 * `(definitions, env) -> env`: binds each name to the closure of its function, in whose scope all of the names are.
 * `definitions` is a list in the program, such as `None | Definition (name, point, definitions)`. The environment holds
 * closures, or a variant with a constructor for them.
 */
export function closeTogether(signature: Signature): Primitive {
  const [list, environment] = signature.parameters;
  const contents = environment && (signature.baseType(environment) as Environments | undefined)?.contents;
  const wrapper = contents?.cases.find(({ payload }) => signature.baseType(payload) instanceof Closures);
  const code = list?.cases.find(({ payload }) => payload.items[2] === list)?.payload.items[1];
  const flat = new Flat(signature, wrapper?.payload ?? contents, code, environment, "definitions and an environment");
  if (signature.result !== environment) signature.misfit("the environment as its result");
  const { type, environments } = flat;
  const find = finderOf(signature, environment);
  const wrapped = (closure: unknown): unknown => wrapper ? new Variant(wrapper.tag, closure, -1, 0) : closure;
  return readyMade({
    concrete(list: Variant, outer: Environment, context: ConcreteContext): Environment {
      const made = definitionsIn(list).map(([{ index }, code]) => {
        const parts: unknown[] = [];
        outer = set(outer, index, wrapped(new Closure(parts)));
        return { code, parts };
      });
      for (const { code, parts } of made) {
        parts.push(...flat.arranged<unknown>(code, flat.capture(code, outer, context)));
      }
      return outer;
    },
    abstract(list: Variant, outer: AbstractEnvironment, context: AbstractContext): AbstractEnvironment {
      if (list.point < 0) return environments.top;
      const definitions = definitionsIn(list), { program } = context;
      const bind = (inner: AbstractEnvironment, name: Name, value: unknown): AbstractEnvironment => ({
        ...environments.noting(inner, name, inner.calls),
        values: inner.values && set(inner.values, name.index, value),
      });
      const unbound = definitions.reduce((inner, [name]) => bind(inner, name, undefined), outer);
      const captured = definitions.map(([, code]) => flat.captureAbstractly(code, unbound, program));
      const holds = captured.map(find).reduce<References>(union, EMPTY);
      const inner = definitions.reduce((inner, [name, code], i) => {
        const address = type.addressOf(flat.arranged<unknown>(code, captured[i]), program);
        return bind(inner, name, wrapped({ functions: setOf(address), holds }));
      }, unbound);
      for (const [, code] of definitions) {
        type.close(flat.arranged<unknown>(code, flat.captureAbstractly(code, inner, program)), context);
      }
      return inner;
    },
  });
}

function calling(signature: Signature, isNear: boolean): Primitive {
  const { parameters: [, environment, closure], result: { items } } = signature;
  const flat = new Flat(signature, closure, items[0], environment, "a call, an environment and a closure");
  if (items.length !== 2 || items[1] !== environment) signature.misfit("a function and an environment as its result");
  const { type, environments } = flat;
  const { context: length, work } = signature.settings;
  const lattice = signature.lattice(signature.result), inner = signature.lattice(environment);
  return readyMade({
    concrete(_site: Variant, caller: Environment, closure: Closure, context: ConcreteContext): unknown {
      const opened = flat.arranged(closure.parts[0], closure.parts[1]) as [Variant, Environment];
      const [code, own] = opened;
      // Comparing is far quicker than capturing again.
      const isSame = !isNear ||
        type.freeIn!(context.program, code.point).every(({ index }) => get(own, index) === get(caller, index));
      return isSame ? opened : [code, flat.capture(code, caller, context)];
    },
    abstract(site: Variant, caller: AbstractEnvironment, closure: AbstractClosure, context: AbstractContext): unknown {
      const { program, path } = context, { functions } = closure;
      if (functions === "any") {
        context.called(site, new Variant(0, []));
        return lattice.top;
      }
      const calls = pushCall(site, caller.calls, length);
      const codes = [...new Set(inSourceOrder(functions).map(({ point }) => program.nodes[point]))];
      for (const code of codes) context.called(site, code);
      if (isNear) {
        return Tuples.of(codes.map((code) => [code, { ...flat.captureAbstractly(code, caller, program), calls }]));
      }
      // The closures of one function whose environments have one key would share their analysis anyway.
      const opened = new Map<string, [Variant, AbstractEnvironment]>();
      for (const parts of type.open({ functions, call: { site, calls } }, context)) {
        const [code, captured] = flat.arranged(parts[0], parts[1]) as [Variant, AbstractEnvironment];
        const key = `${code.point} ${environments.key(captured)}`, other = opened.get(key)?.[1];
        opened.set(key, [code, other ? inner.join(other, captured) as AbstractEnvironment : captured]);
        work(CLOSURE_COST + VARIABLE_COST * type.freeIn!(program, code.point).length);
      }
      return Tuples.of([...opened.values()].map(([code, own]) => [code, path ? inner.adopt(own, path) : own]));
    },
  });
}

/** `(point, env, clos) -> (point, env)`: opens a closure for the call at a point, whose environment is given. */
export function callFrom(signature: Signature): Primitive {
  return calling(signature, false);
}

/**
 * The same, but the function's free variables are taken from the caller's environment. Where that has the very bindings
 * that the closure captured, as in a loop, this changes no run, and the analysis keeps what the caller knows of them.
 */
export function callNearby(signature: Signature): Primitive {
  return calling(signature, true);
}
