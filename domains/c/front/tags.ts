/** Declares and defines structures, unions and enumerations. */
import { exact, InputError, type Integer } from "../../../lib/mod.ts";
import type { Attributes } from "./attributes.ts";
import { incomplete } from "./pointers.ts";
import { type DeclaredMember, layOut, packingAt } from "./records.ts";
import type { Entity } from "./scope.ts";
import type { Aggregate, Declaration, Enumeration, Expression, Specifier, StaticAssertion } from "./tree.ts";
import { holds, INT, type IntegerType, type Qualified, type RecordType, SIGNED_CHAR, unqualified } from "./types.ts";
import type { Frame } from "./unit.ts";

/** A type as a declarator gives it, with the attributes of its declaration. */
export interface Declared extends Qualified {
  /** Those among the specifiers and those of the declarator. */
  readonly attributes: Attributes;
}

/** What a definition needs in order to read its members. */
export interface MemberReader {
  /** The type of each name that a declaration declares; or if there is none, the type that it specifies. */
  members(declaration: Declaration): Declared[];
  /** Reads the attributes of a type. */
  attributes(specifiers: readonly Specifier[]): Attributes;
  /** The value of an expression that must be constant. `role` names it in the message. */
  constant(root: Expression, role: string): Integer;
  /** Checks a `_Static_assert`. */
  verify(assertion: StaticAssertion): void;
}

/** Whether an error says that some valid C is outside the subset. */
export function isRefusal(error: unknown): error is InputError {
  return error instanceof InputError && error.kind === "unsupported";
}

/** Binds a name in the innermost block, where it must be new. */
export function bind({ unit: { scope }, tokens }: Frame, at: number, entity: Entity, text = tokens.texts[at]): void {
  const earlier = scope.findInBlock(text);
  if (earlier === undefined) scope.bind(text, entity, at);
  else if (earlier !== entity && earlier.kind !== "refused") tokens.invalid(`\`${text}\` is already declared`, at);
}

function declaredMembers(frame: Frame, reader: MemberReader, declaration: Declaration): DeclaredMember[] {
  const { tokens, model } = frame;
  return reader.members(declaration).flatMap(({ attributes: { packed, aligned }, ...meaning }, index) => {
    const { type } = meaning;
    const item = declaration.items.at(index);
    const at = item?.declarator.name ?? declaration.first;
    const name = !item || item.declarator.name === null ? "" : tokens.texts[at];
    const isAnonymous = declaration.specifiers.some((word) => word.kind === "aggregate" && word.tag === null);
    if (!item && !isAnonymous) return [];
    if (type.kind === "void" || type.kind === "function") tokens.invalid(`a member cannot be a ${type.kind}`, at);
    const stored = type.kind === "array" && type.length === undefined ? type.element : type;
    if (model.sizeOf(stored) === undefined) {
      if (stored.kind === "array" && typeof stored.length === "object") {
        tokens.refuse("a member of variable length", at);
      }
      incomplete(frame, stored, { first: at, last: at });
    }
    if (!item?.value) return [{ name, meaning, packed, aligned }];
    const width = Number(reader.constant(item.value, "the width of a bit-field"));
    if (type.kind !== "integer" || width < Number(name !== "") || width > type.bits) {
      tokens.invalid("a bit-field needs an integer type, and a width that the type has", item.value.first);
    }
    return [{ name, meaning, packed, aligned, width }];
  });
}

/** The structure or union that a specifier names. `isAlone` says that the declaration has nothing else, as `struct s;`. */
export function recordType(frame: Frame, reader: MemberReader, aggregate: Aggregate, isAlone: boolean): RecordType {
  const { tokens, unit: { scope } } = frame;
  const { at, tag, members } = aggregate;
  const name = tag === null ? tokens.texts[at] : `${tokens.texts[at]} ${tokens.texts[tag]}`;
  const known = tag === null ? undefined : members || isAlone ? scope.findInBlock(name) : scope.find(name, at);
  const type: RecordType = known?.kind === "type"
    ? known.meaning.type as RecordType
    : { kind: "record", name, isUnion: tokens.texts[at] === "union" };
  if (tag !== null && !known) scope.bind(name, { kind: "type", meaning: unqualified(type) }, at);
  if (!members) return type;
  frame.unit.hasRecords = true;
  const declared: DeclaredMember[] = [];
  for (const member of members) {
    try {
      if (member.kind === "declaration") declared.push(...declaredMembers(frame, reader, member));
    } catch (error) {
      // The type stays incomplete, so a pointer to it is still of use.
      if (!isRefusal(error)) throw error;
      type.refusal ??= error.message;
    }
    if (member.kind === "static assertion") reader.verify(member);
  }
  if (type.body) tokens.invalid(`\`${name}\` is already defined`, tag ?? at);
  const names = new Set<string>();
  for (const member of declared) {
    if (names.has(member.name)) tokens.invalid(`\`${name}\` has two members \`${member.name}\``, tag ?? at);
    if (member.name !== "") names.add(member.name);
  }
  try {
    const whole = reader.attributes(aggregate.attributes);
    if (!type.refusal) {
      type.body = layOut(frame.model, type.isUnion, declared, whole, packingAt(tokens, members.at(-1)?.last ?? at));
    }
  } catch (error) {
    if (!isRefusal(error)) throw error;
    type.refusal = error.message;
  }
  return type;
}

/** As in gcc, the type is unsigned unless a member is negative, and a member is an `int` where that holds it. */
export function enumerationType(frame: Frame, reader: MemberReader, enumeration: Enumeration): IntegerType {
  const { tokens, model, unit: { scope } } = frame;
  const { at, tag, members } = enumeration;
  const name = tag === null ? "" : `enum ${tokens.texts[tag]}`;
  if (!members) {
    const entity = scope.find(name, at);
    if (entity?.kind === "refused") tokens.fail("unsupported", entity.message, at, tag!);
    if (entity?.kind === "type") return entity.meaning.type as IntegerType;
    return tokens.refuse("an enum that is not yet defined", at, tag ?? at);
  }
  const { packed, mode, aligned } = reader.attributes(enumeration.attributes);
  if ((mode ?? aligned) !== undefined) tokens.refuse("an enum with the attribute `mode` or `aligned`", at);
  let [value, low, high]: Integer[] = [-1, 0, 0];
  const holdingAll = (ranks: readonly number[], where: number): IntegerType =>
    ranks.map((rank) => model.ofRank(rank, low < 0)).find((type) => holds(type, low) && holds(type, high)) ??
      tokens.invalid("no integer type holds all the members of this enum", where);
  const large: { type: IntegerType }[] = [];
  for (const member of members) {
    value = member.value ? reader.constant(member.value, "an enumerator") : exact.add(value, 1);
    [low, high] = [value < low ? value : low, value > high ? value : high];
    const constant = {
      kind: "constant" as const,
      value,
      type: holds(INT, value) ? INT : holdingAll([3, 4, 5], member.name),
    };
    if (constant.type !== INT) large.push(constant);
    bind(frame, member.name, constant);
  }
  const least = holdingAll(packed ? [1, 2, 3, 4, 5] : [3, 4, 5], at);
  const type = least.size === 1 && least.signed ? SIGNED_CHAR : least;
  for (const constant of large) constant.type = type;
  if (tag !== null) bind(frame, tag, { kind: "type", meaning: unqualified(type) }, name);
  return type;
}
