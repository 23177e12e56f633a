/** The primitives on closures, and the update functions that make a CFA of them. */
import type { AbstractContext, Lifted, Primitive, Signature, StateTable } from "../../lib/mod.ts";
import { promising, Tuples, UNIT, type Updates, type UpdatesItem, Variant } from "../../lib/mod.ts";
import { type AbstractClosure, Closure, Closures } from "./closures.ts";
import { membersOf, pushCall } from "./closures_addresses.ts";
import { type AbstractEnvironment, environmentAmong, type Environments } from "./closures_environments.ts";

/** As a call or as a callee, it stands for any. */
const ANYWHERE = new Variant(0, UNIT);

/** How often the environment at a point grows by a join, before it is widened. */
const JOINS = 8;

/** The paper's `mkClos`: from a part of the program, an environment and anything else, in any order, to a closure. */
export function makeClosure(signature: Signature): Primitive {
  const type = signature.baseType(signature.result);
  if (!(type instanceof Closures)) return signature.misfit("a closure as its result");
  const order = type.fit(signature, signature.parameters);
  return promising({ neverFails: true, reportsStuck: true }, {
    concrete: (...args: unknown[]) => new Closure(order.map((i) => args[i])),
    abstract: (...args: unknown[]) => type.close(order.map((i) => args[i]), args[order.length] as AbstractContext),
  });
}

/** The paper's `getClos`: from a closure to the tuple of its parts, in any order. It reports the callees of a call. */
export function openClosure(signature: Signature): Primitive {
  return opening(signature, ({ call }) => call?.site ?? ANYWHERE);
}

/** The same, for the rule of a call: it needs no update function, since the call is the point under evaluation. */
export function callClosure(signature: Signature): Primitive {
  return promising(
    { needsSite: true },
    opening(signature, (_, context) => {
      const { point, isShared } = context.site();
      return point < 0 || isShared ? ANYWHERE : context.program.nodes[point];
    }),
  );
}

function opening(
  signature: Signature,
  siteOf: (closure: AbstractClosure, context: AbstractContext) => Variant,
): Primitive {
  const { parameters, result } = signature;
  const type = parameters.length === 1 ? signature.baseType(parameters[0]) : undefined;
  if (!(type instanceof Closures)) return signature.misfit("one argument, a closure");
  const order = type.fit(signature, result.items);
  const places = order.map((_, i) => order.indexOf(i));
  const arrange = (parts: readonly unknown[]): unknown[] => places.map((place) => parts[place]);
  const { isTimed } = signature.baseType(result.items[environmentAmong(signature, result.items)]) as Environments;

  /** The solver starts a call string only in the body, but k-CFA needs it for the parameters, which are bound before. */
  function entered(closure: AbstractClosure, context: AbstractContext): AbstractClosure {
    if (!isTimed || closure.call !== undefined) return closure;
    const { point, calls } = context.site(), site = context.program.nodes[point] ?? ANYWHERE;
    return { ...closure, call: { site, calls: pushCall(site, calls, signature.settings.context) } };
  }

  return promising({ reportsStuck: true, needsSite: isTimed }, {
    concrete: ({ parts }: Closure) => arrange(parts),
    abstract(closure: AbstractClosure, context: AbstractContext): unknown {
      const { functions } = closure;
      const site = siteOf(closure, context);
      const callees = functions === "any"
        ? [ANYWHERE]
        : membersOf(functions).map(({ point }) => context.program.nodes[point]);
      for (const callee of callees) context.called(site, callee);
      return Tuples.of(type.open(entered(closure, context), context).map(arrange));
    },
  });
}

/**
 * The update functions of a CFA, for a function that evaluates a part of the program in an environment. `update_in` is
 * the paper's: it joins the environments that reach a point. `update_out` marks the closures that a child of a call
 * gives with that call, so that opening one reports the callee and extends the call string. `sites` are the constructors
 * of calls.
 */
export function controlFlow(sites: readonly string[] = []): UpdatesItem {
  return (signature): Updates => {
    const { parameters, settings } = signature;
    const environmentAt = environmentAmong(signature, parameters);
    const pointAt = parameters.findIndex(({ kind }) => kind === "variant");
    if (environmentAt < 0 || pointAt < 0) signature.misfit("an environment and a part of the program as arguments");
    const reaching: StateTable<unknown> = { lattice: signature.lattice(parameters[environmentAt]), joins: JOINS };
    const environments = signature.baseType(parameters[environmentAt]) as Environments;
    const results = signature.lattice(signature.result);

    function before(args: readonly unknown[], context: AbstractContext): readonly unknown[] {
      const environment = args[environmentAt] as AbstractEnvironment;
      const key = `${(args[pointAt] as Variant).point}:${environments.key(environment)}`;
      return args.with(environmentAt, context.grow(reaching, key, environment));
    }

    function after(args: readonly unknown[], result: unknown, { program }: AbstractContext): unknown {
      const { point } = args[pointAt] as Variant;
      const parent = point < 0 ? undefined : program.parentOf(point);
      const site = parent !== undefined && sites.includes(program.constructorOf(parent))
        ? program.nodes[parent]
        : undefined;
      const call = site &&
        { site, calls: pushCall(site, (args[environmentAt] as AbstractEnvironment).calls, settings.context) };
      const mark = (lattice: Lifted, part: unknown): unknown =>
        signature.baseType(lattice.sort) instanceof Closures
          ? { ...part as AbstractClosure, call }
          : lattice.sort.kind === "leaf"
          ? part
          : lattice.map(part, mark);
      return mark(results, result);
    }

    return sites.length === 0 ? { before } : { before, after };
  };
}
