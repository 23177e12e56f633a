/** A program's text as the data of the first release, which had integers and booleans as its only literals. */
import type { Integer, Source } from "../../../../lib/mod.ts";
import * as present from "../../../scheme/front/datum.ts";

export type Extent = present.Extent;

export interface List extends Extent {
  readonly kind: "list";
  readonly items: readonly Datum[];
  /** What follows the dot, if there is one. */
  readonly tail?: Datum;
}

type Atom =
  | { readonly kind: "symbol"; readonly name: string }
  | { readonly kind: "literal"; readonly value: Integer | boolean }
  | { readonly kind: "refused"; readonly what: string };

export type Datum = List | (Atom & Extent);

const STRING = "a string";

export function isString(datum: Datum): boolean {
  return datum.kind === "refused" && datum.what === STRING;
}

function restricted(datum: present.Datum): Datum {
  if (datum.kind === "symbol" || datum.kind === "refused") return datum;
  if (datum.kind === "list") {
    return { ...datum, items: datum.items.map(restricted), tail: datum.tail && restricted(datum.tail) };
  }
  if (datum.kind === "vector") return { ...datum, kind: "refused", what: "a vector" };
  const { tag, payload } = datum.value;
  if (tag === "Int" || tag === "True" || tag === "False") {
    return { ...datum, value: tag === "Int" ? payload : tag === "True" };
  }
  const what = tag === "String" ? STRING : tag === "Char" ? "a character" : "a number that is not an exact integer";
  return { ...datum, kind: "refused", what };
}

export function readData(source: Source): Datum[] {
  return present.readData(source).map(restricted);
}
