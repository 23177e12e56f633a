/** Works out which part of an object each item of an initialiser is for (C17 6.7.9). */
import { compatible } from "./compatibility.ts";
import { LIMITS } from "./limits.ts";
import { convert } from "./operations.ts";
import { load, type Place } from "./places.ts";
import { incomplete } from "./pointers.ts";
import { pathTo } from "./records.ts";
import type { Evaluator } from "./specifiers.ts";
import { again, isMovable } from "./temporaries.ts";
import { type Designator, type Expression, ungrouped } from "./tree.ts";
import { type ArrayType, type BitField, describe, type IntegerType, isScalar, type Type, wrapped } from "./types.ts";
import type { Frame } from "./unit.ts";
import { literal, type Value } from "./values.ts";

/** A list in braces, whose items have been translated. */
export interface List {
  /** One for each operand of its text. An array is still a place. */
  readonly items: readonly Operand[];
}

/** What a part of an expression is translated to. */
export type Operand = Value<Type> | Place | List;

/** A part of the object that is being initialised. */
interface Part {
  readonly type: Type;
  readonly offset: number;
  readonly bitField?: BitField;
}

/** A scalar or a structure with its value. */
export interface Entry extends Part {
  /** It has the part's type. */
  readonly value: Value<Type>;
  /** Where it is written. */
  readonly source: Expression;
}

/** All that an initialiser says. What it does not mention is zero. */
export interface Contents {
  /** The object's type, in which an array has its length. */
  readonly type: Type;
  /** In the order of evaluation. */
  readonly entries: readonly Entry[];
  /** In bytes, with the elements of a flexible array member. */
  readonly size: number;
}

/** An entry with the bits that it covers. */
interface Located extends Entry {
  readonly start: number;
  readonly end: number;
}

/** An array or a record, with the position of the part that comes next. */
interface Cursor extends Part {
  index: number;
}

/** A range `[first ... last]`: what is given for its last element is also for `count` more, `stride` bytes apart. */
interface Repetition {
  readonly count: number;
  readonly stride: number;
}

/** Entries are indexed by pages of this many bits, so that designators in any order take linear time. */
const PAGE = 512;
/** In place of a page, for the entries that cover many. */
const LARGE = -1;

/** The pages that hold some bits, unless they are many. */
function pagesOf(start: number, end: number): number[] | undefined {
  const first = Math.floor(start / PAGE);
  const length = Math.ceil(end / PAGE) - first;
  return length > 64 ? undefined : Array.from({ length }, (_, index) => first + index);
}

class Flattener {
  readonly entries: Located[] = [];
  /** Those of `entries` that a later one has replaced. */
  readonly dropped = new Set<Located>();
  /** One past the last bit that has been mentioned. */
  end = 0;
  /** The length that an array of unstated length has been given. */
  length = 0;
  readonly #frame: Frame;
  readonly #evaluator: Evaluator;
  readonly #pages = new Map<number, Located[]>();
  /** For each union, the member that was last initialised at each offset. */
  readonly #active = new Map<Type, Map<number, number>>();

  constructor(frame: Frame, evaluator: Evaluator) {
    this.#frame = frame;
    this.#evaluator = evaluator;
  }

