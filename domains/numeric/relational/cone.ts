/**
 * Polyhedral cones in double description: Chernikova's algorithm (1968) with Le Verge's refinements (1992). The two
 * descriptions are dual, so adding generators is adding constraints with the roles swapped.
 */
import type { Integer } from "../../../lib/mod.ts";
import { echelon, reduce } from "./equalities.ts";
import { cancel, dot, negateRow, type Row, unitRow } from "./row.ts";

/** One description of a cone. */
export interface System {
  /** Equalities, or lines. */
  readonly twoWay: readonly Row[];
  /** Inequalities, or rays. */
  readonly oneWay: readonly Row[];
}

/** Both descriptions of a cone. */
export interface Cone {
  /** The cone is where all of them hold. */
  readonly constraints: System;
  /** The cone is all of their combinations. */
  readonly generators: System;
}

/** Is told, as a conversion goes, how many rays it has and how many elementary steps it just took. It may throw. */
export type Meter = (rays: number, steps: number) => void;

/** Sets of small numbers, as words of `WORD` bits, which V8 stores unboxed. */
type Bits = number[];
const WORD = 30;

function noBits(capacity: number): Bits {
  const bits: Bits = [];
  for (let covered = 0; covered < capacity; covered += WORD) bits.push(0);
  return bits;
}

function addBit(bits: Bits, index: number): void {
  bits[index / WORD | 0] |= 1 << index % WORD;
}

function hasBit(bits: Bits, index: number): boolean {
  return (bits[index / WORD | 0] & 1 << index % WORD) !== 0;
}

function isSubset(a: Bits, b: Bits): boolean {
  for (let i = 0; i < a.length; i++) if ((a[i] & ~b[i]) !== 0) return false;
  return true;
}

function countBits(word: number): number {
  word -= word >> 1 & 0x55555555;
  word = (word & 0x33333333) + (word >> 2 & 0x33333333);
  return Math.imul(word + (word >> 4) & 0x0f0f0f0f, 0x01010101) >> 24;
}

/** The indices of the `others` that are not orthogonal to `row`: the complement of its saturation set. */
export function slackOf(row: Row, others: readonly Row[], capacity: number = others.length): Bits {
  const bits = noBits(capacity);
  for (let i = 0; i < others.length; i++) if (dot(row, others[i]) !== 0) addBit(bits, i);
  return bits;
}

/** The cone with its two descriptions swapped. */
export function dual({ constraints, generators }: Cone): Cone {
  return { constraints: generators, generators: constraints };
}

/** The whole space. */
export function wholeSpace(width: number): Cone {
  const lines: Row[] = [];
  for (let column = 0; column < width; column++) lines.push(unitRow(width, column));
  return { constraints: { twoWay: [], oneWay: [] }, generators: { twoWay: lines, oneWay: [] } };
}

/** The least system equivalent to `system`, given for each of its one-way rows the slack against a dual system. */
function irredundant(system: System, slacks: readonly Bits[]): System {
  const twoWay = system.twoWay.slice(), proper: number[] = [];
  for (let i = 0; i < slacks.length; i++) {
    if (slacks[i].some((word) => word !== 0)) proper.push(i);
    else twoWay.push(system.oneWay[i]);
  }
  const basis = echelon(twoWay), oneWay: Row[] = [];
  for (let p = 0; p < proper.length; p++) {
    const own = slacks[proper[p]];
    let isNeeded = true;
    for (let q = 0; q < proper.length && isNeeded; q++) {
      const other = slacks[proper[q]];
      isNeeded = p === q || !isSubset(other, own) || (p < q && isSubset(own, other));
    }
    if (isNeeded) oneWay.push(reduce(system.oneWay[proper[p]], basis));
  }
  return { twoWay: basis, oneWay };
}

/** The least system equivalent to `system`, given the other description of the same cone. */
export function minimised(system: System, other: System): System {
  return irredundant(system, system.oneWay.map((row) => slackOf(row, other.oneWay)));
}

/** The generators of a cone while constraints are added to it. They stay minimal. */
class Conversion {
  readonly equalities: Row[];
  readonly inequalities: Row[];
  readonly lines: Row[];
  rays: Row[];
  /** For each ray, the inequalities that it does not saturate. */
  slacks: Bits[];
  readonly #capacity: number;
  readonly #meter: Meter;

