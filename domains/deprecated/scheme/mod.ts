/**
 * Scheme, with what a copy of its first semantics needs under `--semantics`. That one left values, pairs and cells
 * unspecified, so this folder holds them, and the reader of its smaller syntax.
 */
import { Language, optional, type Resolver, type TypeItem, type ValueItem } from "../../../lib/mod.ts";
import * as ready from "../../primitives/core.ts";
import { scheme as present } from "../../scheme/mod.ts";
import { cells, emptyStore, newCell, read, stores, write } from "./cells.ts";
import { procedureName } from "./data.ts";
import { parseScheme } from "./front/mod.ts";
import { operands } from "./operands.ts";
import { isPending, pendingSets, postpone } from "./pending.ts";
import { applyBuiltin, calleeOf, nothing, noValues, prepend, procedure, quote, view } from "./primitives.ts";
import { builtins, constants, values } from "./values.ts";
import { capture, getEnv, headers, isTrue, Slots, unlessFalse } from "./variables.ts";

const TYPES: Record<string, TypeItem> = {
  constant: constants,
  header: headers,
  value: values,
  values: operands,
  builtin: builtins,
  clos: ready.closures(procedureName),
  cell: cells,
  env: (resolver) => new Slots(resolver),
  store: stores,
  pending: pendingSets,
};

const VALUES: Record<string, ValueItem> = {
  void: nothing,
  quote,
  isTrue,
  unlessFalse,
  noValues,
  prepend,
  view,
  getEnv,
  capture,
  mkClos: ready.makeClosure,
  getClos: ready.openClosure,
  procedure,
  calleeOf,
  applyBuiltin,
  emptyStore,
  newCell,
  read,
  write,
  postpone,
  isPending,
  usedBeforeDefinition: ready.alarm("used-before-definition"),
};

/** Both tables in one. Where they share a name, the semantics at hand decides which item it gets. */
function together<Item extends TypeItem | ValueItem>(
  first: Record<string, Item>,
  now: Readonly<Record<string, Item>> = {},
): Record<string, Item> {
  return Object.fromEntries(
    Object.keys({ ...first, ...now }).map((name) => {
      const either = (resolver: Resolver, ...rest: unknown[]): unknown => {
        const item = resolver.sort("value").kind === "leaf" ? first[name] ?? now[name] : now[name] ?? first[name];
        return typeof item === "function" ? Reflect.apply(item, undefined, [resolver, ...rest]) : item;
      };
      return [name, optional(either as TypeItem) as Item];
    }),
  );
}

const { definition } = present;

/** Scheme, with 0-CFA and, given a `context`, m-CFA or k-CFA. */
export const scheme: Language = new Language({
  ...definition,
  parse: (source, context) =>
    context.constructors?.has("Before") ? parseScheme(source) : definition.parse!(source, context),
  types: together(TYPES, definition.types),
  values: together(VALUES, definition.values),
});
