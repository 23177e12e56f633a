/** Unification (Robinson's), with bounds on the size of types so that no input makes it slow or deep. */
import { InputError } from "../model/input_error.ts";
import type { Span } from "../model/source.ts";
import type { Type } from "./core.ts";
import { partsOf, sameHead, showType, UNIT, withParts } from "./types.ts";

/** How many parts a type may have when it is written out with its aliases expanded. */
const TYPE_SIZE_LIMIT = 10_000;

/** How deep a type may be when it is written out with its aliases expanded. */
const TYPE_DEPTH_LIMIT = 200;

/** How much of a type a message quotes. */
const LONGEST_SHOWN = 300;

/** A type still to be inferred. It passes for a parameter, so that core nodes can hold it until they are settled. */
class Unknown {
  readonly kind = "parameter";
  readonly index = -1;
  readonly name = "_";
  solution: Type | undefined = undefined;
}

/** A new type to infer. */
export function unknown(): Type {
  return new Unknown();
}

/** The type of what has an error. It fits every type, and stays unknown, so that one error causes no others. */
export const FAULTY: Type = Object.freeze(new Unknown());

/** Whether a type that `known` gave is still to be inferred. */
export function isUnknown(type: Type): boolean {
  return type instanceof Unknown;
}

/** What is known of a type's outermost form. */
export function known(type: Type): Type {
  let end = type;
  while (end instanceof Unknown && end.solution !== undefined) end = end.solution;
  while (type instanceof Unknown && type.solution !== undefined) {
    const next: Type = type.solution;
    type.solution = end;
    type = next;
  }
  return end;
}

function checkLimits(size: number, depth: number, span: Span): void {
  if (size <= TYPE_SIZE_LIMIT && depth <= TYPE_DEPTH_LIMIT) return;
  const excess = size > TYPE_SIZE_LIMIT ? `has over ${TYPE_SIZE_LIMIT} parts` : `is over ${TYPE_DEPTH_LIMIT} deep`;
  throw new InputError("limit", `written out in full, the type here ${excess}`, span);
}

/** Makes two types equal, if they can be. `span` is blamed if they are too large. */
export function unify(left: Type, right: Type, span: Span): boolean {
  if (left === right) return true;
  let visited = 0;
  const occurs = (sought: Type, type: Type, depth: number): boolean => {
    checkLimits(visited++, depth, span);
    const head = known(type);
    return head === sought || partsOf(head).some((part) => occurs(sought, part, depth + 1));
  };
  const solve = (sought: Unknown, type: Type, depth: number): boolean => {
    if (occurs(sought, type, depth)) return false;
    sought.solution = type;
    return true;
  };
  const equate = (first: Type, second: Type, depth: number): boolean => {
    const a = known(first);
    const b = known(second);
    if (a === b) return true;
    if (a instanceof Unknown && a !== FAULTY) return solve(a, b, depth);
    if (b instanceof Unknown && b !== FAULTY) return solve(b, a, depth);
    checkLimits(visited++, depth, span);
    if (a === FAULTY || b === FAULTY) {
      return partsOf(a === FAULTY ? b : a).every((part) => equate(part, FAULTY, depth + 1));
    }
    const others = partsOf(b);
    return sameHead(a, b) && partsOf(a).every((part, index) => equate(part, others[index], depth + 1));
  };
  return equate(left, right, 1);
}

interface Measured {
  readonly type: Type;
  readonly size: number;
  readonly depth: number;
}

/** Takes the unknowns out of types, and holds them to the limits. It remembers its answers. */
export class Settler {
  readonly #measured = new Map<Type, Measured>();
  readonly #unsolved: Type;

  /** `unsolved` stands for what was never inferred. */
  constructor(unsolved: Type = UNIT) {
    this.#unsolved = unsolved;
  }

  /** The final form of a type. `span` is blamed if it is too large. */
  settle(type: Type, span: Span): Type {
    return type.kind === "named" && type.args.length === 0 ? type : this.#measure(type, 1, span).type;
  }

  #measure(given: Type, level: number, span: Span): Measured {
    const remembered = this.#measured.get(given);
    if (remembered !== undefined) return remembered;
    checkLimits(0, level, span);
    const head = known(given);
    let size = 1;
    let depth = 1;
    const parts: Type[] = [];
    for (const part of partsOf(head)) {
      const inner = this.#measure(part, level + 1, span);
      size += inner.size;
      depth = Math.max(depth, inner.depth + 1);
      parts.push(inner.type);
    }
    checkLimits(size, depth, span);
    const measured = {
      type: head instanceof Unknown && head !== FAULTY ? this.#unsolved : withParts(head, parts),
      size,
      depth,
    };
    this.#measured.set(given, measured);
    return measured;
  }
}

/** A type as far as it is known, for a message about `span`. */
export function describe(type: Type, span: Span): string {
  const text = showType(new Settler(unknown()).settle(type, span));
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}...` : text;
}
