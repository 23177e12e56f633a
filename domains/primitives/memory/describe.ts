/** Memories and pointers as text, in the program's own names: `a[0..i-1] = 0`, `p → &buf + [0, 36]`. */
import { AbstractInteger, exact, type Integer } from "../../../lib/mod.ts";
import { EMPTY, forEach } from "../../../lib/values/vector.ts";
import { type Interval, isWithin, meetIntervals, showInterval } from "../../numeric/interval.ts";
import { type Format, showRank, showRanks } from "../ranks.ts";
import { type Block, type Facts, keyOf, lanesIn, mapBlock } from "./blocks.ts";
import { type Bytes, type Memory, Pointer, read } from "./bytes.ts";
import { type Content, either, isContentWithin, JOIN } from "./contents.ts";
import { difference, fixed, plus } from "./integers.ts";
import { type Lane, lanesOf, type Origin, type Scalar, sizeOf } from "./layout.ts";
import { blocksAt } from "./lookup.ts";
import { type AbstractMemory, mergeBlocks } from "./order.ts";
import { type AbstractPointer, narrowed } from "./pointers.ts";
import { cellAt } from "./reads.ts";
import type { Link } from "./relations.ts";
import { limitsOf } from "./scalars.ts";
import { pruned, type Segments, startOf } from "./segments.ts";
import { ANYWHERE, DANGLING, NULL, OLDER } from "./targets.ts";

/** A concrete array shows this many members, and an abstract one up to this many cells. */
const SHOWN = 16;

function withOffset(base: string, offset: Integer): string {
  return offset === 0 ? base : offset < 0 ? `${base} - ${exact.subtract(0, offset)}` : `${base} + ${offset}`;
}

/** As `&buf + 4`. */
export function showPointer({ origin, key, offset }: Pointer): string {
  return origin === undefined && key < 0 ? "uninitialised" : withOffset(origin ? `&${origin.name}` : "NULL", offset);
}

function showObject(memory: Memory, object: Bytes): string[] {
  const { name, layout } = object.origin, { fields, lanes } = lanesOf(layout);
  const show = (offset: number, scalar: Scalar): string => {
    const value = offset + sizeOf(scalar) > object.size ? undefined : read(memory, object, offset, scalar);
    if (value instanceof Pointer) return showPointer(value);
    return value === undefined ? "?" : scalar.kind === "float" ? showRank(value, scalar.bits as Format) : `${value}`;
  };
  return [
    ...fields.map(({ first, scalar, path }) => `${name}${path("0")} = ${show(first, scalar)}`),
    ...lanes.map(({ first, stride, count, scalar, path }) => {
      const length = Math.max(0, Math.min(count, Math.ceil((object.size - first) / stride)));
      const members = Array.from({ length: Math.min(length, SHOWN) }, (_, i) => show(first + i * stride, scalar));
      return `${name}${path("").replace(/(\[\])+$/, "")} = {${members.join(", ")}${
        length > SHOWN ? `, … ${length} in all` : ""
      }}`;
    }),
  ];
}

function isShown({ hidden, isReadOnly }: Origin): boolean {
  return !hidden && !isReadOnly;
}

/** As `s.len = 2, a = {1, 2, ?}`. */
export function showMemory(memory: Memory): string {
  const texts: string[] = [];
  forEach(
    memory.objects,
    (object: Bytes) => isShown(object.origin) && texts.length < 4 * SHOWN && texts.push(...showObject(memory, object)),
  );
  return texts.join(", ");
}

/** As `&buf + [0, 36]`, or `{NULL, &a, &b}`. */
export function pointerText(pointer: AbstractPointer): string {
  const { targets, position } = narrowed(pointer);
  if (targets.includes(ANYWHERE)) return targets.includes(NULL) ? "⊤" : "any object";
  const texts = targets.map((target) => {
    if (target.origin === undefined) {
      return target === NULL ? "NULL" : target === DANGLING ? "dangling" : "uninitialised";
    }
    const base = `&${target.origin.name}`, offset = fixed(position!.offset);
    return offset === undefined ? `${base} + ${showInterval(position!.offset.bounds)}` : withOffset(base, offset);
  });
  return new Set(texts).size === 1 ? texts[0] : `{${[...new Set(texts)].join(", ")}}`;
}

