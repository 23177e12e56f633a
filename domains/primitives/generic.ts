/** Primitives that fit any type. */
import type { AbstractContext, ConcreteContext, Primitive, Program, Resolver, Signature } from "../../lib/mod.ts";
import { AbstractInteger, promising, type Sort, Tuples, UNIT, type ValueItem, Variant } from "../../lib/mod.ts";
import { testBoth } from "./comparison.ts";
import { constantsOf, joinAll, lift } from "./constants.ts";
import { decided, isLike, readyMade, truthResult, truthTags } from "./fitting.ts";
import { integers } from "./integers.ts";
import { type AbstractLocation, Location, Locations } from "./locations.ts";
import { names } from "./tokens.ts";

/** How deep in two abstract values a difference is sought. */
const COMPARED_DEPTH = 4;

function payloadOf({ cases }: Sort, { tag }: Variant): Sort {
  return cases.find((each) => each.tag === tag)!.payload;
}

/** Structural equality. Values of an unspecified type are equal if they are shown alike, and an address only to itself. */
function isEqual(resolver: Resolver, root: Sort, left: unknown, right: unknown, program: Program): boolean {
  const pending: [Sort, unknown, unknown][] = [[root, left, right]];
  for (const [sort, a, b] of pending) {
    if (a === b && sort.kind !== "leaf") continue;
    if (sort.kind === "leaf") {
      if (
        a instanceof Location || isLike(resolver, sort, integers)
          ? a !== b
          : resolver.show(sort, a, program) !== resolver.show(sort, b, program)
      ) {
        return false;
      }
    } else if (a instanceof Variant && b instanceof Variant) {
      if (a.tag !== b.tag) return false;
      pending.push([payloadOf(sort, a), a.payload, b.payload]);
    } else sort.items.forEach((item, i) => pending.push([item, (a as unknown[])[i], (b as unknown[])[i]]));
  }
  return true;
}

/** Whether two abstract values may be equal, and whether they may differ. */
function answers(resolver: Resolver, sort: Sort, a: unknown, b: unknown, program: Program, depth: number): boolean[] {
  const [left, right] = [constantsOf(resolver, sort, a), constantsOf(resolver, sort, b)];
  if (left && right) return left.flatMap((x) => right.map((y) => isEqual(resolver, sort, x, y, program)));
  const type = resolver.baseType(sort);
  if (type instanceof Locations) return [type.mayAlias(a as AbstractLocation, b as AbstractLocation), false];
  if (a instanceof AbstractInteger && b instanceof AbstractInteger) {
    return [a.bounds.low <= b.bounds.high && b.bounds.low <= a.bounds.high, false];
  }
  if (type !== undefined || depth === 0) return [true, false];
  const within = (inner: Sort, x: unknown, y: unknown): boolean[] => answers(resolver, inner, x, y, program, depth - 1);
  if (sort.kind === "tuple") {
    return Tuples.membersOf(a).flatMap((x) =>
      Tuples.membersOf(b).flatMap((y) => {
        const items = sort.items.map((item, i) => within(item, x[i], y[i]));
        return [items.every((each) => each.includes(true)), !items.some((each) => each.includes(false))];
      })
    );
  }
  const lattice = resolver.lattice(sort);
  const casesOf = (value: unknown): Variant[] => (lattice.possible(value) as Variant).alternatives();
  return casesOf(a).flatMap((x) =>
    casesOf(b).flatMap((y) => x.tag === y.tag ? within(payloadOf(sort, x), x.payload, y.payload) : [false])
  );
}

/** The two integers that decide whether two values are equal, if each is one, under the same constructors. */
function integersIn(a: unknown, b: unknown): [AbstractInteger, AbstractInteger] | undefined {
  if (a instanceof AbstractInteger && b instanceof AbstractInteger) return [a, b];
  const areAlike = a instanceof Variant && b instanceof Variant && a.next === null && b.next === null &&
    a.tag === b.tag;
  return areAlike ? integersIn(a.payload, b.payload) : undefined;
}

function equality(wanted: boolean): ValueItem {
  return (signature) => {
    const [sort, other, ...rest] = signature.parameters;
    if (sort === undefined || sort !== other || rest.length > 0) signature.misfit("two arguments of one type");
    const result = truthResult(signature);
    return promising({ neverFails: true, reportsStuck: true }, {
      concrete: (a: unknown, b: unknown, { program }: ConcreteContext) =>
        result.concrete(isEqual(signature, sort, a, b, program) === wanted),
      abstract(a: unknown, b: unknown, context: AbstractContext): unknown {
        const pair = integersIn(a, b);
        if (pair !== undefined) return testBoth(result, wanted ? "==" : "!=", ...pair, context);
        const possible = answers(signature, sort, a, b, context.program, COMPARED_DEPTH);
        return decided(result, possible.includes(wanted), possible.includes(!wanted), context);
      },
    });
  };
}

