import type { DomainHooks, NumericDomain } from "../domain.ts";
import type { Expression } from "../expression.ts";
import { withinLimits } from "../limits.ts";
import { variablesOf } from "../variables.ts";
import { EMPTY, everyDifference, forEach, get, set, type Vector } from "../../../lib/values/vector.ts";
import type { Algebra, Block } from "./block.ts";
import { entails, joinFactors, meetFactors, type Pair, reusing, strained, widenFactors } from "./factor_lattice.ts";
import { Factors } from "./factors.ts";
import { tightened, variableForm } from "./linear.ts";
import { assignIn, assumeIn, boundsIn } from "./transfer.ts";

/** What an operation costs for each block that it touches, beside what the algebra reports. */
const WORK_PER_BLOCK = 3;

/**
 * A state that constrains more variables than this is crowded. The hull of two branches relates all that they assign, so
 * without a check the blocks of such a state soon grow into one, whose relations every later operation pays for.
 */
const CROWD = 16;

/** The block of each variable that is not free. */
type State<B> = Vector<B>;

function blocksOf<B>(state: State<B>, variables: Iterable<number>): B[] {
  const blocks = new Set<B>();
  for (const variable of variables) {
    const block = get(state, variable);
    if (block !== undefined) blocks.add(block);
  }
  return [...blocks];
}

function blocksReadBy<B>(state: State<B>, expression: Expression): B[] {
  return blocksOf(state, variablesOf(expression));
}

function isCrowded<B>(state: State<B>): boolean {
  let count = 0;
  return !everyDifference(state, EMPTY, () => ++count <= CROWD);
}

/** The blocks that only one of the states has. */
function differing<B extends Block>(a: State<B>, b: State<B>): Pair<B> {
  const onlyA: B[] = [], onlyB: B[] = [];
  everyDifference(a, b, (x, y, variable) => {
    if (x?.variables[0] === variable) onlyA.push(x);
    if (y?.variables[0] === variable) onlyB.push(y);
    return true;
  });
  return { a: onlyA, b: onlyB };
}

/** The numeric domain whose states are products of the algebra's blocks. */
export function blockDomain<B extends Block>(algebra: Algebra<B>, hooks: DomainHooks): NumericDomain<State<B>> {
  const factors = new Factors(algebra, hooks);
  const frugal = algebra.frugal && new Factors(algebra.frugal, hooks);

  /** The state with `blocks` in place of `olds`. It is the same state if they are equal. */
  function replace(state: State<B>, olds: readonly B[], blocks: readonly B[]): State<B> {
    hooks.onWork?.(WORK_PER_BLOCK * (1 + olds.length));
    if (blocks === olds) return state;
    const news = new Map<number, B | undefined>();
    for (const old of olds) for (const variable of old.variables) news.set(variable, undefined);
    for (const block of reusing(factors, olds, blocks)) {
      for (const variable of block.variables) news.set(variable, block);
    }
    news.forEach((block, variable) => state = set(state, variable, block));
    return state;
  }

  const domain: NumericDomain<State<B>> = {
    name: algebra.name,
    top: EMPTY,

    leq(a, b) {
      hooks.onWork?.(1);
      const ownerOf = (variable: number): B | undefined => get(a, variable);
      return everyDifference(
        a,
        b,
        (_, block, variable) => block?.variables[0] !== variable || entails(factors, ownerOf, block),
      );
    },

    join(a, b) {
      if (a === b) return a;
      const pair = differing(a, b);
      const blocks = joinFactors(frugal && isCrowded(a) ? frugal : factors, pair.a, pair.b);
      return blocks === pair.b ? b : replace(a, pair.a, blocks);
    },

    meet(a, b) {
      const pair = differing(a, b);
      const blocks = meetFactors(factors, pair.a, pair.b);
      return blocks && replace(a, pair.a, blocks);
    },

    widen(previous, next, limits) {
      if (previous === next) return previous;
      const pair = differing(previous, next);
      const widened = replace(previous, pair.a, widenFactors(factors, pair.a, pair.b, limits));
      const limited = withinLimits(domain, next, widened, limits, previous);
      if (limited === widened) return widened;
      const cut = differing(widened, limited);
      return replace(widened, cut.a, strained(cut.b, cut.a, 0));
    },

    assign(state, target, value) {
      const olds = blocksOf(state, variablesOf(value).add(target));
      const blocks = assignIn(factors, olds, target, value);
      return blocks && replace(state, olds, blocks);
    },

    assume(state, test) {
      const olds = blocksReadBy(state, test);
      const blocks = assumeIn(factors, olds, test);
      return blocks && replace(state, olds, blocks);
    },

    bounds: (state, value) => boundsIn(factors, blocksReadBy(state, value), value),

    forget(state, variables) {
      const olds = blocksOf(state, variables), lost = new Set(variables);
      return replace(state, olds, factors.project(olds, (variable) => !lost.has(variable)));
    },

    keep(state, variables) {
      const kept = new Set(variables);
      const result = replace(EMPTY, [], factors.project(blocksOf(state, kept), (variable) => kept.has(variable)));
      return everyDifference(state, result, () => false) ? state : result;
    },

    rename(state, moves) {
      const names = new Map(moves), targets = new Set(moves.map((move) => move[1]));
      const olds = blocksOf(state, moves.flat());
      const cleared = factors.project(olds, (variable) => names.has(variable) || !targets.has(variable));
      let blocks = factors.rename(cleared, (variable) => names.get(variable) ?? variable);
      // A variable that moves to several places goes to the last, and is copied from there.
      for (const [from, to] of moves) {
        if (names.get(from) !== to) blocks = factors.assign(blocks, to, variableForm(names.get(from)!)) ?? blocks;
      }
      return replace(state, olds, blocks);
    },

    changed(a, b) {
      const variables: number[] = [];
      everyDifference(a, b, (_x, _y, variable) => variables.push(variable) > 0);
      return variables;
    },

    constraints(state) {
      const blocks: B[] = [];
      forEach(state, (block, variable) => {
        if (block.variables[0] === variable) blocks.push(block);
      });
      return [factors.constraintsOf(blocks).map(tightened)];
    },
  };
  return domain;
}
