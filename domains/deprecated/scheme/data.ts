/** Scheme's concrete values. */
import type { Integer, Name, Program } from "../../../lib/mod.ts";
import type { Closure } from "../../primitives/core.ts";

/** A value that is identified by its name. */
abstract class Named {
  readonly index: number;
  readonly name: string;

  constructor(index: number, name: string) {
    this.index = index;
    this.name = name;
  }
}

/** A symbol. A program has one object for each name. */
export class Sym extends Named {}

/** A built-in procedure. */
export class Builtin extends Named {}

/** Pairs are immutable. */
export class Pair {
  readonly car: Value;
  readonly cdr: Value;

  constructor(car: Value, cdr: Value) {
    this.car = car;
    this.cdr = cdr;
  }
}

export const NIL = "()";

/** What a form gives that has no value to give. */
export const VOID = "#<void>";

export type Value = Integer | boolean | typeof NIL | typeof VOID | Sym | Builtin | Pair | Closure;

/** What a `Lambda` says of its procedure. */
export interface Header {
  /** The variable that it is directly bound to, if any. */
  readonly name?: string;
  /** Its first parameter, or `()`. */
  readonly parameter: string;
  readonly free: readonly Name[];
}

/** The header of the `Lambda` at a point. */
export function headerAt(program: Program, point: number): Header {
  const isLambda = point >= 0 && program.constructorOf(point) === "Lambda";
  return isLambda ? program.unfold(point)[0] as Header : { parameter: "()", free: [] };
}

/** The name of the procedure at a point, or `λx` if it has none. */
export function procedureName(program: Program, point: number): string {
  const { name, parameter } = headerAt(program, point);
  return name ?? `λ${parameter}`;
}

export function isInteger(value: Value): value is Integer {
  return typeof value === "number" || typeof value === "bigint";
}

/** The items, in front of `tail`. */
export function listOf(items: readonly Value[], tail: Value = NIL): Value {
  return items.reduceRight<Value>((rest, item) => new Pair(item, rest), tail);
}

/** The items of a proper list; `undefined` for any other value. */
export function itemsOf(list: Value): Value[] | undefined {
  const items: Value[] = [];
  for (; list instanceof Pair; list = list.cdr) items.push(list.car);
  return list === NIL ? items : undefined;
}

/** `equal?`. Two pairs are compared once, however often they are shared. */
export function areEqual(first: Value, second: Value): boolean {
  const compared = new Map<Pair, Set<Pair>>();
  const pending = [first, second];
  while (pending.length > 0) {
    const [a, b] = [pending.pop()!, pending.pop()!];
    if (a === b) continue;
    if (!(a instanceof Pair && b instanceof Pair)) return false;
    const partners = compared.get(a) ?? new Set();
    if (partners.has(b)) continue;
    compared.set(a, partners.add(b));
    pending.push(b.cdr, a.cdr, b.car, a.car);
  }
  return true;
}

/** Sharing can make a value's text exponentially long, so it is cut after this many pairs. */
const MOST_WRITTEN = 2_000_000;

/** A value as Scheme's `write` prints it. */
export function written(whole: Value, nameOf: (closure: Closure) => string): string {
  const atom = (value: Exclude<Value, Pair>): string => {
    if (typeof value === "boolean") return value ? "#t" : "#f";
    if (typeof value !== "object") return String(value);
    if (value instanceof Sym) return value.name;
    return `#<procedure ${"parts" in value ? nameOf(value) : (value as Builtin).name}>`;
  };
  let text = "";
  /** What is left of each open list. */
  const rests: Value[] = [];
  let value = whole;
  for (let count = 0; count < MOST_WRITTEN; count++) {
    if (value instanceof Pair) {
      text += "(";
      rests.push(value.cdr);
      value = value.car;
      continue;
    }
    text += atom(value);
    let rest = rests.pop();
    for (; rest !== undefined && !(rest instanceof Pair); rest = rests.pop()) {
      text += rest === NIL ? ")" : ` . ${atom(rest)})`;
    }
    if (rest === undefined) return text;
    text += " ";
    rests.push(rest.cdr);
    value = rest.car;
  }
  return `${text}…`;
}
