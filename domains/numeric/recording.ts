import type { Limits } from "../../lib/mod.ts";
import { accelerated } from "./acceleration.ts";
import { type CapableDomain, conjunctionsOf } from "./capabilities.ts";
import type { DomainHooks } from "./domain.ts";
import { bodyOf, type Operation, type Recorded, replay, type Transfer } from "./history.ts";
import { seedOf, solvedByPolicies } from "./loop_bounds.ts";

/** A state forgets its operands whenever its depth reaches a multiple of this, so a long program needs no more memory. */
const EPOCH = 1 << 13;

/**
 * The same domain, whose states also record the operations that made them. A widening that is asked to `solve` reads
 * from them the equations of one round of its loop, whatever the language. All that it computes is a guess, which the
 * solver checks as it does any other.
 */
export function recording<S>(inner: CapableDomain<S>, hooks: DomainHooks = {}): CapableDomain<Recorded<S>> {
  type State = Recorded<S>;
  const given = (value: S, depth: number): State => ({ value, operation: { kind: "given" }, operands: [], depth });

  function made(value: S, operation: Operation, ...operands: State[]): State {
    const depth = 1 + Math.max(...operands.map((operand) => operand.depth)), start = depth - depth % EPOCH;
    return {
      value,
      operation,
      operands: operands.map((each) => each.depth < start ? given(each.value, 0) : each),
      depth,
    };
  }

  function step(state: State, transfer: Transfer): State | undefined {
    const value = replay(inner, state.value, transfer);
    return value === undefined ? undefined : made(value, transfer, state);
  }

  function widen(previous: State, next: State, limits?: Limits): S {
    const widenTo = (value: S): S => inner.widen(previous.value, value, limits);
    const body = limits?.solve === undefined ? [] : bodyOf(previous, next);
    if (limits?.solve === "seed") return seedOf(inner, previous, next, hooks);
    if (body.at(-1) !== next || next === previous) return widenTo(next.value);
    if (limits?.solve === "policies") return solvedByPolicies(inner, body, widenTo(next.value), hooks);
    return accelerated(inner, body, hooks) ?? widenTo(next.value);
  }

  const residue = inner.residue?.bind(inner);
  return {
    name: inner.name,
    knowsOnlyBounds: inner.knowsOnlyBounds,
    top: given(inner.top, 0),
    leq: (a, b) => inner.leq(a.value, b.value),
    join: (a, b) => a === b ? a : made(inner.join(a.value, b.value), { kind: "join" }, a, b),
    widen: (previous, next, limits) => made(widen(previous, next, limits), { kind: "widen" }, previous, next),
    meet(a, b) {
      const value = inner.meet(a.value, b.value);
      return value === undefined ? undefined : made(value, { kind: "meet" }, a, b);
    },
    assign: (state, target, value) => step(state, { kind: "assign", target, value }),
    assume: (state, test) => step(state, { kind: "assume", test }),
    forget: (state, variables) => variables.length === 0 ? state : step(state, { kind: "forget", variables })!,
    keep: (state, variables) => step(state, { kind: "keep", variables })!,
    rename: (state, moves) => moves.length === 0 ? state : step(state, { kind: "rename", moves })!,
    bounds: (state, value) => inner.bounds(state.value, value),
    residue: residue && ((state, value) => residue(state.value, value)),
    changed: (a, b) => inner.changed(a.value, b.value),
    constraints: (state) => inner.constraints(state.value),
    conjunctions: (state) => conjunctionsOf(inner, state.value),
  };
}
