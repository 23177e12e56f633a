/** The unspecified types of C's semantics. Each takes the front end's values, and most a Skel term too. */
import {
  type BaseType,
  type Instantiation,
  type Integer,
  type Loading,
  type Name,
  optional,
  type Random,
} from "../../lib/mod.ts";
import {
  type Arithmetic,
  type Bitwise,
  type Comparator,
  EVERYTHING,
  type Interval,
  interval,
  showInterval,
} from "../numeric/mod.ts";
import * as ready from "../primitives/core.ts";
import { memories, origins, pointers, scalars } from "../primitives/memory/mod.ts";
import { floatOperations, formats } from "../primitives/rank_arithmetic.ts";
import type { Callable, CallSite, Input, Premise } from "./host_values.ts";
import { conversions } from "./printing.ts";
import { CStores } from "./stores.ts";

/** A type whose values come from the program's text. Each is its own abstraction. */
type Tokens<T> = BaseType<T, ready.Token<T>>;

/** The values of the type `operator`. */
export type Operator = Arithmetic | Bitwise;

function loadedBy<T>(
  show: (value: T) => string,
  load: (raw: unknown, loading: Loading) => T | undefined,
): Tokens<T> {
  return { ...ready.tokens(show), load };
}

function oneOf<T extends string>(spellings: readonly T[]): Tokens<T> {
  const known = new Map<unknown, T>(spellings.map((text) => [text, text]));
  return loadedBy<T>(String, (raw) => known.get(raw));
}

/** The front end's own object, which has this field. */
function having<T>(field: keyof T, raw: unknown): T | undefined {
  return typeof raw === "object" && raw !== null && field in raw ? raw as T : undefined;
}

function loadRange(raw: unknown, loading: Loading): Interval | undefined {
  const ends = Array.isArray(raw) && raw.length === 2
    ? raw.map((end) => ready.literals.load!(end, loading))
    : [undefined];
  return ends.includes(undefined) ? having<Interval>("high", raw) : interval(...ends as [Integer, Integer]);
}

/** Where a conversion wraps is a threshold worth trying. The limits that every signed operation has are not. */
function loadWrapping(raw: unknown, loading: Loading): Interval | undefined {
  const range = loadRange(raw, loading);
  if (range !== undefined) loading.constant(range.high);
  return range;
}

function loadNames(raw: unknown, loading: Loading): Name[] | undefined {
  const names = (Array.isArray(raw) ? raw : [raw]).map((each) => ready.names.load!(each, loading));
  return names.includes(undefined) ? undefined : names as Name[];
}

/** A term names a function that has no parameter and no result. Its one object is kept with its name. */
const NAMED = new WeakMap<Name, Callable>();

function loadFunction(raw: unknown, loading: Loading): Callable | undefined {
  if (typeof raw !== "string") return having<Callable>("parameters", raw);
  const name = loading.name(raw);
  if (!NAMED.has(name)) NAMED.set(name, { name: raw, parameters: [], globals: [], written: [] });
  return NAMED.get(name);
}

/** For `validate`, since few programs have one. */
const PREMISES: readonly Premise[] = [0, 5].map((high) => ({
  kind: "sample",
  message: `a value from -1 to ${high}`,
  range: { low: -1, high },
}));

export const nameLists: Tokens<readonly Name[]> = loadedBy<readonly Name[]>(
  (names) => names.map(({ text }) => text).join(" "),
  loadNames,
);

export const operators: Tokens<Operator> = oneOf(["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"]);

export const comparators: Tokens<Comparator> = oneOf(["<", "<=", "==", "!="]);

/** As a shape, it fits both `range` and `limits`. */
export const ranges: Tokens<Interval> = loadedBy(showInterval, loadRange);

export const inputs: Tokens<Input> = loadedBy<Input>(
  ({ name }) => name,
  (raw) => typeof raw === "string" ? { name: raw, limits: EVERYTHING, range: EVERYTHING } : having("range", raw),
);

export const labels: Tokens<number> = {
  ...loadedBy<number>(String, (raw) => typeof raw === "number" ? raw : undefined),
  key: (label) => typeof label === "number" ? label : "⊤",
};

export const callables: Tokens<Callable> = loadedBy<Callable>(({ name }) => name, loadFunction);

export const sites: Tokens<CallSite> = loadedBy<CallSite>(({ callee }) => callee.name, (raw) => having("callee", raw));

export const premises: Tokens<Premise> = {
  ...loadedBy<Premise>(({ kind }) => kind, (raw) => having("message", raw)),
  generate: (random: Random) => random.pick(PREMISES),
};

/** By their names in `semantics.sk`. */
export const types: Instantiation["types"] = {
  var: ready.names,
  vars: nameLists,
  lit: ready.literals,
  operator: operators,
  comparator: comparators,
  range: { ...ranges, load: loadWrapping },
  limits: optional(ranges),
  input: inputs,
  label: labels,
  func: callables,
  site: sites,
  premise: optional(premises),
  scalar: optional(scalars),
  origin: optional(origins),
  format: optional(formats),
  operation: optional(floatOperations),
  conversion: optional(conversions),
  int: ready.integers,
  pointer: optional(pointers),
  memory: optional(memories),
  store: (resolver) => new CStores(resolver),
};
