import type { Integer } from "../../../lib/mod.ts";
import { addBounds, floorDivide, magnitude, opposite } from "../bound.ts";
import type { Constraint, DomainHooks } from "../domain.ts";
import { type Interval, interval } from "../interval.ts";
import { addIntervals } from "../interval_arithmetic.ts";
import { type Algebra, type Block, type Rounding, sameItems, TooLarge } from "./block.ts";
import { atMost, equate, halves, type Linear, negateTerms, type Terms, variableForm } from "./linear.ts";

/** The temporary that holds the new value of a variable while the old one is still needed. */
export const NEW_VALUE = -1;

/** Past a size limit, only so many relations are tried again. */
const MOST_RETRIES = 256;

function mentions(terms: Terms, block: Block): boolean {
  for (let i = 0; i < terms.length; i++) if (block.variables.includes(terms[i][0])) return true;
  return false;
}

/** Bounds come first, then equalities, then short constraints with small coefficients. */
function complexity({ kind, terms }: Constraint): number {
  if (terms.length === 1) return 0;
  const weight = terms.reduce((sum, term) => sum + Math.log2(1 + Number(magnitude(term[1]))), 0);
  return kind === "equality" ? 1 - 1 / weight : weight;
}

/** The constraints, from the most worth keeping to the least. */
export function simplestFirst(constraints: readonly Constraint[]): Constraint[] {
  return constraints.toSorted((a, b) => complexity(a) - complexity(b));
}

/**
 * Operations on products of independent blocks (Halbwachs, Merchat and Gonnord, 2006; Singh, Püschel and Vechev,
 * 2017). Each merges only the blocks that it touches. Past a size limit it keeps the bounds and the simplest
 * relations, so none throws `TooLarge`.
 */
export class Factors<B extends Block> {
  /** The operations within a block. */
  readonly algebra: Algebra<B>;
  readonly #hooks: DomainHooks;

  /** Losses of precision are told to `hooks`. */
  constructor(algebra: Algebra<B>, hooks: DomainHooks) {
    this.algebra = algebra;
    this.#hooks = hooks;
  }

  /** Reports a `TooLarge` as a loss of precision, and throws any other error again. */
  concede(error: unknown): void {
    if (!(error instanceof TooLarge)) throw error;
    this.#hooks.onLoss?.(`${this.algebra.name}: dropped relations from a block that needs ${error.message}`);
  }

  /** An upper bound of the terms. */
  upper(blocks: readonly B[], terms: Terms, rounding: Rounding): Integer {
    let sum: Integer = 0, left = terms.length;
    for (let i = 0; i < blocks.length && left > 0; i++) {
      const block = blocks[i];
      if (!mentions(terms, block)) continue;
      const own = terms.length === 1 ? terms : terms.filter((term) => block.variables.includes(term[0]));
      sum = addBounds(sum, this.algebra.upper(block, own, rounding));
      left -= own.length;
    }
    return left > 0 ? Infinity : sum;
  }

  /** Contains every value of the form at an integer point. */
  range(blocks: readonly B[], { terms, offset }: Linear): Interval | undefined {
    if (terms.length === 0) return offset;
    const low = opposite(this.upper(blocks, negateTerms(terms), "inward"));
    const range = interval(low, this.upper(blocks, terms, "inward"));
    return range && addIntervals(range, offset);
  }

  /** Whether the constraint holds at every rational point. */
  satisfies(blocks: readonly B[], { kind, terms, constant }: Constraint): boolean {
    if (this.upper(blocks, negateTerms(terms), "outward") > constant) return false;
    return kind === "inequality" || this.upper(blocks, terms, "outward") <= opposite(constant);
  }

