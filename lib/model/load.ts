import { type Case, showSort, type Sort } from "./sort.ts";
import { InputError } from "./input_error.ts";
import type { Integer } from "./integer.ts";
import type { Name } from "./name.ts";
import { emptyTable, Program } from "./program.ts";
import type { Source } from "./source.ts";
import type { Parsed, Syntax } from "./syntax.ts";
import { Character, ListTerm, spelledOut, StringTerm, unwrapped } from "./term_lists.ts";
import { UNIT, Variant } from "./value.ts";

/** What an unspecified type may use while a program is loaded. */
export interface Loading {
  /** The program's one name with this text. */
  name(text: string): Name;
  /** Records an integer literal, for thresholds and for the search for witnesses. */
  constant(value: Integer): void;
}

/** The value of an unspecified type that a parser's host value stands for; `undefined` if it is none. */
type LoadLeaf = (sort: Sort, raw: unknown, loading: Loading) => unknown;

/** The analysis of the deepest program of this size takes under 2 GB. */
const MOST_POINTS = 2_000_000;

function isSyntax(raw: unknown): raw is Syntax {
  return typeof raw === "object" && raw !== null && typeof (raw as Syntax).tag === "string";
}

function showRaw(raw: unknown): string {
  if (isSyntax(raw)) return `the constructor \`${raw.tag}\``;
  if (raw instanceof ListTerm) return "a list";
  if (raw instanceof StringTerm) return `\`${raw.text}\``;
  if (raw instanceof Character) return "a character of a string";
  if (Array.isArray(raw)) return `a tuple of ${raw.length}`;
  return raw instanceof Map ? "a record" : typeof raw === "object" ? "another value" : `\`${String(raw)}\``;
}

/** Checks a parsed tree against the sort of programs, and numbers its points. It uses no recursion. */
export function load(source: Source, parsed: Parsed, rootSort: Sort, loadLeaf: LoadLeaf): Program {
  const table = emptyTable(parsed.assumptions);
  const { nodes, parents } = table;
  const names = [...parsed.names ?? []];
  const named = new Map(names.map((name) => [name.text, name]));
  const constants = new Set<Integer>();
  /** By the `id` of a sort, its constructors by their names. */
  const constructors: Map<string, Case>[] = [];
  const loading: Loading = {
    name(text) {
      let name = named.get(text);
      if (name === undefined) {
        named.set(text, name = { index: names.length, text });
        names.push(name);
      }
      return name;
    },
    constant: (value) => void constants.add(value),
  };

  function refuse(message: string, point: number): never {
    const span = point < 0 ? { source, start: 0, end: 0 } : new Program(source, table, [], []).spanOf(point);
    throw new InputError("type error", message, span);
  }

  function itemsOf(raw: unknown, sort: Sort, parent: number): readonly unknown[] {
    const fields = sort.declaration?.members.map((field) => field.name);
    const items = raw instanceof Map && raw.size === fields?.length ? fields.map((field) => raw.get(field)) : raw;
    if (Array.isArray(items) && items.length === sort.items.length && !items.includes(undefined)) return items;
    return refuse(`expected ${showSort(sort)} but found ${showRaw(raw)}`, parent);
  }

  function leafOf(raw: unknown, sort: Sort): unknown {
    if (!parsed.isTerm) return loadLeaf(sort, raw, loading);
    const value = loadLeaf(sort, unwrapped(raw), loading);
    return value ?? (raw instanceof Character ? loadLeaf(sort, raw.text.codePointAt(0), loading) : undefined);
  }

  // Each task is five entries: the raw value, its sort, the enclosing point, and where its value goes.
  const tasks: unknown[] = [parsed.root, rootSort, -1, [], 0];
  while (tasks.length > 0) {
    const slot = tasks.pop() as number;
    const holder = tasks.pop() as unknown[] | undefined;
    const parent = tasks.pop() as number;
    const sort = tasks.pop() as Sort;
    let raw = tasks.pop();
    let value: unknown;
    if (sort.kind === "leaf") {
      value = leafOf(raw, sort) ?? refuse(`expected ${showSort(sort)} but found ${showRaw(raw)}`, parent);
    } else if (sort.kind === "tuple") {
      const items = itemsOf(raw, sort, parent), sorts = sort.items;
      value = items.length === 0 ? UNIT : items.slice();
      for (let i = items.length - 1; i >= 0; i--) tasks.push(items[i], sorts[i], parent, value, i);
    } else {
      if (raw instanceof ListTerm || raw instanceof StringTerm) raw = spelledOut(raw, sort) ?? raw;
      if (sort.kind === "function" || !isSyntax(raw)) {
        refuse(`expected ${showSort(sort)} but found ${showRaw(raw)}`, parent);
      }
      const point = nodes.length;
      if (point === MOST_POINTS) {
        const span = { source: raw.source ?? source, start: raw.start, end: raw.start };
        throw new InputError("limit", `the program has more than ${MOST_POINTS} statements and expressions`, span);
      }
      table.sorts.push(sort);
      table.starts.push(raw.start);
      table.ends.push(raw.end);
      parents.push(parent);
      if (raw.source !== undefined && raw.source !== source) table.elsewhere.set(point, raw.source);
      const known = constructors[sort.id] ??= new Map(sort.cases.map((each) => [each.name, each]));
      const { tag, payload } = known.get(raw.tag) ??
        refuse(`${showSort(sort)} has no constructor \`${raw.tag}\``, point);
      nodes.push(value = new Variant(tag, UNIT, point));
      tasks.push(raw.args.length === 1 ? raw.args[0] : raw.args, payload, point, undefined, 0);
    }
    if (holder === undefined) nodes[parent].payload = value;
    else holder[slot] = value;
  }
  for (let point = nodes.length - 1; point > 0; point--) nodes[parents[point]].size += nodes[point].size;
  return new Program(source, table, names, [...constants].sort((a, b) => a < b ? -1 : 1));
}
