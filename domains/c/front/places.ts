/** Lvalues: how they are named, and how they are read and written. */
import type { Syntax } from "../../../lib/mod.ts";
import type { Origin } from "../../primitives/memory/mod.ts";
import type { Text } from "./literals.ts";
import { integer, is, mismatch } from "./operations.ts";
import { pair, prepared } from "./operators.ts";
import { displaced, incomplete, moved, sizeOf } from "./pointers.ts";
import { pathTo } from "./records.ts";
import { Hazard, type Routine, type Variable } from "./scope.ts";
import { again, isMovable } from "./temporaries.ts";
import type { Expression, Extent } from "./tree.ts";
import {
  type ArrayType,
  type BitField,
  describe,
  type FunctionType,
  isScalar,
  pointerTo,
  type PointerType,
  type Qualified,
  type Type,
  unqualified,
  VOID,
  WIDEST,
} from "./types.ts";
import type { Frame } from "./unit.ts";
import { after, discarded, Effect, inputOf, node, reading, settled, type Value, value, valuesOf } from "./values.ts";

/** An expression that designates a variable, a part of an object, or a function. */
export interface Place extends Qualified {
  /** Its text, where alarms stand. */
  readonly source: Extent;
  /** The variable that it is, or is part of, unless it is reached through a pointer. */
  readonly variable?: Variable;
  /** Absent for a variable of the store. */
  readonly address?: Value<PointerType>;
  /** For an element of an array: its address without the check of its index. Only one of the two may be used. */
  readonly unchecked?: Value<PointerType>;
  /** Present if it is a bit-field. */
  readonly bitField?: BitField;
  /** Whether it is an array that ends a structure and may go on beyond its stated length. */
  readonly isFlexible?: boolean;
}

/** The longest text that names an input or a string. */
const LONGEST_NAME = 40;

/** The place at an address. */
export function placeAt(address: Value<PointerType>, source: Extent, variable?: Variable): Place {
  const { type, volatile, readOnly } = address.type.target;
  return { type, volatile, readOnly, source, variable, address };
}

/** The whole of a variable. */
export function placeOf(frame: Frame, variable: Variable, source: Extent): Place {
  const { volatile, readOnly, name } = variable;
  const type = (variable.external && frame.unit.views.get(variable)) || variable.type;
  if (!variable.inMemory) return { type, volatile, readOnly, source, variable };
  const expr = name ? node("PointerVar", name) : node("Static", variable.origin);
  return placeAt(value(pointerTo({ type, volatile, readOnly }), expr, Effect.None), source, variable);
}

/** A function, as what a pointer can point to. */
export function placeOfRoutine(frame: Frame, routine: Routine, source: Extent): Place {
  const type = frame.unit.views.get(routine) as FunctionType | undefined ?? routine.signature!;
  if (routine.isWeak && !routine.definition && !frame.unit.scope.atFileLevel) {
    frame.tokens.refuse("the address of a weak function with no body, which may be null,", source.first, source.last);
  }
  routine.object ??= Object.assign(frame.variable(routine.text, source.first, unqualified(type), true, true), {
    definedIn: frame.tokens,
    routine,
    size: 0,
  });
  return placeAt(value(pointerTo(type), node("Static", routine.object.origin), Effect.None), source);
}

/** A string literal. As in gcc, equal ones are one object. */
export function placeOfString(frame: Frame, text: Text, source: Extent): Place {
  const { strings, layouts } = frame.linker;
  const { type: element, units } = text;
  const key = `${element.name} ${units}`;
  if (!strings.has(key)) {
    const shown = units.slice(0, LONGEST_NAME).map((unit) => unit >= 0 && unit < 127 ? String.fromCharCode(unit) : "?");
    const name = JSON.stringify(shown.join("") + (units.length > LONGEST_NAME ? "..." : ""));
    const type: ArrayType = { kind: "array", element, length: units.length + 1 };
    const variable = frame.variable(name, source.first, unqualified(type), true, true);
    const initial = units.map((unit, index) => [index * element.size, layouts.scalar(element), unit] as const);
    Object.assign(variable.origin!, { initial: initial.filter(([, , unit]) => unit !== 0), isReadOnly: true });
    strings.set(key, Object.assign(variable, { definedIn: frame.tokens, text }));
  }
  return placeOf(frame, strings.get(key)!, source);
}

