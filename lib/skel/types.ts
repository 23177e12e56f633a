/** Operations on the types of the core. */
import { type ListShape, listShape } from "../model/list_shape.ts";
import type { Type, TypeDeclaration } from "./core.ts";

/** `()`. */
export const UNIT: Type = { kind: "tuple", items: [] };

/** A type as Skel writes it. */
export function showType(type: Type): string {
  switch (type.kind) {
    case "named":
      return type.declaration.name + (type.args.length === 0 ? "" : `<${type.args.map(showType).join(", ")}>`);
    case "tuple":
      return `(${type.items.map(showType).join(", ")})`;
    case "arrow":
      return `${type.from.kind === "arrow" ? `(${showType(type.from)})` : showType(type.from)} -> ${showType(type.to)}`;
    case "parameter":
      return type.name;
  }
}

/** The types directly inside a type. */
export function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "named":
      return type.args;
    case "tuple":
      return type.items;
    case "arrow":
      return [type.from, type.to];
    case "parameter":
      return [];
  }
}

/** A type with other parts: the same object if they are the same. */
export function withParts(type: Type, parts: readonly Type[]): Type {
  if (partsOf(type).every((part, index) => part === parts[index])) return type;
  if (type.kind === "named") return { kind: "named", declaration: type.declaration, args: parts };
  return type.kind === "tuple" ? { kind: "tuple", items: parts } : { kind: "arrow", from: parts[0], to: parts[1] };
}

/** Whether two types are equal but for their parts. */
export function sameHead(a: Type, b: Type): boolean {
  switch (a.kind) {
    case "named":
      return b.kind === "named" && a.declaration === b.declaration;
    case "tuple":
      return b.kind === "tuple" && a.items.length === b.items.length;
    case "arrow":
      return b.kind === "arrow";
    case "parameter":
      return b.kind === "parameter" && a.index === b.index;
  }
}

/** Whether two types are equal. Parameters are compared by their index. */
export function sameType(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (!sameHead(a, b)) return false;
  const others = partsOf(b);
  return partsOf(a).every((part, index) => sameType(part, others[index]));
}

/** Replaces each parameter with the argument at its index. A type that does not change is the same object. */
export function substitute(type: Type, args: readonly Type[]): Type {
  if (args.length === 0) return type;
  if (type.kind === "parameter") return args[type.index] ?? type;
  return withParts(type, partsOf(type).map((part) => substitute(part, args)));
}

/** How a declared type makes lists, if it does. */
export function listShapeOf(declaration: TypeDeclaration): ListShape | undefined {
  if (declaration.kind !== "variant") return undefined;
  const isItself = (type: Type): boolean =>
    type.kind === "named" && type.declaration === declaration &&
    type.args.every((arg, index) => arg.kind === "parameter" && arg.index === index);
  return listShape(declaration.members.map(({ type }) => type.kind === "tuple" ? type.items : undefined), isItself);
}