/** What is said of a place, such as `= 0`, `∈ [0, 9]` or `→ NULL`; `undefined` if it may hold anything. */
function predicate(content: Content, scalar: Scalar): string | undefined {
  if (!(content instanceof AbstractInteger)) {
    return pointerText(content) === "⊤" ? undefined : `→ ${pointerText(content)}`;
  }
  const limits = limitsOf(scalar), range: Interval = meetIntervals(content.bounds, limits) ?? content.bounds;
  if (isWithin(limits, range)) return undefined;
  if (scalar.kind === "float") return showRanks(range, scalar.bits as Format);
  return range.low === range.high
    ? `= ${range.low}`
    : `∈ ${showInterval(content.bounds.high === Infinity && scalar.kind === "signed" ? content.bounds : range)}`;
}

/** What a description of a memory may use, and leave to its caller. */
export interface Wording {
  /** The integers that the program can name, for the bounds of segments. */
  readonly variables: readonly (readonly [name: string, value: AbstractInteger])[];
  /** The pointers that are described beside it. What they point to is described too. */
  readonly pointers: readonly (readonly [name: string, value: AbstractPointer])[];
  /** Whether an object is asked for. */
  wants(name: string): boolean;
  /** Takes an integer field, which the caller describes along with its variables. */
  add(name: string, value: AbstractInteger, limits: Interval): void;
}

/** The text of a bound, in terms of a variable if it follows one. */
function boundText(bound: AbstractInteger, variables: Wording["variables"]): string {
  const value = fixed(bound);
  for (const [name, integer] of value === undefined ? variables : []) {
    const { low, high } = difference(bound, integer);
    if (low === high) return withOffset(name, low).replaceAll(" ", "");
  }
  return `${value ?? "?"}`;
}

/** The segments, with those on both sides of a bound that has no name merged. */
function nameable(segments: Segments, variables: Wording["variables"]): Segments {
  const at = segments.slice(0, -1).findIndex(({ end }) => boundText(end, variables) === "?");
  if (at < 0) return segments;
  const [{ content }, next] = segments.slice(at);
  return nameable(segments.toSpliced(at, 2, { ...next, content: either(content, next.content) }), variables);
}

function describeLane(facts: Facts, name: string, lane: Lane, at: number, variables: Wording["variables"]): string[] {
  const { first, stride, scalar, path } = lane,
    segments = nameable(pruned(facts.lanes[at]), variables),
    length = segments.at(-1)!.end.bounds.high;
  const runs: { from: string; to: string; said: string | undefined }[] = [];
  const add = (from: string, to: string, said: string | undefined): void => {
    if (runs.length > 0 && runs.at(-1)!.said === said) runs.at(-1)!.to = to;
    else runs.push({ from, to, said });
  };
  for (const [i, { end, content }] of segments.entries()) {
    const start = startOf(segments, i), [from, to] = [fixed(start), fixed(end)];
    if (length > SHOWN || from === undefined || to === undefined) {
      add(boundText(start, variables), boundText(plus(end, -1), variables), predicate(content, scalar));
      continue;
    }
    for (let index = Number(from); index < to; index++) {
      const cell = cellAt(facts, first + index * stride, scalar);
      add(`${index}`, `${index}`, predicate(cell && !isContentWithin(content, cell) ? cell : content, scalar));
    }
  }
  return runs.flatMap(({ from, to, said }) => {
    const index = to === "?" && runs.length === 1 ? "…" : from === to && to !== "?" ? from : `${from}..${to}`;
    return said === undefined ? [] : [`${name}${path(index)} ${said}`];
  });
}

/** As `c[k] = a[k] - b[k+1] for k in 0..i-1`, or `a[0..i-1] ≤ max`. */
function describeLink(
  { target, lane, start, end, terms, slope, constant, bound }: Link,
  variables: Wording["variables"],
): string[] {
  const last = boundText(plus(end, -1), variables);
  if (last === "?" || end.bounds.high <= exact.add(start, 1)) return [];
  if (bound !== undefined) {
    const limit = boundText(bound.limit, variables), members = target.origin!.name + lane.path(`${start}..${last}`);
    return limit === "?" || lane.scalar.kind === "float"
      ? []
      : [`${members} ${bound.comparison.replace("<=", "≤").replace(">=", "≥")} ${limit}`];
  }
  const parts: [Integer, string][] = terms.map((term) => [
    term.factor,
    term.target.origin!.name + term.lane.path(withOffset("k", term.shift).replaceAll(" ", "")),
  ]);
  const sum = [...parts, ...slope === 0 ? [] : [[slope, "k"]]]
    .map(([factor, text]) => factor === 1 ? text : factor === -1 ? `-${text}` : `${factor}·${text}`)
    .join(" + ").replaceAll("+ -", "- ");
  return [`${target.origin!.name}${lane.path("k")} = ${withOffset(sum, constant)} for k in ${start}..${last}`];
}

