/**
 * What a memory knows that no one block can say. Like the facts of a block, any of it may be dropped.
 *
 * - A **reading** names what some offset holds, until its object is written. So `a[i]` is the same value twice, and a
 *   test of the first refines the second.
 * - A **link** says that a stretch of one array was computed, member by member, from other arrays and its own index.
 */
import { AbstractInteger, exact, type Expression, hasPart, type Integer } from "../../../lib/mod.ts";
import { type IntegerChange, type Path, type Symbols } from "../../../lib/mod.ts";
import { lanesIn } from "./blocks.ts";
import { type Content, isSameContent, isSameInteger, named, symbolsOfContent } from "./contents.ts";
import { difference, fixed, isIntegerWithin, type Merge, plus, residueOf } from "./integers.ts";
import type { Lane, Scalar } from "./layout.ts";
import { indexIn, offsetAt, type Offsets, offsetsOf } from "./reads.ts";
import type { Target } from "./targets.ts";

/** A scalar of the one object of a target. */
export interface Place {
  readonly target: Target;
  readonly offsets: Offsets;
  readonly scalar: Scalar;
}

/** What a scalar holds at one offset. */
export interface Reading extends Omit<Place, "offsets"> {
  readonly offset: AbstractInteger;
  readonly content: Content;
}

/** `factor` times the member of a lane whose index is greater by `shift`. */
export interface Term {
  readonly target: Target;
  readonly lane: Lane;
  readonly shift: Integer;
  readonly factor: Integer;
}

/** The sum of the terms, `slope` times the index, and a constant. */
export interface Formula {
  readonly terms: readonly Term[];
  readonly slope: Integer;
  readonly constant: Integer;
}

/** Each member of a lane from `start` to before `end` equals the formula. */
export interface Link extends Formula {
  readonly target: Target;
  readonly lane: Lane;
  readonly start: Integer;
  readonly end: AbstractInteger;
}

/** The readings, latest first, and the links. */
export interface Relations {
  readonly readings: readonly Reading[];
  readonly links: readonly Link[];
}

/** Nothing is known. */
export const NO_RELATIONS: Relations = { readings: [], links: [] };

const MOST_READINGS = 6;
const MOST_LINKS = 16;

function isZero({ low, high }: { low: Integer; high: Integer }): boolean {
  return low === 0 && high === 0;
}

/** The offset of a place, if an expression fixes it. */
function offsetOf({ offsets: { low, high, value } }: Place): AbstractInteger | undefined {
  if (low === high) return AbstractInteger.of(low);
  return value?.view === undefined || hasPart(value.expression, ({ kind }) => kind === "range") ? undefined : value;
}

/** What a place was last seen to hold. */
export function recalled({ readings }: Relations, place: Place): Content | undefined {
  const own = readings.length === 0 ? undefined : offsetOf(place);
  return own && readings.find(({ target, scalar, offset }) =>
    target === place.target && scalar === place.scalar &&
    (isSameInteger(offset, own) || isZero(difference(offset, own)))
  )?.content;
}

/** The relations, with what a place holds. */
export function withReading(relations: Relations, place: Place, content: Content): Relations {
  const offset = offsetOf(place), { readings, links } = relations;
  if (offset === undefined || symbolsOfContent(content) === 0n) return relations;
  return {
    readings: [
      { target: place.target, scalar: place.scalar, offset, content },
      ...readings.slice(0, MOST_READINGS - 1),
    ],
    links,
  };
}

function reads({ terms }: Link, target: Target): boolean {
  return terms.some((term) => term.target === target);
}

/** The relations that still hold when the objects of a target have changed. */
export function without(relations: Relations, changed: Target): Relations {
  if (relations === NO_RELATIONS) return relations;
  const readings = relations.readings.filter(({ target }) => target !== changed);
  const links = relations.links.filter((link) => link.target !== changed && !reads(link, changed));
  return readings.length + links.length === 0 ? NO_RELATIONS : { readings, links };
}

/** The lane that a place is a member of, with its index. */
function memberOf({ target, offsets, scalar }: Place): [Lane, AbstractInteger] | undefined {
  for (const lane of lanesIn(target)) {
    const index = lane.scalar === scalar ? indexIn(lane, offsets) : undefined;
    const value = index && (index.low === index.high ? AbstractInteger.of(index.low) : index.value);
    if (value !== undefined) return [lane, value];
  }
}

function placeOf({ target, scalar, offset }: Reading): Place {
  const { low, high } = offset.bounds, residue = residueOf(offset);
  return {
    target,
    scalar,
    offsets: offsetsOf(Math.max(Number(low), 0), Number(high), residue, offset) ?? offsetAt(-1),
  };
}

/** The link that gives a place its value, with the place's index. */
export function linkAt({ links }: Relations, place: Place): [Link, AbstractInteger] | undefined {
  const [lane, index] = links.some(({ target }) => target === place.target) && memberOf(place) || [];
  const link = index &&
    links.find((each) =>
      each.target === place.target && each.lane === lane && index.bounds.low >= each.start &&
      difference(index, each.end).high < 0
    );
  return link && [link, index!];
}

