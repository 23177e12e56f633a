/**
 * What a memory knows that no one block can say. Like the facts of a block, any of it may be dropped.
 *
 * - A **reading** names what some offset holds, until its object is written. So `a[i]` is the same value twice, and a
 *   test of the first refines the second.
 * - A **link** says that a stretch of one array was computed, member by member, from other arrays and its own index; or
 *   that an integer bounds each of its members.
 */
import { AbstractInteger, exact, type Expression, hasPart, type Integer } from "../../../lib/mod.ts";
import type { IntegerChange, Path, Side, Symbols } from "../../../lib/mod.ts";
import { lanesIn } from "./blocks.ts";
import { type Content, isSameContent, isSameInteger, named, symbolsOfContent } from "./contents.ts";
import { areEqual, difference, fixed, isIntegerWithin, type Merge, plus, residueOf } from "./integers.ts";
import { type Lane, type Scalar, sizeOf } from "./layout.ts";
import type { AbstractPointer } from "./pointers.ts";
import { indexIn, offsetAt, type Offsets, offsetsOf } from "./reads.ts";
import { OLDER, type Target } from "./targets.ts";

/** A scalar of the one object of a target. */
export interface Place {
  readonly target: Target;
  readonly offsets: Offsets;
  readonly scalar: Scalar;
}

/** Where a scalar is, in integers that fix it: two that are written alike are the same bits of the same object. */
export interface Address {
  /** Of the blocks that it may be in. */
  readonly targets: readonly Target[];
  /** If there are several, or a summary: as in the pointer. */
  readonly which?: AbstractInteger;
  readonly serial?: AbstractInteger;
  readonly offset: AbstractInteger;
  readonly scalar: Scalar;
}

