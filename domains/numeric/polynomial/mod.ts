import { exact, InputError } from "../../../lib/mod.ts";
import type { CapableDomain, Oracle } from "../capabilities.ts";
import { sumOfTerms } from "../constraint_tests.ts";
import type { DomainHooks } from "../domain.ts";
import { boundsOf } from "../evaluate.ts";
import { compareExactly } from "../exact_operation.ts";
import { binary, compare, type Comparison, constant, type Expression } from "../expression.ts";
import { EVERYTHING, type Interval, singleton } from "../interval.ts";
import { linearForm, unnested } from "../normal_form.ts";
import { leadersOf } from "../relational/block.ts";
import { variablesOf } from "../variables.ts";
import { EMPTY, everyDifference, forEach, get, set, type Vector } from "../../../lib/values/vector.ts";
import { Ideals } from "./ideal.ts";
import {
  areEqual,
  combined,
  contentOf,
  degreeOf,
  mentions,
  type Polynomial,
  primitive,
  renamed,
} from "./polynomial.ts";
import { variablePolynomial, variablesIn } from "./polynomial.ts";
import { equalityOf, formulaOf, type Fraction, integerOf, Translator } from "./translation.ts";

export type { Monomial, Polynomial, Term } from "./polynomial.ts";

/** The common zeros of some polynomials, which no other block shares a variable with. */
export interface Variety {
  /** Ascending. */
  readonly variables: readonly number[];
  /** Each is primitive, and none is a constant. */
  readonly polynomials: readonly Polynomial[];
}

/** A state of `polynomials`. */
export interface PolynomialState {
  /** The block of each variable that is not free. */
  readonly blocks: Vector<Variety>;
  /** How many widenings led here since the last test. */
  readonly rounds: number;
}

type State = PolynomialState;

const DEFAULT_DEGREE = 2;
const HIGHEST_DEGREE = 8;

/** A join over more variables than this leaves out those that are free on one side. */
const FEW_VARIABLES = 20;

/** A join over more variables than this keeps only the equalities that one side states and the other implies. */
const MOST_VARIABLES = 64;

/** After so many widenings at one place, no new equality is looked for, so that every chain stops. */
const SEARCHING_ROUNDS = 64;

function blocksOf({ blocks }: State, variables: Iterable<number>): Variety[] {
  return [...new Set([...variables].map((index) => get(blocks, index)))].filter((block) => block !== undefined);
}

function polynomialsOf(blocks: readonly Variety[]): Polynomial[] {
  return blocks.flatMap((block) => block.polynomials);
}

function changed(a: State, b: State): number[] {
  const variables: number[] = [];
  everyDifference(a.blocks, b.blocks, (_x, _y, index) => variables.push(index) > 0);
  return variables;
}

/** Whether the polynomial plainly has no integer zero: its constant is no multiple of what divides the other terms. */
function isUnsolvable(p: Polynomial): boolean {
  const [monomial, last] = p[p.length - 1];
  return monomial.length === 0 && (p.length === 1 || last % contentOf(p.slice(0, -1)) !== 0n);
}

/** The state with `polynomials` in place of the blocks `olds`. A block that comes out the same is shared. */
function replaced(state: State, olds: readonly Variety[], polynomials: readonly Polynomial[]): State {
  const scope = variablesIn(polynomials), news = new Map<number, Variety | undefined>();
  const links = polynomials.map((p) => variablesIn([p]).map((index) => scope.indexOf(index)));
  const leaders = leadersOf(scope.length, links);
  for (const { variables } of olds) for (const index of variables) news.set(index, undefined);
  for (const own of Map.groupBy(polynomials, (_, at) => leaders[links[at][0]]).values()) {
    const variables = variablesIn(own), old = get(state.blocks, variables[0]);
    const isSame = old?.polynomials.length === own.length && own.every((p, at) => areEqual(p, old.polynomials[at]));
    const block = isSame ? old : { variables, polynomials: own };
    for (const index of variables) news.set(index, block);
  }
  const blocks = [...news].reduce((all, [index, block]) => set(all, index, block), state.blocks);
  return blocks === state.blocks ? state : { blocks, rounds: state.rounds };
}

/**
 * Polynomial equalities (Rodríguez-Carbonell and Kapur, 2007). A state is an ideal, and a join keeps the equalities of at
 * most `degree` that hold on both sides. Those form a space of finite dimension, so the join is also the widening.
 */
