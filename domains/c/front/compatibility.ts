/** When two types are the same, and when they are near enough for a call (C17 6.2.7). */
import type { DataModel } from "./data_model.ts";
import type { FunctionType, Qualified, RecordType, Type } from "./types.ts";

/** Each translation unit has its own object for a structure, so those are told apart by their tags and members. */
function sameRecord(a: RecordType, b: RecordType): boolean {
  if (a.name !== b.name) return false;
  if (!a.body || !b.body) return true;
  const { fields, size } = b.body;
  return a.body.size === size && a.body.fields.length === fields.length &&
    a.body.fields.every(({ name, offset, type }, index) =>
      name === fields[index].name && offset === fields[index].offset && type.kind === fields[index].type.kind
    );
}

function sameQualifiers(a: Qualified, b: Qualified): boolean {
  return a.volatile === b.volatile && a.readOnly === b.readOnly;
}

/** Whether the types are compatible. `across` says that they come from different translation units. */
export function compatible(first: Type, second: Type, across = false): boolean {
  const seen = new Map<Type, Type>();
  for (const pending = [[first, second]]; pending.length > 0;) {
    const [a, b] = pending.pop()!;
    if (a === b || seen.get(a) === b) continue;
    seen.set(a, b);
    if (a.kind === "pointer" && b.kind === "pointer") {
      if (!sameQualifiers(a.target, b.target)) return false;
      pending.push([a.target.type, b.target.type]);
    } else if (a.kind === "array" && b.kind === "array") {
      if (typeof a.length === "number" && typeof b.length === "number" && a.length !== b.length) return false;
      pending.push([a.element, b.element]);
    } else if (a.kind === "function" && b.kind === "function") {
      pending.push([a.result, b.result]);
      if (!a.isPrototype || !b.isPrototype) continue;
      if (a.isVariadic !== b.isVariadic || a.parameters.length !== b.parameters.length) return false;
      a.parameters.forEach((parameter, index) => pending.push([parameter, b.parameters[index]]));
    } else if (!(across && a.kind === "record" && b.kind === "record" && sameRecord(a, b))) return false;
  }
  return true;
}

/** Whether values of the two types are passed in the same way, as all pointers are. */
export function passedAlike(model: DataModel, a: Type, b: Type): boolean {
  return a.kind === b.kind && (a.kind === "record" ? compatible(a, b, true) : model.sizeOf(a) === model.sizeOf(b));
}

/** Whether a function of the type `target` may be called with arguments of the types `given`, as if it had `assumed`. */
export function canCall(
  model: DataModel,
  assumed: FunctionType,
  given: readonly Type[],
  target: FunctionType,
): boolean {
  const ignoresResult = assumed.result.kind === "void" && target.result.kind !== "record";
  if (!ignoresResult && !passedAlike(model, assumed.result, target.result)) return false;
  const { parameters, isPrototype, isVariadic } = target;
  if (isVariadic ? given.length < parameters.length : given.length !== parameters.length) return false;
  // An old-style definition takes its arguments promoted.
  return parameters.every((type, index) =>
    passedAlike(model, type, given[index]) || (!isPrototype && type.kind === given[index].kind)
  );
}