/** The test that two values of any one type are equal. On integers it refines the path, as a comparison does. */
export const equal: ValueItem = equality(true);

/** Its negation. */
export const unequal: ValueItem = equality(false);

/** `(bool, a, a) -> a`: the second argument if the first is true, and else the third. */
export function ifThenElse(signature: Signature): Primitive {
  const { parameters: [test, ...choices], result } = signature;
  const [yes] = (test && truthTags(test)) ?? [];
  const fits = choices.length === 2 && choices.every((sort) => sort === result) &&
    (yes !== undefined || isLike(signature, test, integers));
  if (!fits) signature.misfit("a boolean, and two values of the type of its result");
  const lattice = signature.lattice(result);
  return readyMade({
    concrete: (truth: unknown, a: unknown, b: unknown) =>
      (truth instanceof Variant ? truth.tag === yes : truth !== 0) ? a : b,
    abstract(truth: Variant | AbstractInteger, a: unknown, b: unknown, { path }: AbstractContext): unknown {
      const { low, high } = truth instanceof AbstractInteger ? truth.bounds : { low: 0, high: 0 };
      const chosen = truth instanceof Variant
        ? truth.alternatives().map(({ tag }) => tag === yes ? a : b)
        : [...low === 0 && high === 0 ? [] : [a], ...low <= 0 && high >= 0 ? [b] : []];
      if (chosen.length === 1) return chosen[0];
      const joined = joinAll(lattice, chosen.map((each) => lattice.detach(each)));
      return path === undefined ? joined : lattice.adopt(joined, path);
    },
  });
}

/** Negation, conjunction or disjunction, on a variant such as `True | False`. */
export function connective(operator: "not" | "and" | "or"): ValueItem {
  return (signature) => {
    const { parameters, result } = signature;
    const [yes, no] = truthTags(result) ?? signature.misfit("a variant such as `True | False` as its result");
    const count = operator === "not" ? 1 : 2;
    if (parameters.length !== count || parameters.some((sort) => sort !== result)) {
      signature.misfit(`${count === 1 ? "one argument" : "two arguments"} of the type of its result`);
    }
    const pure = (...args: Variant[]): Variant => {
      const truths = args.map(({ tag }) => tag === yes);
      const holds = operator === "or" ? truths.includes(true) : truths.includes(false) === (operator === "not");
      return new Variant(holds ? yes : no, UNIT);
    };
    return promising({ reportsStuck: true }, lift(pure)(signature));
  };
}

/** `a -> a`, or between two types that have the same item, such as a literal string and a string. */
export function identity(signature: Signature): Primitive {
  const { parameters: [sort, ...rest], result } = signature;
  const type = signature.baseType(result);
  const fits = sort !== undefined &&
    (sort === result || (type && !type.container && signature.baseType(sort) === type));
  if (!fits || rest.length > 0) signature.misfit("one argument, of the type of its result");
  return readyMade({ concrete: (value: unknown) => value, abstract: (value: unknown) => value });
}

/** `t`, or `() -> t`: the value with which a type starts, such as the empty heap, map or set. */
export function empty(signature: Signature): Primitive {
  const type = signature.baseType(signature.result);
  if (type?.initial === undefined || signature.parameters.length > 0) {
    return signature.misfit("no argument, and a result whose type has an `initial` value");
  }
  return promising({ reportsStuck: true }, {
    concrete: () => type.initial,
    abstract: (context: AbstractContext) => type.abstractInitial?.(context) ?? type.abstract(type.initial, context),
  });
}

/** `t`, or `() -> t`, for names or any other type that programs hold: the value that a program writes as `text`. */
export function constant(text: string): ValueItem {
  return (signature) => {
    const type = signature.baseType(signature.result);
    const isName = isLike(signature, signature.result, names);
    const loading = { name: () => signature.misfit("the ready-made names"), constant(): void {} };
    const value = isName ? text : type?.load?.(text, loading as never);
    if (type === undefined || value === undefined || signature.parameters.length > 0) {
      return signature.misfit(`no argument, and a result that a program can write as \`${text}\``);
    }
    const valueIn = (program: Program): unknown => isName ? program.name(text) : value;
    return promising({ reportsStuck: true }, {
      concrete: ({ program }: ConcreteContext) => valueIn(program),
      abstract: (context: AbstractContext) => type.abstract(valueIn(context.program), context),
    });
  };
}