/** The characters of the string literal that a pointer points to the start of, if it plainly does. */
export function textOf({ linker }: Frame, { expr }: Value<Type>): Text | undefined {
  return expr.tag === "Static" ? linker.statics.get(expr.args[0] as Origin)?.text : undefined;
}

/** `&place`. */
export function addressOf({ tokens }: Frame, place: Place): Value<PointerType> {
  const { source: { first, last }, variable } = place;
  if (place.bitField) tokens.invalid("a bit-field has no address", first, last);
  if (variable) variable.escapes = true;
  return place.unchecked ?? place.address ?? tokens.refuse("taking the address of a variable in this way", first, last);
}

function pointerToElement({ type, volatile, readOnly }: Place): PointerType {
  return pointerTo({ type: (type as ArrayType).element, volatile, readOnly });
}

/** `*pointer`. */
export function dereference({ tokens }: Frame, pointer: Value<Type>, whole: Expression): Place {
  return is(pointer, "pointer") ? placeAt(pointer, whole) : mismatch(tokens, pointer, "a pointer", whole.operands[0]);
}

/** `array[index]`, where the array is a place and so may have a length to check. */
export function element(frame: Frame, array: Place, subscript: Value<Type>, whole: Expression): Place {
  const { length } = array.type as ArrayType;
  const index = settled(integer(frame.tokens, subscript, whole));
  const base = { ...array.address!, type: pointerToElement(array) };
  const start = isMovable(base) ? { ...base, effect: Effect.None } : base;
  const at = (count: Value): Value<PointerType> => {
    const address = moved(frame, start, count, 1, whole);
    return { ...address, effect: Math.max(address.effect, base.effect) };
  };
  const unchecked = at(index);
  const isWithin = typeof length === "number" && index.constant !== undefined && index.constant >= 0 &&
    index.constant < length;
  if (length === undefined || array.isFlexible || isWithin) return placeAt(unchecked, whole, array.variable);
  const bound = node(typeof length === "number" ? "Const" : "Var", length);
  const checked = frame.tokens.node("Index", [index.expr, bound], whole.first, whole.last);
  const address = at(value(WIDEST, checked, Math.max(index.effect, Effect.Observable), index.temporaries));
  frame.hazards |= Hazard.Traps;
  return { ...placeAt(address, whole, array.variable), unchecked };
}

/** `record.name`, where `whole` gives the name. */
export function member(frame: Frame, record: Place, whole: Expression): Place {
  const { type } = record;
  const { text, at } = whole;
  if (type.kind !== "record") {
    frame.tokens.invalid(`expected a structure or a union before \`${text}\` but found ${describe(type)}`, at);
  }
  const path = pathTo(type.body ?? incomplete(frame, type, whole), text) ??
    frame.tokens.invalid(`${describe(type)} has no member \`${text}\``, at);
  const field = path.at(-1)!;
  const meaning = {
    type: field.type,
    volatile: record.volatile || path.some(({ volatile }) => volatile),
    readOnly: record.readOnly || path.some(({ readOnly }) => readOnly),
  };
  const offset = path.reduce((sum, step) => sum + step.offset, 0);
  const owner = path.at(-2)?.type ?? type;
  const isLast = owner.kind === "record" && (owner.isUnion || owner.body!.fields.at(-1) === field);
  const isFlexible = field.type.kind === "array" && (field.type.length === 0 || (field.type.length === 1 && isLast));
  const address = displaced(record.address!, offset, pointerTo(meaning));
  return { ...placeAt(address, whole, record.variable), bitField: field.bitField, isFlexible };
}

/** Records an access to a place in the memory. */
function access(frame: Frame, { variable }: Place, hazard: Hazard.Loads | Hazard.Stores): void {
  if (!variable) frame.hazards |= hazard | Hazard.Traps;
  else if (hazard === Hazard.Loads) frame.reads(variable);
  else frame.writes(variable);
}

function isVolatileWithin(type: Type): boolean {
  const pending = new Set([type]);
  for (const next of pending) {
    if (next.kind === "array") pending.add(next.element);
    for (const field of next.kind === "record" ? next.body?.fields ?? [] : []) {
      if (field.volatile) return true;
      pending.add(field.type);
    }
  }
  return false;
}

