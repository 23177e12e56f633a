/** Abstract pointers: a set of targets, with integers that the numeric domain tracks like any others. */
import { AbstractInteger, type IntegerChange, type Symbols } from "../../../lib/mod.ts";
import { combine } from "../arithmetic.ts";
import { fixed, gcd, isIntegerWithin, literal, type Merge, multipleOf, type Residue, residue } from "./integers.ts";
import { residueOf, sumOf, ZERO } from "./integers.ts";
import { ANYWHERE, DANGLING, LATEST, NULL, type Target, union, UNSET } from "./targets.ts";

/** Where a pointer is within its object. */
export interface Position extends Residue {
  /** In bytes. It has the residue. */
  readonly offset: AbstractInteger;
}

/** An abstract pointer. */
export class AbstractPointer {
  /** In order. */
  declare readonly targets: readonly Target[];
  /** The id of the target that it has. A test of this integer narrows every place that holds the pointer. */
  declare readonly which: AbstractInteger;
  /** Present if some target has an origin, and says nothing of the others. */
  declare readonly position: Position | undefined;
  /** Present if some target is the latest of an allocator: the number of its object among that allocator's. */
  declare readonly serial: AbstractInteger | undefined;
  /** Whether arithmetic may have moved it, if it is null. */
  declare readonly isStray: boolean;

  /** Pointers come from the primitives. */
  constructor(
    targets: readonly Target[],
    which: AbstractInteger = idsOf(targets),
    position?: Position,
    serial?: AbstractInteger,
    isStray = false,
  ) {
    this.targets = targets;
    this.which = which;
    this.position = position;
    this.serial = serial;
    this.isStray = isStray;
  }
}

/** Any id from that of the first target to that of the last. */
export function idsOf(targets: readonly Target[]): AbstractInteger {
  return AbstractInteger.within({ low: targets[0].id, high: targets.at(-1)!.id });
}

const START: Position = { offset: ZERO, modulus: 0, remainder: 0 };

/** The pointer to the start of a target. */
export function pointerTo(target: Target, serial?: AbstractInteger): AbstractPointer {
  return new AbstractPointer([target], undefined, target.origin && START, serial);
}

/** Null. */
export const ONLY_NULL: AbstractPointer = pointerTo(NULL);
/** An uninitialised pointer. */
export const ONLY_UNSET: AbstractPointer = pointerTo(UNSET);
/** Any pointer. */
export const ANY_POINTER: AbstractPointer = new AbstractPointer(
  [NULL, DANGLING, UNSET, ANYWHERE],
  undefined,
  undefined,
  undefined,
  true,
);

/** The targets that the path allows. It may be none. */
export function targetsOf({ targets, which }: AbstractPointer): readonly Target[] {
  if (targets.length === 1 || which.view === undefined) return targets;
  const { low, high } = which.bounds;
  const isKept = ({ id }: Target): boolean => low <= id && id <= high;
  return targets.every(isKept) ? targets : targets.filter(isKept);
}

/** The pointer with other targets, and only the integers that they need. */
export function withTargets(
  pointer: AbstractPointer,
  targets: readonly Target[],
  which?: AbstractInteger,
): AbstractPointer {
  return new AbstractPointer(
    targets,
    targets.length === 1 ? undefined : which,
    targets.at(-1)!.origin && pointer.position,
    targets.some(({ slot }) => slot === LATEST) ? pointer.serial : undefined,
    pointer.isStray && targets[0] === NULL,
  );
}

/** The pointer without the targets that the path rules out. */
export function narrowed(pointer: AbstractPointer): AbstractPointer {
  const targets = targetsOf(pointer);
  // With no target left the pointer is in no run, and any will do for it.
  return targets === pointer.targets
    ? pointer
    : withTargets(pointer, targets.length > 0 ? targets : [pointer.targets[0]], pointer.which);
}

/** The pointer as it is compared with `other`. If that may point anywhere, so may this, in place of its objects. */
function beside(pointer: AbstractPointer, other: AbstractPointer): AbstractPointer {
  if (pointer.position === undefined || !other.targets.includes(ANYWHERE)) return pointer;
  return withTargets(pointer, union(pointer.targets.filter(({ origin }) => origin === undefined), [ANYWHERE]));
}

/** The pointer, moved by `count` times `size` bytes. */
export function moved(
  given: AbstractPointer,
  count: AbstractInteger,
  size: AbstractInteger,
): AbstractPointer | undefined {
  const { targets, which, position, serial, isStray } = narrowed(given);
  const distance = literal(size) === 1 ? count : combine("*", count, size);
  if (distance === undefined) return undefined;
  if (literal(distance) === 0) return given;
  let next = position;
  if (position !== undefined) {
    const offset = combine("+", position.offset, distance);
    if (offset === undefined) return undefined;
    const value = fixed(offset), step = literal(size);
    const known = value !== undefined
      ? residue(0, Number(value))
      : sumOf(position, step === undefined ? residueOf(distance) : multipleOf(residueOf(count), Number(step)));
    next = { offset: value === undefined ? offset : AbstractInteger.of(value), ...known };
  }
  return new AbstractPointer(targets, which, next, serial, isStray || targets[0] === NULL);
}

