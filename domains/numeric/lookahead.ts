import type { Limits } from "../../lib/mod.ts";
import { type CapableDomain, conjunctionsOf } from "./capabilities.ts";

/** A state of `lookahead`. It stands for `main`. */
export interface LookaheadState<S> {
  /** Is never widened; it decides which branches are open. */
  readonly main: S;
  /** Is widened in its place, and follows only the branches that `main` takes. */
  readonly pilot: S;
  /** After a join: the pilot of its second operand, which has been round the loop and so through its tests. */
  readonly arrival?: S;
  /** How many widenings in a row led here. */
  readonly rounds: number;
}

/** After so many widenings at one place, the main value is widened itself, so that every chain stops. */
const LOOKAHEAD_ROUNDS = 40;

/**
 * Lookahead widening (Gopan and Reps, 2006): a loop is solved one phase at a time. The pilot is widened within the
 * phase that the main value is in; once it is stable it becomes the main value, which may open the next phase.
 */
export function lookahead<S>(inner: CapableDomain<S>): CapableDomain<LookaheadState<S>> {
  type State = LookaheadState<S>;
  const single = (main: S, rounds: number): State => ({ main, pilot: main, rounds });

  /** Projections and moves keep the count of rounds; a step of the program starts it anew. */
  function reshape(state: State, apply: (part: S) => S): State {
    const main = apply(state.main), pilot = state.pilot === state.main ? main : apply(state.pilot);
    return main === state.main && pilot === state.pilot ? state : { main, pilot, rounds: state.rounds };
  }

  function step(state: State, apply: (part: S) => S | undefined): State | undefined {
    const main = apply(state.main);
    if (main === undefined) return undefined;
    const pilot = state.pilot === state.main ? main : apply(state.pilot) ?? main;
    return main === state.main && pilot === state.pilot && state.rounds === 0 ? state : { main, pilot, rounds: 0 };
  }

  const isSingle = (state: State) => state.main === state.pilot;

  function widen(previous: State, next: State, limits?: Limits): State {
    if (inner.leq(next.main, previous.main)) return previous;
    const rounds = previous.rounds + 1;
    if (rounds > LOOKAHEAD_ROUNDS) return single(inner.widen(previous.main, next.main, limits), rounds);
    if (inner.leq(next.pilot, previous.pilot)) return single(inner.join(next.main, next.arrival ?? next.pilot), rounds);
    const grown = inner.leq(previous.pilot, next.pilot) ? next.pilot : inner.join(previous.pilot, next.pilot);
    return { main: next.main, pilot: inner.widen(previous.pilot, grown, limits), rounds };
  }

  const residue = inner.residue?.bind(inner);
  return {
    name: inner.name,
    knowsOnlyBounds: inner.knowsOnlyBounds,
    top: single(inner.top, 0),
    leq: (a, b) => inner.leq(a.main, b.main),
    join(a, b) {
      if (a === b) return a;
      const main = inner.join(a.main, b.main);
      const pilot = isSingle(a) && isSingle(b) ? main : inner.join(a.pilot, b.pilot);
      return { main, pilot, arrival: b.pilot, rounds: Math.max(a.rounds, b.rounds) };
    },
    widen,
    meet(a, b) {
      const main = inner.meet(a.main, b.main);
      if (main === undefined) return undefined;
      return {
        main,
        pilot: isSingle(a) && isSingle(b) ? main : inner.meet(a.pilot, b.pilot) ?? main,
        rounds: a.rounds,
      };
    },
    assign: (state, target, value) => step(state, (part) => inner.assign(part, target, value)),
    assume: (state, test) => step(state, (part) => inner.assume(part, test)),
    bounds: (state, value) => inner.bounds(state.main, value),
    residue: residue && ((state, value) => residue(state.main, value)),
    forget: (state, variables) => reshape(state, (part) => inner.forget(part, variables)),
    keep: (state, variables) => reshape(state, (part) => inner.keep(part, variables)),
    rename: (state, moves) => reshape(state, (part) => inner.rename(part, moves)),
    changed: (a, b) => inner.changed(a.main, b.main),
    constraints: (state) => inner.constraints(state.main),
    conjunctions: (state) => conjunctionsOf(inner, state.main),
  };
}