/** The facts of a block, under a name. With `add`, its integer fields go there instead. */
function describeBlock(
  { target, facts, mayBeDead }: Block,
  name: string,
  variables: Wording["variables"],
  add?: Wording["add"],
): string[] {
  const texts = mayBeDead ? [`${name} ${facts ? "may be" : "is"} freed`] : [];
  if (facts === undefined) return texts;
  // Through a pointer, `*p` has the members `p->x` and `p[0]`.
  const base = name.replace(/^\*/, ""), seen = new Set<number>();
  for (const { first, scalar, path } of lanesOf(target.origin!.layout).fields) {
    const content = cellAt(facts, first, scalar), member = path("0");
    if (content === undefined || seen.has(keyOf(first, scalar))) continue;
    seen.add(keyOf(first, scalar));
    const place = member === "" ? name : base + (base === name ? member : member.replace(/^\./, "->"));
    const said = predicate(content, scalar);
    if (add && content instanceof AbstractInteger && scalar.kind !== "float") add(place, content, limitsOf(scalar));
    else if (said !== undefined) texts.push(`${place} ${said}`);
  }
  for (const [at, lane] of lanesIn(target).entries()) {
    const path = (index: string): string => base === name ? lane.path(index) : lane.path(index).replace(/^\./, "->");
    texts.push(...describeLane(facts, base, { ...lane, path }, at, variables));
  }
  return texts;
}

/** What holds of the objects of several blocks of one origin. */
function together(blocks: readonly Block[]): Block {
  const detached = (block: Block): Block => mapBlock(block, (integer) => integer.detached())!;
  return blocks.length === 1 ? blocks[0] : blocks.map(detached).reduce((a, b) => mergeBlocks(a, b, JOIN));
}

/** The integer fields that have a symbol, by name. A bound may follow one, as it does a stack's top. */
function fieldsOf({ blocks = EMPTY }: AbstractMemory): [string, AbstractInteger][] {
  const found: [string, AbstractInteger][] = [];
  forEach(blocks, ({ target: { origin }, facts }: Block) => {
    for (
      const { first, scalar, path } of facts && origin!.storage !== "allocated" && isShown(origin!)
        ? lanesOf(origin!.layout).fields
        : []
    ) {
      const content = scalar.kind === "float" ? undefined : cellAt(facts!, first, scalar);
      if (content instanceof AbstractInteger && content.view !== undefined) {
        found.push([origin!.name + path("0"), content]);
      }
    }
  });
  return found;
}

/** The facts of each object that reports show, but for the integer fields that `given.add` takes. */
export function describeMemory(memory: AbstractMemory, given?: Wording): string[] {
  const { pointers = [] } = given ?? {},
    texts: string[] = [],
    variables = [...given?.variables ?? [], ...fieldsOf(memory)];
  const pointed = new Set<Origin | undefined>();
  for (const [name, value] of pointers) {
    const pointer = narrowed(value), blocks = pointer.targets.flatMap((target) => blocksAt(memory, pointer, target));
    const origins = new Set(blocks.map(({ target }) => target.origin!)), [origin] = origins;
    const isNamedByIt = origins.size === 1 && origin.storage === "allocated" && fixed(pointer.position!.offset) === 0;
    if (isNamedByIt && !given!.wants(origin.name)) {
      texts.push(...describeBlock(together(blocks), `*${name}`, variables));
    } else for (const each of origins) pointed.add(each);
  }
  const isWanted = (origin: Origin): boolean =>
    isShown(origin) && (pointed.has(origin) || given?.wants(origin.name) !== false);
  const wanted: Block[] = [];
  forEach(memory.blocks ?? EMPTY, (block: Block) => isWanted(block.target.origin!) && wanted.push(block));
  for (const origin of new Set(wanted.map(({ target }) => target.origin!))) {
    const blocks = wanted.filter(({ target }) => target.origin === origin);
    const isOne = blocks.length === 1 && origin.storage !== "allocated" && blocks[0].target.slot !== OLDER;
    texts.push(...describeBlock(together(blocks), origin.name, variables, isOne ? given?.add : undefined));
  }
  const links = memory.relations.links.filter(({ target }) => isWanted(target.origin!));
  return [...texts, ...links.flatMap((link) => describeLink(link, variables))];
}
