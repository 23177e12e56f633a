/**
 * Recursive types. A value that keeps growing is **folded** into a regular tree grammar with one rule for each sort
 * (Van Hentenryck, Cortesi and Le Charlier, 1995), and a list keeps its length as an integer.
 */
import type { Sort } from "../model/sort.ts";
import { ANY, BUILT, FOLDED, UNIT, Variant } from "../model/value.ts";
import type { AbstractContext } from "./context.ts";
import { AbstractInteger, type StateView } from "./integer.ts";
import type { Limits } from "./lattice.ts";
import { type Change, type Family, joinEither, type Lifted, onSide, type Traits } from "./lifted.ts";
import { type Unifier, WIDENED_DEPTH } from "./lifted.ts";
import type { Expression } from "./numeric.ts";
import { Tuples } from "./tuples.ts";
import { OWN_INTEGER, VariantLattice } from "./variants.ts";

/** Values of a recursive type may be large, so each level of an operation on them counts against the budget. */
const WORK_PER_VISIT = 0.5;

/** In a rule, it stands for any value that the rule of its sort allows. */
export const HOLE: Variant = new Variant(-1, UNIT, FOLDED);

/** For each recursive sort, one level of constructors: detached, and with a `HOLE` for each part of a recursive sort. */
type Rules = ReadonlyMap<RecursiveLattice, Variant>;

/** A folded value. Each read of a member gives symbols of its own, since one rule stands for many members. */
export class Folded extends Variant {
  /** Its first level, in the form of a rule. */
  declare readonly root: Variant;
  /** For all the levels below. */
  declare readonly rules: Rules;
  /** For a list, in a language with integers: the number of its constructors that have a tail. */
  declare readonly length: AbstractInteger | undefined;

  constructor(root: Variant, rules: Rules, length: AbstractInteger | undefined) {
    super(-1, UNIT, FOLDED);
    this.root = root;
    this.rules = rules;
    this.length = length;
  }
}

const ANY_LENGTH = AbstractInteger.within({ low: 0, high: Infinity });

function plus(length: AbstractInteger, value: number): AbstractInteger {
  const { expression: left, view, size } = length;
  if (value === 0) return length;
  if (view === undefined || size > 16) {
    const { low, high } = length.bounds;
    return AbstractInteger.within({ low: Math.max(Number(low) + value, 0), high: Math.max(Number(high) + value, 0) });
  }
  const offset = left.kind === "binary" && left.operator === "+" && left.right.kind === "constant" ? left : undefined;
  const sum = value + Number(offset?.right.kind === "constant" ? offset.right.value : 0);
  const base: Expression = offset?.left ?? left;
  if (sum === 0) return new AbstractInteger(base, view, size - 2);
  const right: Expression = { kind: "constant", value: sum };
  return new AbstractInteger({ kind: "binary", operator: "+", left: base, right }, view, offset ? size : size + 2);
}

/** Where each constructor of a list has its tail: as its argument (-1), at an index of it, or nowhere. */
type Tails = readonly (number | undefined)[];

/** A list is a type that holds itself at most once in each constructor, and only directly. */
function tailsOf(sort: Sort, holds: (whole: Sort, part: Sort) => boolean): Tails | undefined {
  const partsOf = (payload: Sort): readonly Sort[] => payload.kind === "tuple" ? payload.items : [payload];
  const isList = sort.kind === "variant" && sort.cases.every(({ payload }) => {
    const inner = partsOf(payload).filter((part) => part === sort || holds(part, sort));
    return inner.length === 0 || (inner.length === 1 && inner[0] === sort);
  });
  if (!isList) return undefined;
  return sort.cases.map(({ payload }) => {
    return payload === sort ? -1 : payload.items.includes(sort) ? payload.items.indexOf(sort) : undefined;
  });
}

/** The lattice of a variant, or of closures, whose values may hold values of the same sort. */
export class RecursiveLattice extends VariantLattice {
  readonly #tails: Tails | undefined;
  /** While membership in a folded value is tested: the concrete parts that stood at this sort's holes. */
  #pending?: [RecursiveLattice, unknown][];

  constructor(
    sort: Sort,
    traits: Traits,
    family: Family,
    isProgram: boolean,
    holds: (whole: Sort, part: Sort) => boolean,
  ) {
    super(sort, traits, family, isProgram);
    this.#tails = tailsOf(sort, holds);
  }

  /** Whether folded values have a length. */
  get isMeasured(): boolean {
    return this.#tails !== undefined && this.traits.symbolic;
  }

