/** Assignments, `++` and `--`. */
import type { Name } from "../../../lib/mod.ts";
import { binary, convert, is } from "./operations.ts";
import { load, type Place, store } from "./places.ts";
import { moved } from "./pointers.ts";
import { again, holding, isMovable, isRepeatable } from "./temporaries.ts";
import type { Expression, Extent } from "./tree.ts";
import { describe, INT, isScalar, type Type } from "./types.ts";
import type { Frame } from "./unit.ts";
import { after, assigning, assignment, Effect, literal, node, reading, Use, type Value, value } from "./values.ts";

/** Converts a value and assigns it to a variable of the store. */
export function assignVariable(frame: Frame, name: Name, type: Type, from: Value<Type>, where: Extent): Value<Type> {
  if (type.kind !== "integer" || !is(from, "integer")) return assigning(name, convert(frame, from, type, where));
  return value(type, assignment(name, type, from), Effect.Changes, from.temporaries);
}

/** Converts a value and writes it to a scalar. The result is the new value, unless `use` says that it is not needed. */
export function assign(frame: Frame, place: Place, from: Value<Type>, where: Extent, use: Use): Value<Type> {
  const { type, variable } = place;
  if (place.address) return store(frame, place, convert(frame, from, type, where));
  frame.writes(variable!);
  const result = assignVariable(frame, variable!.name!, type, from, where);
  const isWhole = type.kind !== "integer" || result.expr.tag === "Assign";
  return isWhole || use === Use.Discarded ? result : after(result, reading(variable!.name!, type));
}

/** The place, such that `twice` may be used on it once `setup` has run. `right` is evaluated in between. */
export function pinned(frame: Frame, place: Place, right: Value<Type>): { setup?: Value<Type>; place: Place } {
  const { address } = place;
  if (!address || (right.effect === Effect.Changes ? isMovable(address) : isRepeatable(address))) return { place };
  // The temporaries 0 and 1 are left for the operands of the operation and of the store.
  const { setup, held } = holding(frame, [address], right.temporaries + 2);
  return { setup, place: { ...place, address: held[0] } };
}

/** Another mention of a pinned place. */
export function twice(place: Place): Place {
  return place.address ? { ...place, address: again(place.address) } : place;
}

function assignRecord(frame: Frame, target: Place, right: Value<Type>, part: Expression, use: Use): Value<Type> {
  const from = convert(frame, right, target.type, part.operands[1]);
  if (use === Use.Discarded) return store(frame, target, from);
  const { setup, place } = pinned(frame, target, { ...from, effect: Effect.Changes });
  const result = after(store(frame, twice(place), from), { ...place.address!, type: place.type });
  return setup ? after(setup, result) : result;
}

/** `x++` or `x--` whose old value is needed. */
function postfix(frame: Frame, place: Place, operator: string, part: Expression): Value<Type> {
  const { type } = place;
  const step = (from: Value<Type>): Value<Type> =>
    assign(frame, twice(place), binary(frame, operator, from, literal(INT, 1), part), part, Use.Discarded);
  const current = load(frame, twice(place));
  if (type.kind === "pointer") {
    return moved(frame, { ...step(current), type }, literal(INT, 1), operator === "+" ? -1 : 1, part);
  }
  if (type.kind === "integer" && type.range !== type.limits) {
    // A signed step can be undone; one that is converted or rounded cannot, and needs the old value kept.
    const { expr, temporaries } = step(current);
    const undone = node("Arith", operator === "+" ? "-" : "+", expr, node("Const", 1));
    return value(type, node("Undo", type.limits, undone), Effect.Changes, temporaries);
  }
  const index = place.address ? 1 : 0;
  const kept = frame.temporary(index, type);
  const keeping = value(type, node("Assign", kept, current.expr), Effect.Changes, index + 1);
  const old = place.volatile || place.address ? reading(kept, type, index + 1) : load(frame, place);
  return after(keeping, after(step(old), reading(kept, type)));
}

/** `x op= right`. The object is read after `right` is evaluated, since a call cannot come between the read and the write. */
function compound(
  frame: Frame,
  place: Place,
  operator: string,
  right: Value<Type>,
  part: Expression,
  use: Use,
): Value<Type> {
  const current = load(frame, twice(place));
  const { setup, held: [operand] } = place.address && right.effect === Effect.Changes
    ? holding(frame, [right], Math.max(place.address.temporaries, 1))
    : { setup: undefined, held: [right] };
  const result = assign(frame, place, binary(frame, operator, current, operand, part), part, use);
  return setup ? after(setup, result) : result;
}

/** Translates `part`, which changes `target`. For `++` and `--`, `right` is 1. */
export function update(frame: Frame, target: Place, right: Value<Type>, part: Expression, use: Use): Value<Type> {
  const { type, source: { first, last } } = target;
  const operator = part.text === "=" ? "" : part.text.slice(0, -1);
  if (target.readOnly) {
    frame.tokens.invalid(
      `\`${frame.tokens.texts.slice(first, last + 1).join("").slice(0, 40)}\` is const`,
      first,
      last,
    );
  }
  if (type.kind === "record" && operator === "") return assignRecord(frame, target, right, part, use);
  if (!isScalar(type)) frame.tokens.invalid(`\`${part.text}\` cannot change ${describe(type)}`, first, last);
  if (operator === "") return assign(frame, target, right, part.operands[1], use);
  const { setup, place } = pinned(frame, target, right);
  const result = part.kind === "postfix" && use !== Use.Discarded
    ? postfix(frame, place, operator, part)
    : compound(frame, place, operator, right, part, use);
  return setup ? after(setup, result) : result;
}
