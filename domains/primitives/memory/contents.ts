/** What a scalar of an abstract memory holds: an integer, the rank of a float, or a pointer. */
import { AbstractInteger, type IntegerChange, isSameExpression, type Path, type Symbols } from "../../../lib/mod.ts";
import { isWithin } from "../../numeric/interval.ts";
import { integerOver } from "../expressions.ts";
import { fixed, isIntegerWithin, literal, Merge, ZERO } from "./integers.ts";
import type { Scalar } from "./layout.ts";
import { AbstractPointer, ANY_POINTER, isPointerWithin, mapPointer, mergePointers, narrowed } from "./pointers.ts";
import { ONLY_NULL, symbolsOfPointer } from "./pointers.ts";
import { bitsOf, limitsOf, valueOf, valuesOf } from "./scalars.ts";
import { NULL } from "./targets.ts";

/** The abstract value of a scalar. */
export type Content = AbstractInteger | AbstractPointer;

/** A join that gives no symbol. */
export const JOIN: Merge = new Merge(undefined, undefined);

/** Any value of a scalar. */
export function anyOf(scalar: Scalar): Content {
  return scalar.kind === "pointer" ? ANY_POINTER : AbstractInteger.within(valuesOf(scalar, true));
}

/** What a scalar holds if its bits are these. */
export function fromBits(pattern: bigint, scalar: Scalar): Content {
  if (scalar.kind !== "pointer") return AbstractInteger.of(valueOf(pattern, scalar));
  return BigInt.asUintN(scalar.bits, pattern) === 0n ? ONLY_NULL : ANY_POINTER;
}

/** What a scalar holds if all its bits are 0. */
export function zeroOf({ kind }: Scalar): Content {
  return kind === "pointer" ? ONLY_NULL : ZERO;
}

/** The bits of a content, if they are known. Those of a NaN are not. */
export function knownBits(content: Content, scalar: Scalar): bigint | undefined {
  if (content instanceof AbstractPointer) {
    const { targets, isStray } = narrowed(content);
    return targets.length === 1 && targets[0] === NULL && !isStray ? 0n : undefined;
  }
  const value = fixed(content);
  const isNaN = value !== undefined && scalar.kind === "float" && value >= limitsOf(scalar).high;
  return value === undefined || isNaN ? undefined : bitsOf(value, scalar);
}

/** What the same bits stand for as another scalar. */
export function converted(content: Content, from: Scalar, to: Scalar): Content {
  if (from.kind === to.kind) return content;
  const bits = knownBits(content, from);
  if (bits !== undefined) return fromBits(bits, to);
  if (content instanceof AbstractPointer || to.kind === "pointer") return anyOf(to);
  if (from.kind === "float" || to.kind === "float") {
    // The bits of a float from +0 to +∞ are its rank.
    const { low, high } = content.bounds;
    return low >= 0 && high < limitsOf(from.kind === "float" ? from : to).high ? content : anyOf(to);
  }
  const range = limitsOf(to), { expression: operand, view, size } = content;
  return isWithin(content.bounds, range)
    ? content
    : integerOver({ kind: "wrap", operand, range }, view, size + 1) ?? anyOf(to);
}

/** The order, as `Compound.leq` has it. */
export function isContentWithin(a: Content, b: Content, isLoose = false): boolean {
  return a instanceof AbstractPointer
    ? isPointerWithin(a, b as AbstractPointer, isLoose)
    : isIntegerWithin(a, b as AbstractInteger, isLoose);
}

/** Whether two integers are written alike, or are both absent. */
export function isSameInteger(a: AbstractInteger | undefined, b: AbstractInteger | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && isSameExpression(a.expression, b.expression));
}

/** Whether two contents of one scalar are written alike. Their symbols need have no meaning. */
export function isSameContent(a: Content, b: Content): boolean {
  if (a === b || a instanceof AbstractInteger) return isSameInteger(a as AbstractInteger, b as AbstractInteger);
  const { targets, which, position, serial, isStray } = b as AbstractPointer;
  return a.isStray === isStray && a.targets.length === targets.length &&
    a.targets.every((each, i) => each === targets[i]) &&
    isSameInteger(a.which, which) && isSameInteger(a.serial, serial) &&
    isSameInteger(a.position?.offset, position?.offset) &&
    a.position?.modulus === position?.modulus && a.position?.remainder === position?.remainder;
}

/** An upper bound of two contents of one scalar. */
export function mergeContents(a: Content, b: Content, merge: Merge): Content {
  return a instanceof AbstractPointer
    ? mergePointers(a, b as AbstractPointer, merge)
    : merge.integers(a, b as AbstractInteger);
}

/** The content with `change` applied to each integer that mentions a symbol. */
export function mapContent(content: Content, change: IntegerChange, place?: string): Content | undefined {
  const own: IntegerChange = (integer, name) => integer.view === undefined ? integer : change(integer, name);
  return content instanceof AbstractPointer ? mapPointer(content, own, place) : own(content, place);
}

/** The symbols that a content mentions. */
export function symbolsOfContent(content: Content): Symbols {
  return content instanceof AbstractPointer ? symbolsOfPointer(content) : content.symbols;
}

/** The same values, with no symbol. */
export function detached(content: Content): Content {
  return content instanceof AbstractPointer
    ? mapPointer(content, (integer) => integer.detached())!
    : content.detached();
}

/** The join of the values of two contents, with no symbol. The first may be absent. */
export function either(a: Content | undefined, b: Content): Content {
  return a === undefined ? detached(b) : mergeContents(detached(a), detached(b), JOIN);
}

/** An integer as a memory holds it: a constant, or a symbol. With `isShared` it may be the symbol that it already is. */
export function named(integer: AbstractInteger, path: Path, isShared = false): AbstractInteger {
  if (literal(integer) !== undefined || (isShared && integer.dimension >= 0)) return integer;
  const value = fixed(integer);
  // An integer with no value is in no run.
  return value === undefined ? path.name(integer) ?? ZERO : AbstractInteger.of(value);
}

/** A pointer as a variable or a memory holds it. Its copies share their symbols, so a test of one refines them all. */
export function heldPointer(pointer: AbstractPointer, path: Path): AbstractPointer {
  return mapPointer(narrowed(pointer), (integer) => named(integer, path, true))!;
}

/** A content as a memory holds it. An integer gets a symbol of its own, so that no variable loses its dimension. */
export function held(content: Content, path: Path): Content {
  if (content instanceof AbstractInteger) return named(content, path);
  return heldPointer(content, path);
}
