/** Lists in brackets and quoted strings, in a program that is a term. What each means depends on the type expected. */
import { buildList, listShape } from "./list_shape.ts";
import { isPlainTuple, type Sort } from "./sort.ts";
import { type Syntax, syntax } from "./syntax.ts";

/** `[a; b]`. */
export class ListTerm {
  readonly members: readonly unknown[];
  /** The first offset of each member. */
  readonly starts: readonly number[];
  readonly start: number;
  readonly end: number;

  constructor(members: readonly unknown[], starts: readonly number[], start: number, end: number) {
    this.members = members;
    this.starts = starts;
    this.start = start;
    this.end = end;
  }
}

/** `"ab"`. A bare name is never a list, so that one written by mistake for a list is an error. */
export class StringTerm {
  readonly text: string;
  readonly start: number;
  readonly end: number;

  constructor(text: string, start: number, end: number) {
    this.text = text;
    this.start = start;
    this.end = end;
  }
}

/** A member of a string. An unspecified type may take it as a string of one, or else as its code point. */
export class Character {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

function charactersOf({ text, start, end }: StringTerm): ListTerm {
  const members = [...text].map((character) => new Character(character));
  return new ListTerm(members, members.map(() => start), start, end);
}

/** The constructors that a list or a string stands for in `sort`; `undefined` if that is no list. */
export function spelledOut(term: ListTerm | StringTerm, sort: Sort): Syntax | undefined {
  const payloads = sort.cases.map(({ payload }) => isPlainTuple(payload) ? payload.items : undefined);
  const shape = sort.kind === "variant" ? listShape(payloads, (part) => part === sort) : undefined;
  if (shape === undefined) return undefined;
  const { members, starts, start, end } = term instanceof ListTerm ? term : charactersOf(term);
  const isSpread = payloads[shape.link]!.length > 2;
  const empty = syntax(sort.cases[shape.empty].name, [], members.length === 0 ? start : end - 1, end);
  return buildList(shape, members, empty, (list, member, i) => {
    const parts = isSpread && Array.isArray(member) ? member : [member];
    const from = i === 0 || shape.rest === 0 ? start : starts[i];
    return syntax(sort.cases[shape.link].name, parts.toSpliced(shape.rest, 0, list), from, end);
  });
}

function isWrapped(raw: unknown): raw is ListTerm | StringTerm | Character {
  return raw instanceof ListTerm || raw instanceof StringTerm || raw instanceof Character;
}

/** A part of a term as an unspecified type is given it: each string is plain, and each list an array. It changes `raw`. */
export function unwrapped(raw: unknown): unknown {
  if (typeof raw !== "object") return raw;
  const top: unknown[] = [raw];
  const pending: (unknown[] | Map<unknown, unknown>)[] = [top];
  for (const holder of pending) {
    for (const [key, given] of holder.entries()) {
      const part = !isWrapped(given) ? given : given instanceof ListTerm ? given.members : given.text;
      if (holder instanceof Map) holder.set(key, part);
      else holder[key as number] = part;
      const inner = (part as Partial<Syntax> | undefined)?.args ?? part;
      if (Array.isArray(inner) || inner instanceof Map) pending.push(inner);
    }
  }
  return top[0];
}
