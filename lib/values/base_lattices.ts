/** The lattices of the sorts that have no parts: base types, integers and `()`. */
import type { Integer } from "../model/integer.ts";
import type { Sort } from "../model/sort.ts";
import { UNIT } from "../model/value.ts";
import { type BaseType, detachBy } from "./base_type.ts";
import type { AbstractContext } from "./context.ts";
import { Fact } from "./fact.ts";
import { AbstractInteger, hasPart, type StateView } from "./integer.ts";
import type { Limits } from "./lattice.ts";
import {
  type Change,
  type Family,
  type IntegerChange,
  joinEither,
  Lifted,
  type Traits,
  type Unifier,
} from "./lifted.ts";
import type { Symbols } from "./symbols.ts";

/** An unspecified type: the instantiation's own lattice. */
export class BaseLattice extends Lifted {
  readonly type: BaseType;

  constructor(sort: Sort, traits: Traits, family: Family, type: BaseType) {
    super(sort, traits, family);
    this.type = type;
  }

  get top(): unknown {
    return this.type.top;
  }

  leq(a: unknown, b: unknown, _isLoose?: boolean): boolean {
    return a === b || this.type.leq(a, b);
  }

  merge(a: unknown, b: unknown, limits: Limits | undefined, _unifier?: Unifier, _depth?: number): unknown {
    if (a === b) return a;
    if (this.type.numeric === undefined) this.family.work(0);
    return limits === undefined ? this.type.join(a, b) : this.type.widen(a, b, limits);
  }

  map(value: unknown, _change: Change): unknown {
    return value;
  }

  override detach(value: unknown): unknown {
    return detachBy(this.type, value);
  }

  override withoutClaims(value: unknown): unknown {
    return this.traits.claims ? detachBy(this.type, value) : value;
  }

  override refine(value: unknown, fact: Fact): unknown {
    if (this.type.refine === undefined) return value;
    if (fact.kind === "claim") return this.type.refine(value, fact.claim);
    const [first, second] = fact.parts;
    const refined = this.refine(value, first);
    if (fact.kind === "or") return joinEither(this, refined, this.refine(value, second));
    return refined === undefined ? undefined : this.refine(refined, second);
  }

  key(value: unknown): string {
    return this.type.key === undefined ? "" : `${this.type.key(value)}`;
  }

  shape(value: unknown): string {
    return this.key(value);
  }

  abstract(value: unknown, context: AbstractContext): unknown {
    return this.type.abstract(value, context);
  }

  contains(abstract: unknown, value: unknown, context: AbstractContext): boolean {
    return this.type.contains(abstract, value, context);
  }
}

/** Integers, which may mention symbols. */
export class IntegerLattice extends BaseLattice {
  override leq(a: unknown, b: unknown, isLoose = false): boolean {
    return isLoose || super.leq(a, b);
  }

  override merge(a: unknown, b: unknown, limits: Limits | undefined, unifier?: Unifier): unknown {
    if (a === b || unifier === undefined) return super.merge(a, b, limits);
    return unifier.integers(a as AbstractInteger, b as AbstractInteger);
  }

  override mapIntegers(value: unknown, change: IntegerChange, position?: string): unknown {
    return change(value as AbstractInteger, position);
  }

  override symbols(value: unknown): Symbols {
    return (value as AbstractInteger).symbols;
  }

  override lend(value: unknown, loan: StateView): unknown {
    const { expression, view, size } = value as AbstractInteger;
    return view === this.family.path ? new AbstractInteger(expression, loan, size) : value;
  }

  override adopt(value: unknown, loan: StateView, namesAll = false): unknown {
    const { path } = this.family;
    const given = value as AbstractInteger;
    const own = given.view === loan || given.view === path ? given : given.detached();
    const { expression } = own;
    if (expression.kind === "constant") return own.view === undefined ? own : AbstractInteger.of(expression.value);
    if (expression.kind === "variable") return path.symbol(expression.index);
    const onPath = own.view === loan && loan !== path ? new AbstractInteger(expression, path, own.size) : own;
    // A test is kept as it is, so that a later branch on it refines its operands.
    const needsName = (namesAll && expression.kind !== "compare") ||
      hasPart(expression, ({ kind }) => kind === "range");
    return needsName ? path.name(onPath) : onPath;
  }

  override outline(value: unknown, constants: boolean): string {
    const { expression } = value as AbstractInteger;
    return constants && expression.kind === "constant" ? `${expression.value}` : "";
  }
}

/** In units of the budget. */
const COMPOUND_MERGE_COST = 10;

/** A base type that walks and aligns its own integers. */
export class CompoundLattice extends BaseLattice {
  override leq(a: unknown, b: unknown, isLoose = false): boolean {
    return a === b || this.type.compound!.leq(a, b, isLoose);
  }

  override merge(a: unknown, b: unknown, limits: Limits | undefined, unifier?: Unifier): unknown {
    if (a === b) return a;
    this.family.work(COMPOUND_MERGE_COST);
    return this.type.compound!.merge(a, b, limits, unifier);
  }

  override map(value: unknown, change: Change): unknown {
    let key = 0;
    return this.mapIntegers(value, (integer) => change(this.family.integers!, integer, key++) as AbstractInteger);
  }

  override mapIntegers(value: unknown, change: IntegerChange, position?: string): unknown {
    return this.type.compound!.mapIntegers(value, change, position);
  }

  override symbols(value: unknown): Symbols {
    return this.type.compound!.symbols(value);
  }

  /** A value of the path is left as it is: the primitives that made it have named what they want named. */
  override adopt(value: unknown, loan: StateView, namesAll = false): unknown {
    return loan === this.family.path ? value : super.adopt(value, loan, namesAll);
  }

  override detach(value: unknown): unknown {
    return this.mapIntegers(value, (integer) => integer.detached());
  }
}

/** The type of the integers that the engine itself adds: lengths, and the choices among constructors. */
export function engineIntegers({ path }: Family): BaseType<Integer, AbstractInteger> {
  return {
    ...path.numeric!.ranges,
    abstract: AbstractInteger.of,
    contains: (abstract, value) => abstract.admits(value),
    detach: (value) => value.detached(),
    show: String,
    describe({ bounds: { low, high } }) {
      return { reachable: true, text: `[${low === -Infinity ? "-∞" : low}, ${high === Infinity ? "+∞" : high}]` };
    },
  };
}

/** `()`: an abstract value is a `Fact`, or `UNIT`. */
export class UnitLattice extends Lifted {
  get top(): unknown {
    return UNIT;
  }

  leq(a: unknown, b: unknown): boolean {
    return a === b || !(b instanceof Fact);
  }

  merge(a: unknown, b: unknown): unknown {
    return Fact.or(a, b);
  }

  map(value: unknown): unknown {
    return value;
  }

  override detach(): unknown {
    return UNIT;
  }

  override withoutClaims(): unknown {
    return UNIT;
  }

  override attach(value: unknown, fact: unknown): unknown {
    return Fact.and(value, fact);
  }

  key(): string {
    return "";
  }

  shape(): string {
    return "";
  }

  abstract(): unknown {
    return UNIT;
  }

  contains(): boolean {
    return true;
  }
}