interface Reading extends Address {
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

/** That a member compares so with a limit. */
export interface Bound {
  readonly comparison: "<" | "<=" | ">" | ">=";
  readonly limit: AbstractInteger;
  /** The variable that the limit has followed. It only tells bounds apart. */
  readonly variable: number;
}

/** Each member of a lane from `start` to before `end` has the bound or, if there is none, equals the formula. */
export interface Link extends Formula {
  readonly bound?: Bound;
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
/** No more links than this are kept. */
export const MOST_LINKS = 16;

function isDefinite(integer: AbstractInteger | undefined): boolean {
  return integer === undefined || !hasPart(integer.expression, ({ kind }) => kind === "range");
}

/** The address of a place, if an expression fixes it. */
export function addressOfPlace({ target, offsets: { low, high, value }, scalar }: Place): Address | undefined {
  const offset = low === high ? AbstractInteger.of(low) : value;
  return offset && isDefinite(offset) ? { targets: [target], offset, scalar } : undefined;
}

/** The address of a scalar at a narrowed pointer that may reach these targets, if its integers fix it. */
export function addressAt(pointer: AbstractPointer, targets: readonly Target[], scalar: Scalar): Address | undefined {
  const { which, serial, position } = pointer;
  const isFixed = [which, serial, position!.offset].every(isDefinite) &&
    pointer.targets.every(({ slot }) => slot !== OLDER);
  return isFixed ? { targets, which, serial, offset: position!.offset, scalar } : undefined;
}

function isInSameObject(a: Address, b: Address): boolean {
  return isSameInteger(a.which, b.which) && isSameInteger(a.serial, b.serial) &&
    (a.which !== undefined || a.targets[0] === b.targets[0]);
}

/** What an address was last seen to hold. */
export function recalled({ readings }: Relations, address: Address | undefined): Content | undefined {
  return address && readings.find((reading) =>
    reading.scalar === address.scalar && isInSameObject(reading, address) &&
    (isSameInteger(reading.offset, address.offset) || areEqual(reading.offset, address.offset))
  )?.content;
}

/** The relations, with what an address holds. */
export function withReading(relations: Relations, address: Address | undefined, content: Content): Relations {
  const { readings, links } = relations;
  return address ? { readings: [{ ...address, content }, ...readings.slice(0, MOST_READINGS - 1)], links } : relations;
}

/** The readings that a write of a scalar at an offset, in some of these targets, leaves true. */
export function readingsApart(
  { readings }: Relations,
  targets: readonly Target[],
  offset: AbstractInteger,
  scalar: Scalar,
): Reading[] {
  return readings.filter((reading) => {
    if (!reading.targets.some((target) => targets.includes(target))) return true;
    const { low, high } = difference(reading.offset, offset);
    return low >= sizeOf(scalar) || high <= -sizeOf(reading.scalar);
  });
}

function reads({ terms }: Link, target: Target): boolean {
  return terms.some((term) => term.target === target);
}

/** The relations that still hold when the objects of a target have changed. */
export function without(relations: Relations, changed: Target): Relations {
  if (relations === NO_RELATIONS) return relations;
  const readings = relations.readings.filter(({ targets }) => !targets.includes(changed));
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

function placeOf({ targets: [target], scalar, offset }: Reading): Place {
  const { low, high } = offset.bounds, residue = residueOf(offset);
  return {
    target,
    scalar,
    offsets: offsetsOf(Math.max(Number(low), 0), Number(high), residue, offset) ?? offsetAt(-1),
  };
}

/** A member of an array of integers, with what it holds. */
export interface Member {
  readonly target: Target;
  readonly lane: Lane;
  readonly index: AbstractInteger;
  readonly value: AbstractInteger;
}

/** The members that the readings are of, in the order in which they were read. */
export function membersRead({ readings }: Relations): Member[] {
  return readings.toReversed().flatMap((reading) => {
    const { which, targets: [target], content: value } = reading;
    const found = which === undefined && value instanceof AbstractInteger && memberOf(placeOf(reading));
    return found ? [{ target, lane: found[0], index: found[1], value }] : [];
  });
}

/** Whether an index is surely among those of a link. */
export function holdsAt({ start, end }: Link, index: AbstractInteger): boolean {
  return index.bounds.low >= start && difference(index, end).high < 0;
}

/** The links that hold of a place, each with the place's index. */
export function linksAt({ links }: Relations, place: Place): [Link, AbstractInteger][] {
  const [lane, index] = links.some(({ target }) => target === place.target) && memberOf(place) || [];
  return index === undefined
    ? []
    : links.filter((each) => each.target === place.target && each.lane === lane && holdsAt(each, index)).map((
      link,
    ) => [link, index]);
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
    const [lane, from] = reading && !reading.which && reading.targets[0] !== own && memberOf(placeOf(reading)) ||
      [undefined, symbol];
    const { low, high } = difference(from, index), known = fixed(symbol);
    if (lane !== undefined) {
      return low === high && terms.push({ target: reading!.targets[0], lane, shift: low, factor }) > 0;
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
    if (!(formula && past.low === 0 && past.high === 0 && isSameFormula(link, formula))) {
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

/** Whether two links say the same of their members, but perhaps for the limit of a bound. */
export function isSameClaim(a: Omit<Link, "start" | "end">, b: Omit<Link, "start" | "end">): boolean {
  return a.target === b.target && a.lane === b.lane && isSameFormula(a, b) &&
    a.bound?.comparison === b.bound?.comparison && a.bound?.variable === b.bound?.variable;
}

function isSameLink(a: Link, b: Link): boolean {
  return a.start === b.start && isSameClaim(a, b);
}

/** The end and the limit that a link has in some relations. One that they lack holds there of no member. */
function stateIn({ links }: Relations, link: Link): { end: AbstractInteger; limit?: AbstractInteger } {
  const own = links.find((each) => isSameLink(each, link));
  return { end: own?.end ?? AbstractInteger.of(link.start), limit: own?.bound?.limit };
}

function has({ readings }: Relations, reading: Reading): boolean {
  const { targets, scalar, offset, content } = reading;
  return readings.some((own) =>
    own.scalar === scalar && isInSameObject(own, reading) && own.targets.every((target) => targets.includes(target)) &&
    isSameInteger(own.offset, offset) && isSameContent(own.content, content)
  );
}

/** The order, as `Compound.leq` has it. */
export function areRelationsWithin(a: Relations, b: Relations, isLoose: boolean): boolean {
  return a === b || (b.readings.every((reading) => has(a, reading)) &&
    b.links.every((link) => {
      const { end, limit } = stateIn(a, link);
      return isIntegerWithin(end, link.end, isLoose) && (!limit || isIntegerWithin(limit, link.bound!.limit, isLoose));
    }));
}

function withIntegers(link: Link, end: AbstractInteger, limit: AbstractInteger | undefined): Link {
  const { bound } = link;
  return end === link.end && limit === bound?.limit ? link : { ...link, end, bound: limit && { ...bound!, limit } };
}

/**
 * The limit for a side on which a bound holds of no member, where any will do. If that side has the symbol of the other's
 * limit, it takes that, which keeps the tie to a variable.
 */
function borrowed(limit: AbstractInteger, side: Side, merge: Merge): AbstractInteger | undefined {
  const hasSymbol = (): boolean => (((limit.view as Partial<Path>).condition?.symbols ?? 0n) & limit.symbols) !== 0n;
  return limit.dimension >= 0 && merge.on(side, hasSymbol) ? limit : undefined;
}

/** What holds in both. */
export function mergeRelations(a: Relations, b: Relations, merge: Merge): Relations {
  if (a === b) return a;
  const readings = a.readings.filter((reading) => has(b, reading)), all = [...a.links];
  for (const link of merge.isTest ? [] : b.links) {
    if (all.length < MOST_LINKS && !all.some((other) => isSameLink(other, link))) all.push(link);
  }
  const links = all.map((link) => {
    const [left, right] = [stateIn(a, link), stateIn(b, link)];
    const limit = link.bound &&
      merge.integers(
        left.limit ?? borrowed(right.limit!, "left", merge),
        right.limit ?? borrowed(left.limit!, "right", merge),
      );
    return withIntegers(link, merge.integers(left.end, right.end), limit);
  });
  const isSame = readings.length === a.readings.length && links.every((link, i) => link === a.links[i]);
  return isSame ? a : { readings, links };
}

/** The links, with `change` applied to each integer that mentions a symbol. The readings serve one path, and are dropped. */
export function mapRelations(relations: Relations, change: IntegerChange, place?: string): Relations {
  const links = relations.links.flatMap((link, i) => {
    const changed = (integer: AbstractInteger, name: string): AbstractInteger | undefined =>
      integer.view === undefined ? integer : change(integer, place && `${place}${name}${i}`);
    const end = changed(link.end, "="), limit = link.bound && changed(link.bound.limit, "<");
    return end === undefined || (link.bound && !limit) ? [] : [withIntegers(link, end, limit)];
  });
  return links.length === 0 ? NO_RELATIONS : { readings: [], links };
}

/** The symbols that the relations mention. */
export function symbolsOfRelations({ readings, links }: Relations): Symbols {
  let symbols = 0n;
  for (const { which, serial, offset, content } of readings) {
    symbols |= (which?.symbols ?? 0n) | (serial?.symbols ?? 0n) | offset.symbols | symbolsOfContent(content);
  }
  for (const { end, bound } of links) symbols |= end.symbols | (bound?.limit.symbols ?? 0n);
  return symbols;
}
