/** Tests of a value's kind, and of equality. */
import { meetIntervals } from "../../../numeric/mod.ts";
import { has, type Indexed, type IndexedSet, membersOf } from "../../../primitives/closures_addresses.ts";
import {
  type AbstractValue,
  ATOMS,
  type Claim,
  claimOn,
  Kind,
  kindOf,
  kindsOf,
  truthValue,
} from "../abstract_value.ts";
import { areEqual, type Value } from "../data.ts";
import type { Operation, Operations } from "./operation.ts";

function hasKind(kinds: number): Operation {
  return {
    arity: [1, 1],
    concrete: ([value]) => (kindOf(value) & kinds) !== 0,
    abstract([value]) {
      const { provenance } = value;
      const negation = provenance && kinds === Kind.false
        ? { whenTrue: provenance.whenFalse, whenFalse: provenance.whenTrue }
        : undefined;
      return truthValue(
        (kindsOf(value) & kinds) !== 0,
        (kindsOf(value) & ~kinds) !== 0,
        negation ?? { whenTrue: claimOn(value, kinds), whenFalse: claimOn(value, ~kinds) },
      );
    },
  };
}

function overlap<T extends Indexed>(a: IndexedSet<T>, b: IndexedSet<T>): boolean {
  return a === "any" || membersOf(a).some((item) => has(b, item));
}

/** Pairs and closures at different addresses may be equal, so only their kind is compared. */
function mayBeEqual(a: AbstractValue, b: AbstractValue): boolean {
  const common = kindsOf(a) & kindsOf(b);
  return (common & (ATOMS | Kind.pair | Kind.closure)) !== 0 ||
    ((common & Kind.integer) !== 0 && meetIntervals(a.integers!, b.integers!) !== undefined) ||
    ((common & Kind.symbol) !== 0 && overlap(a.symbols, b.symbols)) ||
    ((common & Kind.builtin) !== 0 && overlap(a.builtins, b.builtins));
}

/** Whether it stands for just one value. */
function isSingle(value: AbstractValue): boolean {
  const kinds = kindsOf(value);
  if (kinds === Kind.integer) return value.integers!.low === value.integers!.high;
  const named = kinds === Kind.symbol ? value.symbols : kinds === Kind.builtin ? value.builtins : "any";
  return named === "any"
    ? (kinds & ~ATOMS) === 0 && (kinds & (kinds - 1)) === 0
    : membersOf<Indexed>(named).length === 1;
}

function equality(holds: (a: Value, b: Value) => boolean): Operation {
  const same = (a: AbstractValue, b: AbstractValue): Claim[] => claimOn(a, kindsOf(b), b.integers);
  const different = (a: AbstractValue, b: AbstractValue): Claim[] => isSingle(b) ? claimOn(a, ~b.atoms) : [];
  return {
    arity: [2, 2],
    concrete: ([a, b]) => holds(a, b),
    abstract([a, b]) {
      const mayHold = mayBeEqual(a, b);
      return truthValue(mayHold, !(mayHold && isSingle(a) && isSingle(b)), {
        whenTrue: [...same(a, b), ...same(b, a)],
        whenFalse: [...different(a, b), ...different(b, a)],
      });
    },
  };
}

export const PREDICATES: Operations = {
  not: hasKind(Kind.false),
  "null?": hasKind(Kind.nil),
  "pair?": hasKind(Kind.pair),
  "number?": hasKind(Kind.integer),
  "integer?": hasKind(Kind.integer),
  "boolean?": hasKind(Kind.true | Kind.false),
  "symbol?": hasKind(Kind.symbol),
  "procedure?": hasKind(Kind.builtin | Kind.closure),
  "eq?": equality((a, b) => a === b),
  "eqv?": equality((a, b) => a === b),
  "equal?": equality(areEqual),
};