function isResidueWithin(a: Residue, b: Residue): boolean {
  return gcd(gcd(a.modulus, b.modulus), a.remainder - b.remainder) === b.modulus;
}

/** The order, as `Compound.leq` has it. */
export function isPointerWithin(given: AbstractPointer, b: AbstractPointer, isLoose: boolean): boolean {
  if (given === b || b === ANY_POINTER) return true;
  const { targets, which, position, serial, isStray } = beside(narrowed(given), b);
  return (b.isStray || !isStray) && union(b.targets, targets) === b.targets &&
    (b.which.view === undefined || isIntegerWithin(which, b.which, isLoose)) &&
    (serial === undefined || isIntegerWithin(serial, b.serial!, isLoose)) &&
    (position === undefined ||
      (isResidueWithin(position, b.position!) && isIntegerWithin(position.offset, b.position!.offset, isLoose)));
}

function mergePositions(a: Position | undefined, b: Position | undefined, merge: Merge): Position | undefined {
  const either = a ?? b;
  if (either === undefined || a === b) return a;
  const offset = merge.integers(a?.offset, b?.offset);
  const modulus = a && b ? gcd(gcd(a.modulus, b.modulus), a.remainder - b.remainder) : either.modulus;
  return offset === either.offset && modulus === either.modulus
    ? either
    : { offset, ...residue(modulus, either.remainder) };
}

/** An upper bound of two pointers. It is `left` itself if that needs no change. */
export function mergePointers(left: AbstractPointer, right: AbstractPointer, merge: Merge): AbstractPointer {
  if (left === right) return left;
  if (left === ANY_POINTER || right === ANY_POINTER) return ANY_POINTER;
  const own = merge.isTest ? left : merge.on("left", () => narrowed(left));
  const b = beside(merge.on("right", () => narrowed(right)), own), a = merge.isTest ? own : beside(own, b);
  const targets = union(a.targets, b.targets);
  // With no symbol, the targets say it all.
  const isPlain = a.which.view === undefined && (merge.isTest || (b.which.view === undefined && !merge.isSymbolic));
  // A symbol is merged even if the path fixes it, so that it stays shared with the places that were not narrowed.
  const areNamed = merge.isSymbolic && left.which.view !== undefined && right.which.view !== undefined &&
    !targets.includes(ANYWHERE) && (merge.isTest || left.which.dimension === right.which.dimension);
  const which = areNamed
    ? merge.integers(left.which, right.which)
    : !isPlain
    ? merge.integers(a.which, b.which)
    : targets === a.targets
    ? a.which
    : idsOf(targets);
  const position = mergePositions(a.position, b.position, merge);
  const serial = (a.serial ?? b.serial) && merge.integers(a.serial, b.serial);
  const isStray = a.isStray || b.isStray;
  const isSame = targets === a.targets && which === a.which && position === a.position && serial === a.serial;
  return isSame && isStray === a.isStray ? a : new AbstractPointer(targets, which, position, serial, isStray);
}

/** The pointer with `change` applied to each of its integers that is no constant. */
export function mapPointer(
  pointer: AbstractPointer,
  change: IntegerChange,
  place?: string,
): AbstractPointer | undefined {
  const { targets, which, position, serial, isStray } = pointer;
  const changed = (integer: AbstractInteger, name: string): AbstractInteger | undefined =>
    literal(integer) === undefined ? change(integer, place && place + name) : integer;
  const [newWhich, offset, newSerial] = [
    changed(which, "?"),
    position && changed(position.offset, "+"),
    serial && changed(serial, "#"),
  ];
  if (newWhich === which && offset === position?.offset && newSerial === serial) return pointer;
  if (newWhich === undefined || (position && !offset) || (serial && !newSerial)) return undefined;
  // A range of ids says no more than the targets do.
  const kept = newWhich.view === undefined ? targets.filter(({ id }) => newWhich.admits(id)) : targets;
  const whole = new AbstractPointer(
    targets,
    newWhich,
    position && { ...position, offset: offset! },
    newSerial,
    isStray,
  );
  return kept.length === targets.length || kept.length === 0 ? whole : withTargets(whole, kept);
}

/** The symbols that a pointer mentions. */
export function symbolsOfPointer({ which, position, serial }: AbstractPointer): Symbols {
  return which.symbols | (position?.offset.symbols ?? 0n) | (serial?.symbols ?? 0n);
}