/** A read that may give any number. A pointer or a structure is assumed to keep its value. */
function volatileRead(frame: Frame, { source, variable }: Place, stored: Value<Type>): Value<Type> {
  const { type, expr, effect, temporaries } = stored;
  if (type.kind !== "integer" && type.kind !== "float") {
    frame.assume("volatile", "that this volatile object holds what was last stored in it", source);
    return stored;
  }
  const { first, last } = source;
  const text = variable?.inMemory === false ? variable.name!.text : frame.tokens.texts.slice(first, last + 1).join("");
  const input = inputOf(text.slice(0, LONGEST_NAME), valuesOf(type));
  const read = frame.tokens.node("Volatile", [input, expr], first, last);
  return value(type, read, Math.max(effect, Effect.Observable), temporaries);
}

/** The value of a place. An array or a function gives a pointer. */
export function load(frame: Frame, place: Place): Value<Type> {
  const { type, address, variable, source } = place;
  if (!address) {
    const { name, initial, readOnly } = variable!;
    frame.reads(variable!);
    if (place.volatile) return volatileRead(frame, place, reading(name!, type));
    if (variable!.target) return { ...again(variable!.target), type };
    return readOnly && initial !== undefined ? { ...reading(name!, type), constant: initial } : reading(name!, type);
  }
  if (type.kind === "array") return { ...addressOf(frame, place), type: pointerToElement(place) };
  if (type.kind === "function") return address;
  if (type.kind === "void") return discarded(address);
  access(frame, place, Hazard.Loads);
  if (type.kind === "record") {
    if (!type.body) incomplete(frame, type, source);
    const whole = value(type, address.expr, address.effect, address.temporaries);
    return place.volatile || isVolatileWithin(type) ? volatileRead(frame, place, whole) : whole;
  }
  const args = [frame.linker.layouts.scalar(type, place.bitField), address.expr];
  const expr = frame.tokens.node(type.kind === "pointer" ? "LoadPointer" : "Load", args, source.first, source.last);
  const loaded = value(type, expr, Math.max(address.effect, Effect.Observable), address.temporaries);
  return place.volatile ? volatileRead(frame, place, loaded) : loaded;
}

/** A node that takes an address and then a value. An address that reads no memory is evaluated last, to keep it plain. */
function writing(
  frame: Frame,
  address: Value<Type>,
  from: Value<Type>,
  type: Type,
  make: (to: Syntax, from: Syntax) => Syntax,
): Value<Type> {
  const to = from.effect === Effect.Changes && isMovable(address) ? { ...address, effect: Effect.None } : address;
  const operands = pair(frame, to, from);
  const expr = prepared(operands, make(operands.left, operands.right), type.kind === "pointer" ? "After" : "Comma");
  return value(type, expr, Effect.Changes, operands.temporaries);
}

/** Writes a value of the place's type to the memory. The result is that value, or `void` for a structure. */
export function store(frame: Frame, place: Place, from: Value<Type>): Value<Type> {
  const { type, source: { first, last } } = place;
  const { tokens, linker } = frame;
  access(frame, place, Hazard.Stores);
  if (!isScalar(type)) {
    const size = sizeOf(frame, type, place.source).expr;
    return writing(frame, place.address!, from, VOID, (to, from) => tokens.node("Copy", [to, from, size], first, last));
  }
  const scalar = linker.layouts.scalar(type, place.bitField);
  const tag = type.kind === "pointer" ? "StorePointer" : "Store";
  return writing(frame, place.address!, from, type, (to, from) => tokens.node(tag, [scalar, to, from], first, last));
}

/** The same for an object that is new, so that the write cannot fail or clash with another access. */
export function initialising(frame: Frame, place: Place, from: Value<Type>): Value<Type> {
  const { hazards } = frame;
  const result = store(frame, { ...place, variable: undefined }, from);
  frame.hazards = hazards;
  return result;
}

/** Sets every byte of a place to zero. */
export function clear(frame: Frame, place: Place): Value<Type> {
  const { address, source } = place;
  const args = [address!.expr, node("Const", 0), sizeOf(frame, place.type, source).expr];
  return value(VOID, frame.tokens.node("Fill", args, source.first, source.last), Effect.Changes);
}

/** Lets the object that a pointer points into hold anything. */
export function forgetting(pointer: Value<Type>): Value<Type> {
  return value(VOID, node("Forget", pointer.expr), Effect.Changes, pointer.temporaries);
}

/** Copies a structure to a new object, which nothing else can reach, and gives that as the structure's value. */
export function copied(frame: Frame, to: Value<PointerType>, from: Value<Type>, where: Extent): Value<Type> {
  return after(initialising(frame, placeAt(again(to), where), from), { ...again(to), type: from.type });
}