  /** A folded value that contains `value`. */
  fold(value: Variant): Folded {
    if (value instanceof Folded) return value;
    const rules = new Map<RecursiveLattice, Variant>();
    const add = (rule: Variant, lattice: RecursiveLattice): void => {
      rules.set(lattice, joinEither(lattice, rules.get(lattice), rule) as Variant);
    };
    const ruleOf = (lattice: VariantLattice, part: Variant): unknown => lattice.map(lattice.feasible(part), hollow);
    const hollow = (lattice: Lifted, part: unknown): unknown => {
      if (!lattice.traits.deep) return lattice.detach(part);
      if (!(lattice instanceof RecursiveLattice)) {
        return lattice instanceof VariantLattice ? ruleOf(lattice, part as Variant) : lattice.map(part, hollow);
      }
      if (part instanceof Folded) part.rules.forEach(add);
      add(part instanceof Folded ? part.root : ruleOf(lattice, part as Variant) as Variant, lattice);
      return HOLE;
    };
    return new Folded(ruleOf(this, value) as Variant, rules, this.isMeasured ? this.#lengthOf(value) : undefined);
  }

  override isTop(value: Variant): boolean {
    return !(value instanceof Folded) && super.isTop(value);
  }

  /** Whether a value is a list that ends in a folded one. */
  endsFolded(value: Variant): boolean {
    let rest: Variant | undefined = value;
    while (rest?.point === BUILT && rest.next === null) rest = this.#tailOf(rest);
    return rest instanceof Folded;
  }

  override alternativesOf(value: Variant): Variant {
    return value instanceof Folded ? value.root : value;
  }

  // Unfold, for a folded value.
  override select(value: Variant, cell: Variant): Variant | undefined {
    if (!(value instanceof Folded)) return super.select(value, cell);
    const { path } = this.family;
    const { rules, length } = value;
    if (length !== undefined) {
      const [zero, right] = [AbstractInteger.of(0).expression, length.expression];
      const operator = this.#tails![cell.tag] === undefined ? "==" : "<";
      if (!path.assume({ kind: "compare", operator, left: zero, right })) return undefined;
    }
    const filled = this.#filled(cell.alone(), (lattice) => {
      const rule = rules.get(lattice)!;
      if (rule.alternatives().every(({ point }) => point !== BUILT)) return rule;
      const own = lattice === this ? length && plus(length, -1) : lattice.isMeasured ? ANY_LENGTH : undefined;
      return new Folded(rule, rules, own);
    });
    return this.adopt(filled, path) as Variant | undefined;
  }

  override leq(a: unknown, b: unknown, isLoose = false): boolean {
    if (a === b) return true;
    this.family.work(WORK_PER_VISIT);
    if (!(b instanceof Folded)) {
      if (!(a instanceof Folded)) return super.leq(a, b, isLoose);
      return isLoose ? this.isTop(b as Variant) : super.leq(this.#unfolded(a), b);
    }
    const { root, rules, length } = this.fold(a as Variant);
    return super.leq(root, b.root) && (length === undefined || this.family.integers!.leq(length, b.length, isLoose)) &&
      (rules === b.rules || [...rules].every(([each, rule]) => b.rules.has(each) && each.leq(rule, b.rules.get(each))));
  }

  override merge(a: unknown, b: unknown, limits: Limits | undefined, unifier?: Unifier, depth = 0): unknown {
    if (a === b) return a;
    this.family.work(WORK_PER_VISIT);
    if (!this.#mustFold(a as Variant, b as Variant, limits, unifier, depth)) {
      return super.merge(a, b, limits, unifier, depth + 1);
    }
    // A folded value on the left stays, so that its length is still compared with that on the right.
    if (this.isTop(a as Variant) || (limits !== undefined && this.isTop(b as Variant))) return this.top;
    const left = onSide(unifier, "left", () => this.fold(a as Variant));
    const right = onSide(unifier, "right", () => this.fold(b as Variant));
    const mergeRules = (lattice: RecursiveLattice, x: unknown, y: unknown): Variant => {
      const joined = lattice.merge(x, y, undefined);
      return (limits === undefined ? joined : lattice.merge(x, joined, limits)) as Variant;
    };
    const rules = new Map(left.rules);
    for (const [each, rule] of right.rules) rules.set(each, mergeRules(each, rules.get(each) ?? rule, rule));
    const length = left.length && this.family.integers!.merge(left.length, right.length, limits, unifier);
    return new Folded(mergeRules(this, left.root, right.root), rules, length as AbstractInteger | undefined);
  }

  override map(value: unknown, change: Change): unknown {
    if ((value as Variant).point === BUILT) this.family.work(WORK_PER_VISIT);
    if (!(value instanceof Folded) || value.length === undefined) return super.map(value, change);
    const length = change(this.family.integers!, value.length, OWN_INTEGER) as AbstractInteger | undefined;
    return length === value.length ? value : length && new Folded(value.root, value.rules, length);
  }

  override possible(value: unknown): unknown {
    return value instanceof Folded ? this.#unfolded(value) : super.possible(value);
  }

  override lend(value: unknown, loan: StateView): unknown {
    return value instanceof Folded ? this.#unfolded(value) : super.lend(value, loan);
  }

  override cut(value: unknown, depth: number): unknown {
    if (depth > 0) return super.cut(value, depth - 1);
    const isNested = (value as Variant).alternatives().some(({ point, size }) => point === BUILT && size > 1);
    return isNested ? this.fold(value as Variant) : value;
  }

  override key(value: unknown, depth: number): string {
    return value instanceof Folded ? `~${super.key(value.root, 0)}` : super.key(value, depth);
  }

  override shape(value: unknown, isCoarse = false): string {
    const { point, next } = value as Variant;
    return isCoarse && (point < 0 || next !== null) ? "" : super.shape(value);
  }

  override contains(abstract: unknown, value: unknown, context: AbstractContext): boolean {
    if (abstract === HOLE) return this.#pending!.push([this, value]) > 0;
    if (!(abstract instanceof Folded)) return super.contains(abstract, value, context);
    const { root, rules, length } = abstract;
    if (length !== undefined && !length.admits(this.#spine(value as Variant)[0])) return false;
    // A concrete value may be far deeper than the stack, so its parts wait in a list.
    const pending: [RecursiveLattice, unknown][] = [];
    const outer = [...rules.keys()].map((lattice) => [lattice, lattice.#pending] as const);
    for (const [lattice] of outer) lattice.#pending = pending;
    let isMember = super.contains(root, value, context);
    for (let next; isMember && (next = pending.pop());) {
      isMember = next[0].contains(rules.get(next[0]), next[1], context);
    }
    for (const [lattice, earlier] of outer) lattice.#pending = earlier;
    return isMember;
  }

  protected override get isOpaque(): boolean {
    return true;
  }

  #mustFold(a: Variant, b: Variant, limits: Limits | undefined, unifier: Unifier | undefined, depth: number): boolean {
    if (a instanceof Folded || b instanceof Folded) return true;
    const [left, right] = [a.alternatives(), b.alternatives()];
    const isNew = ({ tag, point }: Variant): boolean => !left.some((old) => old.tag === tag && old.point <= point);
    const grows = (cell: Variant): boolean => cell.point === BUILT && this.payload(cell.tag).traits.deep && isNew(cell);
    // In a container, data grows by a new cell, with no new constructor here.
    const gainsCells = (): boolean => this.traits.containers && this.weight(b) > this.weight(a);
    if (limits !== undefined && depth >= WIDENED_DEPTH && (right.some(grows) || gainsCells())) return true;
    if (!unifier?.folds || !this.isMeasured) return false;
    const cells = [...left, ...right];
    const hasTail = ({ tag }: Variant): boolean => this.#tails![tag] !== undefined;
    return cells.every(({ point }) => point === BUILT) && cells.some(hasTail) && !cells.every(hasTail);
  }

  /** The first level of a folded value, with ⊤ below. */
  #unfolded({ root }: Folded): unknown {
    return this.#filled(root, (lattice) => lattice.top);
  }

  #filled(rule: Variant, valueOf: (lattice: RecursiveLattice) => unknown): unknown {
    const fill = (lattice: Lifted, part: unknown): unknown =>
      part === HOLE ? valueOf(lattice as RecursiveLattice) : lattice.traits.deep ? lattice.map(part, fill) : part;
    return this.map(rule, fill);
  }

  /** The tail of a list's constructor, unless it has none or may have several. */
  #tailOf({ tag, payload }: Variant): Variant | undefined {
    const at = this.#tails?.[tag];
    if (at === undefined || payload instanceof Tuples) return undefined;
    return (at < 0 ? payload : (payload as unknown[])[at]) as Variant;
  }

  /** The number of constructors with which a list surely begins, and what follows them. */
  #spine(list: Variant): [count: number, rest: Variant] {
    let count = 0;
    for (let tail; list.next === null && list.point >= BUILT && (tail = this.#tailOf(list)); list = tail) count++;
    return [count, list];
  }

  #lengthOf(list: Variant): AbstractInteger {
    const [count, rest] = this.#spine(list);
    if (rest instanceof Folded) return plus(rest.length!, count);
    const lengths = this.feasible(rest).alternatives().flatMap((cell) => {
      const at = this.#tails![cell.tag];
      if (at === undefined || cell.point === ANY) return at === undefined ? AbstractInteger.of(0) : plus(ANY_LENGTH, 1);
      const tails = at < 0 ? [cell.payload] : Tuples.membersOf(cell.payload).map((member) => member[at]);
      return tails.map((tail) => plus(this.#lengthOf(tail as Variant), 1));
    });
    return plus(lengths.reduce((x, y) => this.family.integers!.join(x, y) as AbstractInteger), count);
  }
}
