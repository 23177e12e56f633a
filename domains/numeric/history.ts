/** States that remember the operations that made them, so that a widening can read the equations of its loop. */
import type { Comparison, Expression } from "./expression.ts";

/** An operation on one state. */
export type Transfer =
  | { readonly kind: "assign"; readonly target: number; readonly value: Expression }
  | { readonly kind: "assume"; readonly test: Comparison }
  | { readonly kind: "forget" | "keep"; readonly variables: readonly number[] }
  | { readonly kind: "rename"; readonly moves: readonly (readonly [from: number, to: number])[] };

/** What made a state. Nothing is known of how one that is "given" came about. */
export type Operation = Transfer | { readonly kind: "given" | "join" | "meet" | "widen" };

/** A state of `recording`. It stands for `value`; the rest only guides guesses. */
export interface Recorded<S> {
  /** The state of the domain that is recorded. */
  readonly value: S;
  /** What made it. */
  readonly operation: Operation;
  /** The states that the operation was given. */
  readonly operands: readonly Recorded<S>[];
  /** Greater than that of each operand. */
  readonly depth: number;
}

/** What the replay of a transfer needs of a domain. */
interface Transfers<S> {
  assign(state: S, target: number, value: Expression): S | undefined;
  assume(state: S, test: Comparison): S | undefined;
  forget(state: S, variables: readonly number[]): S;
  keep(state: S, variables: readonly number[]): S;
  rename(state: S, moves: readonly (readonly [from: number, to: number])[]): S;
}

/** Applies a recorded operation to a state of any domain. */
export function replay<S>(domain: Transfers<S>, state: S, transfer: Transfer): S | undefined {
  switch (transfer.kind) {
    case "assign":
      return domain.assign(state, transfer.target, transfer.value);
    case "assume":
      return domain.assume(state, transfer.test);
    case "rename":
      return domain.rename(state, transfer.moves);
    default:
      return domain[transfer.kind](state, transfer.variables);
  }
}

/** Whether the operation takes one state. */
export function isTransfer(operation: Operation): operation is Transfer {
  return !["given", "join", "meet", "widen"].includes(operation.kind);
}

/** The states that were computed from `head` on the way to `end`, each after its operands, and `head` first. */
export function bodyOf<S>(head: Recorded<S>, end: Recorded<S>): Recorded<S>[] {
  const ancestors = new Set([end]);
  for (const state of ancestors) {
    for (const operand of state.operands) if (operand.depth > head.depth) ancestors.add(operand);
  }
  const body = new Set([head]);
  for (const state of [...ancestors].sort((a, b) => a.depth - b.depth)) {
    if (state.operands.some((operand) => body.has(operand))) body.add(state);
  }
  return [...body];
}
