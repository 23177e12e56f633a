import { exact, type Integer } from "../../../lib/mod.ts";
import { floorDivide, magnitude, opposite } from "../bound.ts";
import type { Constraint, DomainHooks } from "../domain.ts";
import { type Algebra, ascending, checkSize, MOST_VARIABLES, scopeOf, union, type Widened } from "./block.ts";
import { addTerms, halves, type Linear, negateTerms, type Terms } from "./linear.ts";
import { factorise, gather, MOST_PAIRED_TERMS, nodeOf, type Octagon, octagonOf, reducedSystem } from "./octagon.ts";
import { termsOf, upperOf } from "./octagon.ts";
import { addSum, cell, closeLoose, highOf, highsOf, lineOf, plus, type Sums } from "./sum_matrix.ts";

/** So many entries are visited in about a microsecond. */
const CELLS_PER_UNIT = 200;

/** The matrix of a product, for reading only. */
function view(parts: readonly Octagon[], scope: readonly number[]): Sums {
  const isWhole = parts.length === 1 && parts[0].variables.length === scope.length;
  return isWhole ? parts[0].sums : gather(parts, scope);
}

/** Sets the node `x` to the node `y` plus an offset, in a closed matrix, which stays closed. */
function copyNode(sums: Sums, nodes: number, x: number, y: number, { low, high }: Linear["offset"]): void {
  const lines = [lineOf(sums, nodes, y), lineOf(sums, nodes, y ^ 1)];
  for (let side = 0; side < 2; side++) {
    const shift = side === 0 ? high : opposite(low), line = lines[side], u = x ^ side;
    for (let v = 0; v < nodes; v++) sums[cell(u, v)] = plus(line[v], shift);
    sums[cell(u, u)] = plus(line[y ^ side], plus(shift, shift));
  }
  sums[cell(x, x ^ 1)] = 0;
}

/**
 * Octagons and zones (Miné, 2006 and 2001). A zone is an octagon that knows of each `x + y` only what the bounds of
 * `x` and `y` imply, which closure preserves.
 */
export class Octagons implements Algebra<Octagon> {
  readonly name: "zone" | "octagon";
  readonly isOrdered = true;
  readonly #hooks: DomainHooks;

  /** Costly work is told to `hooks`. */
  constructor(name: "zone" | "octagon", hooks: DomainHooks) {
    this.name = name;
    this.#hooks = hooks;
  }