  #violates(blocks: readonly B[], { kind, terms, constant }: Constraint): boolean {
    if (this.upper(blocks, terms, "inward") < opposite(constant)) return true;
    return kind === "equality" && this.upper(blocks, negateTerms(terms), "inward") < constant;
  }

  /** Adds constraints. It is `blocks` itself when they are seen to hold already. */
  constrain(blocks: readonly B[], constraints: readonly Constraint[]): readonly B[] | undefined {
    const news: Constraint[] = [];
    for (let i = 0; i < constraints.length; i++) {
      const constraint = constraints[i];
      if (this.satisfies(blocks, constraint)) continue;
      if (this.#violates(blocks, constraint)) return undefined;
      if (this.algebra.isOrdered || constraint.kind === "equality") news.push(constraint);
    }
    if (news.length === 0) return blocks;
    const parts: B[] = [], rest: B[] = [];
    for (const block of blocks) (news.some(({ terms }) => mentions(terms, block)) ? parts : rest).push(block);
    try {
      const result = this.algebra.constrain(parts, news);
      return result && rest.concat(result);
    } catch (error) {
      this.concede(error);
      const bounds = this.boundsOf(parts).concat(news.flatMap(halves).flatMap((half) => this.#implied(parts, half)));
      return rest.concat(this.admit([], [...bounds, ...news, ...simplestFirst(this.constraintsOf(parts))]));
    }
  }

  /** The bound that an inequality gives each of its variables, given the range of the other terms. */
  #implied(blocks: readonly B[], { terms, constant }: Constraint): Constraint[] {
    return terms.flatMap((term) => {
      const slack = addBounds(constant, this.upper(blocks, terms.filter((other) => other !== term), "inward"));
      return atMost([[term[0], term[1] > 0 ? -1 : 1]], floorDivide(slack, magnitude(term[1])));
    });
  }

  /** The system of each block. */
  constraintsOf(blocks: readonly B[]): Constraint[] {
    return blocks.flatMap((block) => this.algebra.constraints(block));
  }

  /** The finite bounds of each variable, rounded outward. */
  boundsOf(blocks: readonly B[]): Constraint[] {
    return blocks.flatMap((block) =>
      block.variables.flatMap((variable) => {
        const up: Terms = [[variable, 1]], down: Terms = [[variable, -1]];
        const high = this.algebra.upper(block, up, "outward"), depth = this.algebra.upper(block, down, "outward");
        if (high !== opposite(depth)) return atMost(up, high).concat(atMost(down, depth));
        return [{ kind: "equality", terms: up, constant: depth }];
      })
    );
  }

  /** Adds the constraints in turn, and skips each that would leave a block with no room. */
  admit(blocks: readonly B[], constraints: readonly Constraint[]): readonly B[] {
    let retries = 0;
    for (const constraint of constraints) {
      const isRelation = constraint.terms.length > 1;
      if (isRelation && ++retries > MOST_RETRIES) continue;
      const parts = blocks.filter((block) => mentions(constraint.terms, block));
      if (this.satisfies(parts, constraint)) continue;
      try {
        const result = this.algebra.constrain(parts, [constraint]);
        if (result === undefined || (isRelation && !result.every((block) => this.algebra.hasRoom(block)))) continue;
        blocks = blocks.filter((block) => !parts.includes(block)).concat(result);
      } catch (error) {
        if (!(error instanceof TooLarge)) throw error;
      }
    }
    return blocks;
  }

  /** Frees each variable that `keeps` rejects. It is `blocks` itself when there is none. */
  project(blocks: readonly B[], keeps: (variable: number) => boolean): readonly B[] {
    if (blocks.every((block) => block.variables.every(keeps))) return blocks;
    const result: B[] = [];
    for (const block of blocks) {
      const kept = block.variables.filter(keeps);
      if (kept.length === block.variables.length) result.push(block);
      else if (kept.length > 0) result.push(...this.#projectBlock(block, kept));
    }
    return result;
  }

  #projectBlock(block: B, kept: readonly number[]): readonly B[] {
    try {
      return this.algebra.project(block, kept);
    } catch (error) {
      this.concede(error);
      const known = this.boundsOf([block]).concat(simplestFirst(this.algebra.constraints(block)));
      return this.admit([], known.filter(({ terms }) => terms.every((term) => kept.includes(term[0]))));
    }
  }

  /** Renames variables. No two may get one name. */
  rename(blocks: readonly B[], nameOf: (variable: number) => number): readonly B[] {
    return blocks.map((block) => {
      const names = block.variables.map(nameOf);
      return sameItems(names, block.variables) ? block : this.algebra.rename(block, names);
    });
  }

  /** Gives `target` any value of the form. */
  assign(blocks: readonly B[], target: number, form: Linear): readonly B[] | undefined {
    const isOther = (variable: number): boolean => variable !== target;
    if (form.terms.length > 0) {
      const parts: B[] = [], rest: B[] = [];
      for (const block of blocks) (mentions(form.terms, block) ? parts : rest).push(block);
      try {
        const direct = this.algebra.assign?.(parts, target, form);
        if (direct !== undefined) return this.project(rest, isOther).concat(direct);
      } catch (error) {
        if (!(error instanceof TooLarge)) throw error;
      }
    }
    if (form.terms.every((term) => isOther(term[0]))) {
      return this.constrain(this.project(blocks, isOther), equate(variableForm(target), form));
    }
    const both = this.constrain(blocks, equate(variableForm(NEW_VALUE), form));
    return both && this.rename(this.project(both, isOther), (variable) => variable === NEW_VALUE ? target : variable);
  }
}