/** A value that is written at an index, in terms of that index and of what was read from other targets. */
function formulaOf(
  value: AbstractInteger,
  index: AbstractInteger,
  own: Target,
  { readings }: Relations,
): Formula | undefined {
  const terms: Term[] = [];
  let [slope, constant]: Integer[] = [0, 0];
  function add(part: Expression, factor: Integer): boolean {
    if (part.kind === "constant") {
      constant = exact.add(constant, exact.multiply(factor, part.value));
      return true;
    }
    if (part.kind === "binary" && (part.operator === "+" || part.operator === "-")) {
      return add(part.left, factor) && add(part.right, exact.multiply(factor, part.operator === "+" ? 1 : -1));
    }
    if (part.kind === "binary" && part.operator === "*") {
      const [known, other] = part.left.kind === "constant" ? [part.left, part.right] : [part.right, part.left];
      return known.kind === "constant" && add(other, exact.multiply(factor, known.value));
    }
    if (part.kind !== "variable") return false;
    const symbol = new AbstractInteger(part, value.view);
    const reading = readings.find(({ content }) =>
      content instanceof AbstractInteger && content.dimension === part.index
    );
    const [lane, from] = reading && reading.target !== own && memberOf(placeOf(reading)) || [undefined, symbol];
    const { low, high } = difference(from, index), known = fixed(symbol);
    if (lane !== undefined) {
      return low === high && terms.push({ target: reading!.target, lane, shift: low, factor }) > 0;
    }
    // In the first round of a loop any constant follows the index, so only one that equals it is taken for it.
    if (known !== undefined && low !== 0) return add({ kind: "constant", value: known }, factor);
    slope = exact.add(slope, factor);
    return low === high && add({ kind: "constant", value: low }, factor);
  }
  return add(value.expression, 1) && (terms.length > 0 || slope !== 0) ? { terms, slope, constant } : undefined;
}

function isSameFormula(a: Formula, b: Formula): boolean {
  return a.slope === b.slope && a.constant === b.constant && a.terms.length === b.terms.length &&
    a.terms.every(({ target, lane, shift, factor }, i) => {
      const other = b.terms[i];
      return target === other.target && lane === other.lane && shift === other.shift && factor === other.factor;
    });
}

/** The relations after a sure write of an integer. It extends a link that ends at the place, or begins one. */
export function afterStore(relations: Relations, place: Place, value: AbstractInteger, path: Path): Relations {
  const { target } = place, rest = without(relations, target), [lane, index] = memberOf(place) ?? [];
  if (lane === undefined || index === undefined) return rest;
  let formula = formulaOf(value, index, target, relations);
  const kept = relations.links.filter((link) => link.target === target && link.lane === lane).flatMap((link) => {
    const past = difference(index, link.end);
    if (!(formula && isZero(past) && isSameFormula(link, formula))) {
      return past.low >= 0 || index.bounds.high < link.start ? [link] : [];
    }
    formula = undefined;
    return [{ ...link, end: named(plus(link.end, 1), path) }];
  });
  const start = fixed(index), links = [...rest.links, ...kept];
  if (formula && start !== undefined && links.length < MOST_LINKS) {
    const link = { ...formula, target, lane, start, end: AbstractInteger.of(exact.add(start, 1)) };
    return { readings: rest.readings, links: [...links.filter((each) => !isSameLink(each, link)), link] };
  }
  return kept.length === 0 ? rest : { readings: rest.readings, links };
}

function isSameLink(a: Link, b: Link): boolean {
  return a.target === b.target && a.lane === b.lane && a.start === b.start && isSameFormula(a, b);
}

/** Where a link ends in some relations. One that they lack holds there of no member. */
function endIn({ links }: Relations, link: Link): AbstractInteger {
  return links.find((each) => isSameLink(each, link))?.end ?? AbstractInteger.of(link.start);
}

function has({ readings }: Relations, { target, scalar, offset, content }: Reading): boolean {
  return readings.some((own) =>
    own.target === target && own.scalar === scalar && isSameInteger(own.offset, offset) &&
    isSameContent(own.content, content)
  );
}

/** The order, as `Compound.leq` has it. */
export function areRelationsWithin(a: Relations, b: Relations, isLoose: boolean): boolean {
  return a === b || (b.readings.every((reading) => has(a, reading)) &&
    b.links.every((link) => isIntegerWithin(endIn(a, link), link.end, isLoose)));
}

/** What holds in both. */
export function mergeRelations(a: Relations, b: Relations, merge: Merge): Relations {
  if (a === b) return a;
  const readings = a.readings.filter((reading) => has(b, reading)), all = [...a.links];
  for (const link of merge.isTest ? [] : b.links) {
    if (all.length < MOST_LINKS && !all.some((other) => isSameLink(other, link))) all.push(link);
  }
  const links = all.map((link) => {
    const end = merge.integers(endIn(a, link), endIn(b, link));
    return end === link.end ? link : { ...link, end };
  });
  const isSame = readings.length === a.readings.length && links.every((link, i) => link === a.links[i]);
  return isSame ? a : { readings, links };
}

/** The links, with `change` applied to each end that mentions a symbol. The readings serve one path, and are dropped. */
export function mapRelations(relations: Relations, change: IntegerChange, place?: string): Relations {
  const links = relations.links.flatMap((link, i) => {
    const end = link.end.view === undefined ? link.end : change(link.end, place && `${place}=${i}`);
    return end === undefined ? [] : [{ ...link, end }];
  });
  return links.length === 0 ? NO_RELATIONS : { readings: [], links };
}

/** The symbols that the relations mention. */
export function symbolsOfRelations({ readings, links }: Relations): Symbols {
  let symbols = 0n;
  for (const { offset, content } of readings) symbols |= offset.symbols | symbolsOfContent(content);
  for (const { end } of links) symbols |= end.symbols;
  return symbols;
}