  #report(cells: number): void {
    if (cells >= CELLS_PER_UNIT) this.#hooks.onWork?.(Math.floor(cells / CELLS_PER_UNIT));
  }

  /** Accounts for some passes over a matrix for the scope. */
  #charge({ length }: readonly number[], passes: number): void {
    checkSize(length, MOST_VARIABLES, "variables");
    this.#report(passes * cell(2 * length, 0));
  }

  /** Whether the domain keeps a bound on `u + v`. */
  #tracks(u: number, v: number): boolean {
    return u === v || ((u ^ v) & 1) === 1 || this.name === "octagon";
  }

  hasRoom(block: Octagon): boolean {
    return 2 * block.variables.length <= MOST_VARIABLES;
  }

  upper(block: Octagon, terms: Terms): Integer {
    return upperOf(block.variables, block.sums, terms);
  }

  constrain(parts: readonly Octagon[], constraints: readonly Constraint[]): Octagon[] | undefined {
    const scope = scopeOf(parts, constraints);
    this.#charge(scope, 1 + constraints.length);
    const sums = gather(parts, scope);
    for (const constraint of constraints) {
      for (const { terms, constant } of halves(constraint)) {
        if (!this.#addInequality(scope, sums, terms, constant)) return undefined;
      }
    }
    return factorise(scope, sums);
  }

  /** Adds `terms + constant ≥ 0`, or else what it implies for each of its variables and each pair of them. */
  #addInequality(scope: readonly number[], sums: Sums, terms: Terms, constant: Integer): boolean {
    const count = 2 * scope.length, nodes = terms.map((term) => nodeOf(scope, term) ^ 1);
    const weights = terms.map((term) => magnitude(term[1]));
    const add = (u: number, v: number, bound: Integer): boolean =>
      addSum(sums, count, u, v, u === v ? plus(bound, bound) : bound);
    const last = nodes.length - 1;
    if (last <= 1 && weights[0] === weights[last] && this.#tracks(nodes[0], nodes[last])) {
      return add(nodes[0], nodes[last], floorDivide(constant, weights[0]));
    }
    /** Uses `weight · goal ≤ weight · goal + terms + constant`, where the goal's own terms cancel. */
    const derive = (u: number, v: number, weight: Integer): boolean => {
      const goal = u === v ? termsOf(scope, u) : addTerms(termsOf(scope, u), 1, termsOf(scope, v));
      const rest = upperOf(scope, sums, addTerms(terms, weight, goal));
      return add(u, v, floorDivide(plus(rest, constant), weight));
    };
    const total = weights.reduce(exact.add), isShort = terms.length <= MOST_PAIRED_TERMS;
    this.#report(terms.length * (isShort ? terms.length : 1) * sums.length);
    for (let i = 0; i <= last; i++) {
      if (!derive(nodes[i], nodes[i], weights[i]) || !derive(nodes[i], nodes[i], total)) return false;
    }
    for (let i = 0; isShort && i <= last; i++) {
      for (let j = 0; j <= last; j++) {
        if (i === j || (j < i && weights[i] === weights[j]) || !this.#tracks(nodes[i], nodes[j])) continue;
        if (!derive(nodes[i], nodes[j], weights[i])) return false;
      }
    }
    return true;
  }

  assign(parts: readonly Octagon[], target: number, form: Linear): Octagon[] | undefined {
    const { terms, offset } = form;
    const scope = union(scopeOf(parts, [form]), [target]), nodes = 2 * scope.length;
    const x = 2 * scope.indexOf(target), y = nodeOf(scope, terms[0]);
    const isCopy = terms.length === 1 && magnitude(terms[0][1]) === 1 && this.#tracks(x + 1, y);
    this.#charge(scope, isCopy ? 1 : 8 * terms.length);
    const sums = gather(parts, scope);
    if (isCopy) {
      copyNode(sums, nodes, x, y, offset);
      return factorise(scope, sums);
    }
    const old = sums.slice();
    copyNode(sums, nodes, x, x, { low: -Infinity, high: Infinity });
    for (const u of [x, x + 1]) {
      const value = u === x ? terms : negateTerms(terms), shift = u === x ? offset.high : opposite(offset.low);
      const high = plus(upperOf(scope, old, value), shift);
      if (!addSum(sums, nodes, u, u, plus(high, high))) return undefined;
      for (let v = 0; v < nodes; v++) {
        if (v >> 1 === x >> 1 || !this.#tracks(u, v)) continue;
        const bound = plus(upperOf(scope, old, addTerms(value, 1, termsOf(scope, v))), shift);
        if (!addSum(sums, nodes, u, v, bound)) return undefined;
      }
    }
    return factorise(scope, sums);
  }

  project(block: Octagon, kept: readonly number[]): Octagon[] {
    this.#charge(kept, 1);
    return factorise(kept, gather([block], kept));
  }

  rename(block: Octagon, names: readonly number[]): Octagon {
    const scope = ascending(names.slice());
    return octagonOf(scope, gather([octagonOf(names, block.sums)], scope));
  }

  equal({ sums: a }: Octagon, { sums: b }: Octagon): boolean {
    for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
    return true;
  }

  entails(parts: readonly Octagon[], { variables, sums }: Octagon): boolean {
    this.#charge(variables, 1);
    const known = view(parts, variables);
    for (let i = 0; i < sums.length; i++) if (known[i] > sums[i]) return false;
    return true;
  }

  join(a: readonly Octagon[], b: readonly Octagon[]): Octagon[] {
    const scope = union(scopeOf(a), scopeOf(b)), nodes = 2 * scope.length;
    this.#charge(scope, 3);
    const sums = gather(a, scope), other = view(b, scope);
    for (let i = 0; i < sums.length; i++) if (other[i] > sums[i]) sums[i] = other[i];
    if (this.name === "zone") {
      const highs = highsOf(sums, nodes);
      for (let u = 2; u < nodes; u++) for (let v = u & 1; v < u; v += 2) sums[cell(u, v)] = plus(highs[u], highs[v]);
    }
    return factorise(scope, sums);
  }

  /**
   * Drops each entry that grew, and closes the rest. Closure can bring a dropped entry back looser, again and again;
   * so a cautious step leaves the matrix as it was before closure for the next one to start from.
   */
  widen(previous: readonly Octagon[], next: readonly Octagon[], cautious: boolean): Widened<Octagon> {
    const scope = union(scopeOf(previous), scopeOf(next)), nodes = 2 * scope.length;
    this.#charge(scope, 3);
    const starts = previous.map((part) => part.unclosed ? octagonOf(part.variables, part.unclosed) : part);
    const sums = gather(starts, scope), least = view(next, scope), loose: number[] = [];
    for (let u = 0, at = 0; u < nodes; u++) {
      for (let v = 0; v <= u; v++, at++) {
        if (least[at] === sums[at]) continue;
        if (least[at] > sums[at]) sums[at] = Infinity;
        if (least[at] !== Infinity) loose.push(u, v);
      }
    }
    const unclosed = cautious ? sums.slice() : undefined;
    this.#report(closeLoose(sums, nodes, loose));
    let crept = false;
    for (let i = 0; i < loose.length && !crept; i += 2) {
      const u = loose[i], v = loose[i + 1];
      crept = sums[cell(u, v)] < (u === v ? Infinity : plus(highOf(sums, u), highOf(sums, v)));
    }
    if (crept && unclosed) return { blocks: [{ variables: scope, strain: 0, sums, unclosed }], crept };
    return { blocks: factorise(scope, sums), crept };
  }

  constraints(block: Octagon): Constraint[] {
    this.#charge(block.variables, block.variables.length);
    return (block.unclosed ? factorise(block.variables, block.sums) : [block]).flatMap(reducedSystem);
  }
}