  /** Gives the part its value if the operand is for all of it. */
  fill(part: Part, operand: Operand, source: Expression, mustFit: boolean): boolean {
    const frame = this.#frame;
    const { type } = part;
    if ("items" in operand) {
      this.#override(part);
      this.#list(part, operand, source);
    } else if (this.#isString(type, operand, source)) this.#string(part, operand as Place, source);
    else if (type.kind === "array") {
      if (mustFit) frame.tokens.invalid("an array needs a list in braces or a string", source.first, source.last);
      return false;
    } else {
      if (!mustFit && !isScalar(type) && !compatible(operand.type, type, true)) return false;
      this.#override(part);
      const value = convert(frame, "expr" in operand ? operand : load(frame, operand), type, source);
      this.#add({ type, offset: part.offset, bitField: part.bitField, value, source });
    }
    return true;
  }

  #bitsOf({ type, offset, bitField }: Part): [number, number] {
    const start = 8 * offset + (bitField?.shift ?? 0);
    return [start, start + (bitField?.width ?? 8 * (this.#frame.model.sizeOf(type) ?? 0))];
  }

  #add(entry: Entry): void {
    const [start, end] = this.#bitsOf(entry);
    const { type, offset, bitField, value, source } = entry;
    const located = { type, offset, bitField, value, source, start, end };
    for (const page of pagesOf(start, end) ?? [LARGE]) {
      if (!this.#pages.get(page)?.push(located)) this.#pages.set(page, [located]);
    }
    if (this.entries.push(located) > LIMITS.tokens) {
      this.#frame.tokens.fail("limit", `this initialiser has more than ${LIMITS.tokens} values`, entry.source.first);
    }
    this.end = Math.max(this.end, end);
  }

  /** Drops what was given earlier for the part. */
  #override(part: Part): void {
    const [start, end] = this.#bitsOf(part);
    if (start >= this.end) return;
    const isKept = (entry: Located): boolean => entry.end <= start || entry.start >= end;
    const pages = pagesOf(start, end);
    const near = pages ? [...pages, LARGE].map((page) => this.#pages.get(page) ?? []) : [this.entries];
    for (const entries of near) for (const entry of entries) if (!isKept(entry)) this.dropped.add(entry);
  }

  #isString(type: Type, operand: Operand, source: Expression): boolean {
    return type.kind === "array" && type.element.kind === "integer" && ungrouped(source).kind === "string" &&
      (operand as Place).variable!.text!.type.size === type.element.size;
  }

  #string(part: Part, { variable }: Place, source: Expression): void {
    const { length, element } = part.type as ArrayType & { element: IntegerType };
    const { units } = variable!.text!;
    if (typeof length === "number" && units.length > length) {
      this.#frame.tokens.invalid("this string is too long for its array", source.first, source.last);
    }
    this.#override(part);
    units.forEach((unit, index) => {
      const value = literal(element, wrapped(element, unit));
      this.#add({ type: element, offset: part.offset + index * element.size, value, source });
    });
    if (length === undefined) this.#reaches(part, units.length);
  }

  /** An array of unstated length has an element at `index`. */
  #reaches({ type, offset }: Part, index: number): void {
    this.length = Math.max(this.length, index + 1);
    this.end = Math.max(this.end, 8 * (offset + (index + 1) * this.#frame.model.sizeOf((type as ArrayType).element)!));
  }

  #count({ type }: Part): number {
    if (type.kind === "array") return typeof type.length === "number" ? type.length : Infinity;
    return type.kind === "record" ? type.body!.fields.length : 1;
  }

  /** The part that a cursor is at. */
  #current(cursor: Cursor): Part {
    const { type, offset, index } = cursor;
    if (type.kind === "array") {
      return { type: type.element, offset: offset + index * this.#frame.model.sizeOf(type.element)! };
    }
    if (type.kind !== "record") return cursor;
    if (type.isUnion) {
      const active = this.#active.get(type) ?? new Map<number, number>();
      if (active.get(offset) !== index) this.#override(cursor);
      this.#active.set(type, active.set(offset, index));
    }
    const field = type.body!.fields[index];
    return { type: field.type, offset: offset + field.offset, bitField: field.bitField };
  }

  #advance(cursor: Cursor): void {
    cursor.index = cursor.type.kind === "record" && cursor.type.isUnion ? Infinity : cursor.index + 1;
  }

  #list(whole: Part, { items }: List, source: Expression): void {
    const { tokens } = this.#frame;
    const [only] = source.operands;
    if (items.length === 1 && this.#isString(whole.type, items[0], only)) {
      return this.#string(whole, items[0] as Place, only);
    }
    const cursors: Cursor[] = [{ ...whole, index: 0 }];
    items.forEach((item, position) => {
      const text = source.operands[position];
      const repetitions = this.#designate(cursors, source.detail!.designators![position]);
      for (;;) {
        const cursor = cursors.at(-1)!;
        if (cursor.index >= this.#count(cursor)) {
          if (cursors.length === 1) {
            tokens.invalid(`too many values for ${describe(whole.type)}`, text.first, text.last);
          }
          cursors.pop();
          this.#advance(cursors.at(-1)!);
          continue;
        }
        const part = this.#current(cursor);
        if (this.fill(part, item, text, false)) {
          this.#repeat(part, repetitions, text);
          for (const open of cursors) if (this.#count(open) === Infinity) this.#reaches(open, open.index);
          return this.#advance(cursor);
        }
        if (this.#count(cursor) === Infinity && this.#frame.model.sizeOf(part.type) === 0) {
          tokens.invalid("an element of this array has no room for a value", text.first, text.last);
        }
        cursors.push({ ...part, index: 0 });
      }
    });
  }

