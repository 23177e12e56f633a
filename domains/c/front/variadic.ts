/** Further arguments. The caller stores them in an object of 8-byte slots, and a `va_list` keeps the next. */
import { is, promote } from "./operations.ts";
import { initialising, load, type Place, placeAt } from "./places.ts";
import { displaced, incomplete } from "./pointers.ts";
import { roundUp } from "./records.ts";
import { again, scratchObject } from "./temporaries.ts";
import type { Expression } from "./tree.ts";
import { type Field, pointerTo, type PointerType, type Type, unqualified } from "./types.ts";
import type { Call, Frame } from "./unit.ts";
import { assign, pinned, twice } from "./updates.ts";
import { after, discarded, inTurn, nothing, reading, Use, type Value } from "./values.ts";

const SLOT = 8;

/** Stores the arguments of a call from the position `from` on, and gives a pointer to the first. */
export function furtherArguments({ frame, site, actuals }: Call, from: number): Value<PointerType> {
  const values = actuals.slice(from).map((actual, index) => promote(frame, actual, site.operands[from + index]));
  const fields: Field[] = [];
  let size = 0;
  for (const { type } of values) {
    fields.push({ ...unqualified(type), name: `${fields.length + 1}`, offset: size });
    size += roundUp(frame.model.sizeOf(type)!, SLOT);
  }
  const type: Type = { kind: "record", name: "...", isUnion: false, body: { fields, size, alignment: SLOT } };
  const slots = scratchObject(frame, `${site.text}(...)`, type);
  const stores = values.map((operand, index) => {
    const address = displaced(again(slots), fields[index].offset, pointerTo(operand.type));
    return initialising(frame, placeAt(address, site), operand);
  });
  return after(inTurn(stores), slots);
}

/** The pointer to the next slot, which a `va_list` is or holds. */
function listOf(frame: Frame, operand: Place | Value<Type>, source: Expression): Place {
  const isPlace = "source" in operand;
  if (frame.model.vaList.kind === "pointer") {
    if (isPlace && operand.type.kind === "pointer") return operand;
  } else {
    const list = isPlace ? load(frame, operand) : operand;
    if (is(list, "pointer") && list.type.target.type.kind === "pointer") return placeAt(list, source);
  }
  return frame.tokens.invalid("expected a `va_list`", source.first, source.last);
}

/** `va_arg`. */
export function nextArgument(frame: Frame, operand: Place | Value<Type>, type: Type, part: Expression): Value<Type> {
  const { setup, place } = pinned(frame, listOf(frame, operand, part.operands[0]), nothing());
  const size = roundUp(frame.model.sizeOf(type) ?? incomplete(frame, type, part), SLOT);
  const next = displaced(load(frame, twice(place)), size, place.type as PointerType);
  const address = displaced(assign(frame, place, next, part, Use.Value), -size, pointerTo(type));
  return load(frame, placeAt(setup ? after(setup, address) : address, part));
}

/** How many arguments each built-in function on a `va_list` takes. The first is the list itself, and not its value. */
export const LIST_FUNCTIONS: ReadonlyMap<string, number> = new Map([
  ["__builtin_va_start", 2],
  ["__builtin_va_copy", 2],
  ["__builtin_va_end", 1],
]);

/** A call of one of those. */
export function onList(frame: Frame, part: Expression, [first, second]: readonly (Place | Value<Type>)[]): Value<Type> {
  const { tokens, rest } = frame;
  const list = listOf(frame, first, part.operands[0]);
  if (part.text === "__builtin_va_end") return list.address ? discarded(list.address) : nothing();
  const from = part.text === "__builtin_va_copy"
    ? frame.model.vaList.kind === "pointer"
      ? second as Value<Type>
      : load(frame, listOf(frame, second, part.operands[1]))
    : reading(rest ?? tokens.invalid("`va_start` needs a function with `...`", part.first, part.last), list.type);
  return discarded(assign(frame, list, from, part, Use.Discarded));
}
