/**
 * A yardstick: While analysed by hand, on the product's interval domain, with its strategy `narrow(2)` and its closing
 * check. It takes every variable to be set before it is read.
 */
import { numeric } from "../mod.ts";
import { Kind, type Node } from "./while_tree.ts";

type State = numeric.Vector<numeric.Interval>;

const DESCENTS = 2;
const ZERO = numeric.constant(0);

/** A statement, with its expression and both outcomes of its test built ahead. */
interface Statement {
  readonly kind: Kind;
  readonly target: number;
  readonly value: numeric.Expression;
  readonly yes: numeric.Comparison;
  readonly no: numeric.Comparison;
  readonly parts: readonly Statement[];
  /** A loop's latest entry and invariant, which the closing check takes up. */
  solved?: readonly [State, State];
}

/** A copy. V8 would otherwise learn that the product's expressions live long, and slow the derived analyser down. */
function lasting<T extends object>(expression: T): T {
  return { ...expression };
}

function expressionOf({ kind, value, first, second }: Node): numeric.Expression {
  if (kind === Kind.Var) return lasting(numeric.variable(value as number));
  if (kind === Kind.Rand) return numeric.anyOf({ low: first.value, high: second.value });
  if (kind === Kind.Plus) return lasting(numeric.binary("+", expressionOf(first), expressionOf(second)));
  if (kind !== Kind.Lt && kind !== Kind.Equal) return lasting(numeric.constant(value));
  return lasting(numeric.compare(kind === Kind.Lt ? "<" : "==", expressionOf(first), expressionOf(second)));
}

/** Prepares a tree for `analyseDirectly`. */
export function prepare(node: Node): Statement {
  const { kind, parts } = node;
  const value = kind === Kind.Seq ? ZERO : expressionOf(node.first);
  const yes = value.kind === "compare" ? value : lasting(numeric.compare("!=", value, ZERO));
  const inner = (kind === Kind.Seq ? parts : parts.slice(1)).map(prepare);
  return {
    kind,
    target: node.value as number,
    value,
    yes,
    no: lasting(numeric.negate(yes)),
    parts: inner,
    solved: undefined,
  };
}

/** The state at the end of a program; `undefined` if it has none. */
export function analyseDirectly(domain: numeric.NumericDomain<State>, program: Statement): State | undefined {
  const within = (a: State | undefined, b: State): boolean => a === undefined || domain.leq(a, b);

  function execute(statement: Statement, before: State | undefined, closing: boolean): State | undefined {
    if (before === undefined) return undefined;
    const { parts } = statement;
    switch (statement.kind) {
      case Kind.Assign:
        return domain.assign(before, statement.target, statement.value);
      case Kind.Seq: {
        let state: State | undefined = before;
        for (let i = 0; i < parts.length; i++) state = execute(parts[i], state, closing);
        return state;
      }
      case Kind.If: {
        const yes = execute(parts[0], domain.assume(before, statement.yes), closing);
        const no = execute(parts[1], domain.assume(before, statement.no), closing);
        return yes && no ? domain.join(yes, no) : yes ?? no;
      }
      default: {
        const [entry, known] = statement.solved ?? [];
        const invariant = entry && known && domain.leq(before, entry) && domain.leq(entry, before)
          ? known
          : solve(statement, before);
        statement.solved = [before, invariant];
        if (closing && !within(round(statement, invariant, true), invariant)) throw new Error("no post-fixpoint");
        return domain.assume(invariant, statement.no);
      }
    }
  }

  function round(loop: Statement, state: State, closing: boolean): State | undefined {
    return execute(loop.parts[0], domain.assume(state, loop.yes), closing);
  }

  function solve(loop: Statement, entry: State): State {
    let state = entry;
    let back = round(loop, state, false);
    while (back !== undefined && !domain.leq(back, state)) {
      state = domain.widen(state, domain.join(state, back));
      back = round(loop, state, false);
    }
    for (let step = 0; step < DESCENTS; step++) {
      const lower = back === undefined ? entry : domain.join(entry, back);
      if (domain.leq(state, lower)) break;
      back = round(loop, lower, false);
      if (!within(back, lower)) break;
      state = lower;
    }
    return state;
  }

  const reset = (statement: Statement): void => {
    statement.solved = undefined;
    statement.parts.forEach(reset);
  };
  reset(program);
  return execute(program, domain.top, true);
}