  /** Moves the cursors to the part that some designators name. */
  #designate(cursors: Cursor[], designators: readonly Designator[]): Repetition[] {
    const { tokens, model } = this.#frame;
    const repetitions: Repetition[] = [];
    if (designators.length > 0) cursors.length = 1;
    const enter = (): number => cursors.push({ ...this.#current(cursors.at(-1)!), index: 0 });
    designators.forEach(({ at, index, last }, position) => {
      if (position > 0) enter();
      const { type } = cursors.at(-1)!;
      if (index === null) {
        const path = (type.kind === "record" ? pathTo(type.body!, tokens.texts[at]) : undefined) ??
          tokens.invalid(`${describe(type)} has no member \`${tokens.texts[at]}\``, at);
        return path.forEach((field, depth) => {
          if (depth > 0) enter();
          const cursor = cursors.at(-1)!;
          if (cursor.type.kind === "record") cursor.index = cursor.type.body!.fields.indexOf(field);
        });
      }
      if (type.kind !== "array") return tokens.invalid(`${describe(type)} has no elements`, at);
      const [from, to] = [index, last ?? index].map((end) =>
        Number(this.#evaluator.constant(end, "an index").constant)
      );
      const cursor = cursors.at(-1)!;
      if (from < 0 || to < from || to >= this.#count(cursor)) {
        tokens.invalid("this index is outside the array", index.first);
      }
      cursor.index = to;
      if (to > from) repetitions.push({ count: to - from, stride: model.sizeOf(type.element)! });
    });
    return repetitions;
  }

  /** Copies what has been given for a part to the other elements of the ranges. */
  #repeat(part: Part, repetitions: readonly Repetition[], source: Expression): void {
    if (repetitions.length === 0) return;
    const [start, end] = this.#bitsOf(part);
    const given = this.entries.filter((entry) => entry.start >= start && entry.start < end && !this.dropped.has(entry));
    if (!given.every(({ value }) => value.constant !== undefined || isMovable(value))) {
      this.#frame.tokens.refuse("a value with effects for a range of elements", source.first, source.last);
    }
    let shifts = [0];
    for (const { count, stride } of repetitions) {
      if (shifts.length * (count + 1) > LIMITS.tokens) {
        this.#frame.tokens.fail("limit", `this initialiser has more than ${LIMITS.tokens} values`, source.first);
      }
      shifts = shifts.flatMap((shift) => Array.from({ length: count + 1 }, (_, index) => shift + index * stride));
    }
    for (const shift of shifts.slice(1)) {
      this.#override({ ...part, offset: part.offset - shift });
      for (const entry of given) {
        const { value } = entry;
        const isNumber = value.constant !== undefined && value.type.kind !== "pointer";
        const copy = isNumber ? literal(value.type as IntegerType, value.constant!) : again(value);
        this.#add({ ...entry, offset: entry.offset - shift, value: copy });
      }
    }
  }
}

/** What the initialiser `source`, translated to `operand`, puts in an object of `type`. */
export function contentsOf(
  frame: Frame,
  evaluator: Evaluator,
  type: Type,
  operand: Operand,
  source: Expression,
): Contents {
  const isOpen = type.kind === "array" && type.length === undefined;
  if (frame.model.sizeOf(isOpen ? type.element : type) === undefined) {
    if (type.kind !== "array") incomplete(frame, type, source);
    frame.tokens.invalid("an array of variable length has no initialiser", source.first);
  }
  const flattener = new Flattener(frame, evaluator);
  flattener.fill({ type, offset: 0 }, operand, source, true);
  const complete = isOpen ? { ...type, length: flattener.length } : type;
  const size = Math.max(frame.model.sizeOf(complete)!, Math.ceil(flattener.end / 8));
  return { type: complete, entries: flattener.entries.filter((entry) => !flattener.dropped.has(entry)), size };
}
