/** The expressions that ask about types: `sizeof`, `_Alignof`, `offsetof` and `_Generic`. */
import { compatible } from "./compatibility.ts";
import { element, member, type Place, placeAt } from "./places.ts";
import { incomplete, nullPointer, sizeOf, toInteger } from "./pointers.ts";
import type { Evaluator, TypeReader } from "./specifiers.ts";
import { type Expression, expression, ungrouped } from "./tree.ts";
import { INT, pointerTo, type Qualified, type Type } from "./types.ts";
import type { Frame } from "./unit.ts";
import { after, converted, Effect, literal, type Value } from "./values.ts";

/** The type that an expression has once it is used as a value. */
export function valueType({ type, volatile, readOnly }: Qualified): Type {
  if (type.kind === "array") return pointerTo({ type: type.element, volatile, readOnly });
  return type.kind === "function" ? pointerTo(type) : type;
}

/** `sizeof`, of an operand or else of the type that is written. */
export function size(frame: Frame, types: TypeReader, part: Expression, operand?: Place | Value<Type>): Value<Type> {
  const { tokens, model } = frame;
  const { first, last } = part;
  const written = operand ? undefined : types.written(part);
  const { type } = operand ?? written!.meaning;
  const place = operand && "source" in operand ? operand : undefined;
  if (place?.bitField) tokens.invalid("a bit-field has no size", first, last);
  const bytes = sizeOf(frame, type, part);
  if (bytes.constant === undefined && place?.address?.effect === Effect.Changes) {
    tokens.refuse("an operand of `sizeof` with both effects and a variable length", first, last);
  }
  frame.measured.set(part, type);
  return written && bytes.constant === undefined
    ? after(written.lengths, converted(bytes, model.size))
    : converted(bytes, model.size);
}

/** `_Alignof`; or GNU's `__alignof__`, which gives the alignment of a variable and not that of a member. */
export function alignment(frame: Frame, types: TypeReader, part: Expression, operand?: Place | Value<Type>): Value {
  const { tokens, model } = frame;
  const subject = part.operands[0] && ungrouped(part.operands[0]);
  if (subject?.kind === "member") tokens.refuse("the alignment of a member", part.first, part.last);
  const variable = subject?.kind === "name" ? (operand as Place).variable : undefined;
  const meaning = variable ??
    (operand ? { type: operand.type, alignment: undefined } : types.written(part).meaning);
  let { type } = meaning;
  while (type.kind === "array") type = type.element;
  const bytes = model.sizeOf(type) ?? incomplete(frame, type, part);
  const isPreferred = (operand !== undefined || part.text.startsWith("__")) && type.kind !== "record" && bytes === 8;
  return literal(model.size, meaning.alignment ?? (isPreferred ? bytes : model.alignmentOf(type)));
}

/** `__builtin_offsetof`. */
export function offset(frame: Frame, types: TypeReader, evaluator: Evaluator, part: Expression): Value {
  const { tokens, model } = frame;
  let place = placeAt(nullPointer(pointerTo(types.written(part).meaning)), part);
  for (const { at, index } of part.detail!.designators![0]) {
    const step = expression(index ? "index" : "member", tokens.texts[at], at);
    if (index === null) place = member(frame, place, step);
    else if (place.type.kind !== "array") tokens.invalid("only an array has elements", at);
    else place = element(frame, { ...place, isFlexible: true }, evaluator.value(index), step);
  }
  if (place.bitField) tokens.invalid("a bit-field has no offset", part.first, part.last);
  if (place.address!.constant === undefined) tokens.refuse("an `offsetof` that is not constant", part.first, part.last);
  return toInteger(frame, place.address!, model.size);
}

/** `__builtin_types_compatible_p`. */
export function areCompatible(types: TypeReader, part: Expression): Value {
  const [a, b] = part.detail!.types!.map((typed) => types.typeOf(typed!).type);
  return literal(INT, Number(compatible(a, b)));
}

/** The operand that `_Generic` or `__builtin_choose_expr` stands for. */
export function selected({ tokens }: Frame, types: TypeReader, evaluator: Evaluator, part: Expression): Expression {
  const [subject, ...choices] = part.operands;
  if (part.kind === "call") {
    if (choices.length !== 2) tokens.invalid(`\`${part.text}\` takes 3 arguments`, part.first, part.last);
    return choices[Number(evaluator.constant(subject, "this condition").constant === 0)];
  }
  const type = valueType(evaluator.typeOf(subject));
  const listed = part.detail!.types!.map((typed) => typed && types.typeOf(typed));
  const index = listed.findIndex((each) => each && !each.readOnly && !each.volatile && compatible(each.type, type));
  return choices[index >= 0 ? index : listed.indexOf(null)] ??
    tokens.invalid("no choice of this `_Generic` has the type of its operand", subject.first, subject.last);
}