  constructor({ constraints, generators }: Cone, extra: number, meter: Meter) {
    this.equalities = constraints.twoWay.slice();
    this.inequalities = constraints.oneWay.slice();
    this.lines = generators.twoWay.slice();
    this.rays = generators.oneWay.slice();
    this.#capacity = constraints.oneWay.length + extra;
    this.#meter = meter;
    this.slacks = this.rays.map((ray) => slackOf(ray, constraints.oneWay, this.#capacity));
  }

  add(row: Row, isEquality: boolean): void {
    this.#meter(this.rays.length, (this.rays.length + this.lines.length) * row.length);
    const crossing = this.lines.findIndex((line) => dot(row, line) !== 0);
    if (crossing >= 0) this.#cutLine(row, crossing, isEquality);
    else if (!this.#cutRays(row, isEquality)) return;
    (isEquality ? this.equalities : this.inequalities).push(row);
  }

  /** A line crosses the row's hyperplane: every other generator slides along it onto the hyperplane. */
  #cutLine(row: Row, index: number, isEquality: boolean): void {
    let line = this.lines.splice(index, 1)[0];
    if (dot(row, line) < 0) line = negateRow(line);
    const rate = dot(row, line);
    for (const generators of [this.lines, this.rays]) {
      for (let i = 0; i < generators.length; i++) {
        const height = dot(row, generators[i]);
        if (height !== 0) generators[i] = cancel(rate, generators[i], height, line);
      }
    }
    if (isEquality) return;
    const slack = noBits(this.#capacity);
    addBit(slack, this.inequalities.length);
    this.rays.push(line);
    this.slacks.push(slack);
  }

  /** Replaces the rays that break the row by where their edges cross its hyperplane. False if there are none. */
  #cutRays(row: Row, isEquality: boolean): boolean {
    const { rays, slacks } = this;
    const heights: Integer[] = [], above: number[] = [], below: number[] = [];
    const newRays: Row[] = [], newSlacks: Bits[] = [];
    for (let i = 0; i < rays.length; i++) {
      const height = dot(row, rays[i]);
      heights.push(height);
      if (height !== 0) (height > 0 ? above : below).push(i);
      if (height < 0 || (height > 0 && isEquality)) continue;
      newRays.push(rays[i]);
      newSlacks.push(slacks[i]);
    }
    if (newRays.length === rays.length) return false;
    // Two rays are adjacent only if they saturate enough constraints to leave a face of two dimensions.
    const mostSlack = this.inequalities.length + this.equalities.length + this.lines.length + 2 - row.length;
    const either = noBits(this.#capacity);
    for (let a = 0; a < above.length; a++) {
      const i = above[a];
      let steps = below.length;
      for (let b = 0; b < below.length; b++) {
        const j = below[b];
        let count = 0;
        for (let w = 0; w < either.length; w++) count += countBits(either[w] = slacks[i][w] | slacks[j][w]);
        if (count > mostSlack) continue;
        let k = 0;
        while (k < rays.length && (k === i || k === j || !isSubset(slacks[k], either))) k++;
        steps += k;
        if (k < rays.length) continue;
        newRays.push(cancel(heights[i], rays[j], heights[j], rays[i]));
        newSlacks.push(either.slice());
      }
      this.#meter(newRays.length, steps);
    }
    for (const i of isEquality ? [] : above) addBit(slacks[i], this.inequalities.length);
    this.rays = newRays;
    this.slacks = newSlacks;
    return true;
  }
}

/** Adds constraints to a cone whose generators are minimal. Both descriptions of the result are minimal. */
export function intersect(cone: Cone, added: System, meter: Meter): Cone {
  const conversion = new Conversion(cone, added.oneWay.length, meter);
  for (const row of added.twoWay) conversion.add(row, true);
  for (const row of added.oneWay) conversion.add(row, false);
  const { equalities, inequalities, lines, rays, slacks } = conversion;
  meter(rays.length, inequalities.length * (rays.length * 4 + inequalities.length));
  const transposed = inequalities.map((_, index) => {
    const bits = noBits(rays.length);
    for (let r = 0; r < rays.length; r++) if (hasBit(slacks[r], index)) addBit(bits, r);
    return bits;
  });
  return {
    constraints: irredundant({ twoWay: equalities, oneWay: inequalities }, transposed),
    generators: { twoWay: lines, oneWay: rays },
  };
}