export function polynomials(degree: number = DEFAULT_DEGREE, hooks: DomainHooks = {}): CapableDomain<PolynomialState> {
  if (!Number.isInteger(degree) || degree < 1 || degree > HIGHEST_DEGREE) {
    throw new InputError(
      "usage",
      `the degree of \`polynomial\` is a whole number from 1 to ${HIGHEST_DEGREE}, not ${degree}`,
    );
  }
  const ideals = new Ideals(degree, hooks);

  /** `replaced`, by a basis of the polynomials; `undefined` if they have no common zero. */
  function solved(state: State, olds: readonly Variety[], generators: readonly Polynomial[]): State | undefined {
    ideals.charge(60 + 6 * generators.length);
    const basis = ideals.complete(generators);
    return basis.some(isUnsolvable) ? undefined : replaced(state, olds, basis);
  }

  /** As `solved`, for an operation that must give a state. Any state contains the empty set. */
  const loosely = (state: State, olds: readonly Variety[], generators: readonly Polynomial[]): State =>
    solved(state, olds, generators) ?? replaced(state, olds, []);

  function implies(state: State, p: Polynomial): boolean {
    const basis = polynomialsOf(blocksOf(state, variablesIn([p])));
    return basis.some((own) => areEqual(own, p)) || ideals.reduce(p, basis).rest.length === 0;
  }

  const leq = (a: State, b: State): boolean => polynomialsOf(blocksOf(b, changed(a, b))).every((p) => implies(a, p));

  function join(a: State, b: State): State {
    const rounds = Math.max(a.rounds, b.rounds);
    if (leq(b, a)) return a.rounds === rounds ? a : { ...a, rounds };
    if (leq(a, b)) return { ...b, rounds };
    const differing = changed(a, b), olds = blocksOf(a, differing);
    const [left, right] = [polynomialsOf(olds), polynomialsOf(blocksOf(b, differing))];
    // Only an equality that is not linear can mention a variable that is free on one side, so those go first.
    const isBound = (index: number): boolean =>
      get(a.blocks, index) !== undefined && get(b.blocks, index) !== undefined;
    const variables = differing.length > FEW_VARIABLES ? differing.filter(isBound) : differing;
    const common = variables.length > MOST_VARIABLES ? [] : ideals.common([left, right], variables, degree);
    const stated = left.filter((p) => implies(b, p)).map((p) => primitive(ideals.reduce(p, common).rest));
    return {
      ...replaced(a, olds, [...common, ...stated.filter((p) => degreeOf(p) > 0 && implies(a, p) && implies(b, p))]),
      rounds,
    };
  }

  function widen(previous: State, next: State): State {
    if (leq(next, previous)) return previous;
    const rounds = previous.rounds + 1, olds = blocksOf(previous, changed(previous, next));
    if (rounds <= SEARCHING_ROUNDS) return { ...next, rounds };
    return { ...replaced(previous, olds, polynomialsOf(olds).filter((p) => implies(next, p))), rounds };
  }

  function translatorFor(basis: readonly Polynomial[], oracle?: Oracle): [Translator, (value: Fraction) => Fraction] {
    const simplify = ({ numerator, denominator }: Fraction): Fraction => {
      const { rest, scale } = ideals.reduce(numerator, basis);
      return { numerator: rest, denominator: denominator * scale };
    };
    return [new Translator(simplify, oracle), simplify];
  }

  /** The expression in its simplest form, with the blocks that it mentions and its unknowns. */
  function evaluate(state: State, value: Expression) {
    const olds = blocksOf(state, variablesOf(value));
    const [translator, simplify] = translatorFor(polynomialsOf(olds)), translated = translator.translate(value);
    ideals.charge(20);
    return translated && { olds, unknowns: translator.unknowns, ...simplify(translated) };
  }

  function bounds(state: State, value: Expression): Interval | undefined {
    const result = evaluate(state, value), known = result && integerOf(result);
    if (result === undefined || known !== undefined) return result && singleton(exact.integer(known!));
    return boundsOf(value, () => EVERYTHING);
  }

  function assign(state: State, target: number, value: Expression, oracle?: Oracle): State | undefined {
    const olds = blocksOf(state, variablesOf(value).add(target)), basis = polynomialsOf(olds);
    const [translator] = translatorFor(basis, oracle), result = translator.translate(value);
    if (result === undefined) return undefined;
    // The old value moves to an unknown, and is then projected away with the others.
    const old = translator.unknown(),
      before = (p: Polynomial) => mentions(p, target) ? renamed(p, (at) => at === target ? old : at) : p;
    const definition = combined(result.denominator, variablePolynomial(target), -1n, before(result.numerator));
    const rest = ideals.project([definition, ...basis.map(before)].map(primitive), translator.unknowns.toReversed());
    return solved(state, olds, rest);
  }

  function assume(given: State, condition: Comparison): State | undefined {
    const state = given.rounds === 0 ? given : { ...given, rounds: 0 };
    const { operator, left, right } = unnested(condition), gap = evaluate(state, binary("-", left, right));
    if (gap === undefined) return undefined;
    const { olds, unknowns, numerator } = gap;
    if (degreeOf(numerator) === 0) {
      return compareExactly(operator, exact.integer(numerator[0]?.[1] ?? 0n), 0) ? state : undefined;
    }
    if (operator !== "==" || unknowns.some((index) => mentions(numerator, index))) return state;
    return solved(state, olds, [...polynomialsOf(olds), numerator]);
  }

  /** A test that is not linear may be so modulo the equalities: with `b = a·y`, `r ≥ 2·a·y` is `r ≥ 2·b`. */
  function restate(state: State, { operator, left, right }: Comparison): Comparison | undefined {
    const difference = binary("-", left, right), gap = linearForm(difference) ? undefined : evaluate(state, difference);
    if (gap === undefined || degreeOf(gap.numerator) !== 1 || gap.unknowns.length > 0) return undefined;
    const { terms, constant: offset } = equalityOf(gap.numerator);
    return compare(operator, binary("+", sumOfTerms(terms), constant(offset)), constant(0));
  }

  function forget(state: State, variables: readonly number[]): State {
    const olds = blocksOf(state, variables);
    return olds.length === 0 ? state : loosely(state, olds, ideals.project(polynomialsOf(olds), variables));
  }

  function keep(state: State, variables: readonly number[]): State {
    const kept = blocksOf(state, variables), wanted = new Set(variables);
    let blocks: Vector<Variety> = EMPTY;
    for (const block of kept) for (const index of block.variables) blocks = set(blocks, index, block);
    return forget({ ...state, blocks }, kept.flatMap((block) => block.variables).filter((index) => !wanted.has(index)));
  }

  function rename(given: State, moves: readonly (readonly [number, number])[]): State {
    const names = new Map(moves), state = forget(given, moves.map(([, to]) => to).filter((to) => !names.has(to)));
    const olds = blocksOf(state, names.keys());
    // A variable that moves to several places goes to the last, and the others equal it.
    const copies = moves.filter(([from, to]) => names.get(from) !== to)
      .map(([from, to]) => combined(1n, variablePolynomial(to), -1n, variablePolynomial(names.get(from)!)));
    return loosely(state, olds, [
      ...polynomialsOf(olds).map((p) => renamed(p, (at) => names.get(at) ?? at)),
      ...copies,
    ]);
  }

  function allOf({ blocks }: State): Polynomial[] {
    const all: Polynomial[] = [];
    forEach(blocks, (block, index) => block.variables[0] === index && all.push(...block.polynomials));
    return all;
  }

  const linearPart = (state: State) => allOf(state).filter((p) => degreeOf(p) === 1).map(equalityOf);
  return {
    name: degree === DEFAULT_DEGREE ? "polynomial" : `polynomial(${degree})`,
    top: { blocks: EMPTY, rounds: 0 },
    leq,
    join,
    widen,
    meet(a, b) {
      const added = polynomialsOf(blocksOf(b, changed(a, b))), olds = blocksOf(a, variablesIn(added));
      return added.length === 0 ? a : solved(a, olds, [...polynomialsOf(olds), ...added]);
    },
    assign,
    assume,
    restate,
    bounds,
    forget,
    keep,
    rename,
    changed,
    constraints: (state) => [linearPart(state)],
    conjunctions: (state) => [{
      constraints: linearPart(state),
      formulas: allOf(state).filter((p) => degreeOf(p) > 1).map(formulaOf),
    }],
  };
}
