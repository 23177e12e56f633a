import type { BaseType } from "../values/base_type.ts";
import type { Language } from "../language/language.ts";
import { load } from "../model/load.ts";
import { emptyTable, Program } from "../model/program.ts";
import { Random } from "../model/random.ts";
import type { Syntax } from "../model/syntax.ts";
import { parseTerm } from "../model/term_parser.ts";
import { type Case, isUnit, showSort, type Sort, sortsWithin } from "../model/sort.ts";

/** Few names, so that what one part of a program sets another reads. */
const NAMES = ["x", "y", "z"].map((text, index) => ({ index, text }));

/** What a generator of an unspecified type is told of the program that is being written. */
const DRAFT = new Program({ file: "program", text: "" }, emptyTable(), NAMES, []);

/** How many members of an enumerated type are read. */
const MOST_MEMBERS = 256;

/** A value of an unspecified type; `undefined` if it can neither generate nor enumerate them. */
export function randomValue(type: BaseType, random: Random, program: Program): unknown {
  if (type.generate) return type.generate(random, program);
  return type.enumerate && random.pick(Iterator.from(type.enumerate(program)).take(MOST_MEMBERS).toArray());
}

/** A text that must stand at a place of its sort, if the term gets one. */
interface Graft {
  readonly sort: Sort;
  text?: string;
}

/** Writes random programs as Skel terms, from the types of a semantics, and reads them back. */
export class Terms {
  readonly #language: Language;
  /** The least depth of a term of each sort that has one. */
  readonly #depths = new Map<Sort, number>();
  readonly #sorts: readonly Sort[];
  /** The values that were written, for the types whose `load` does not read what their `show` writes. */
  readonly #written = new Map<string, unknown>();

  constructor(language: Language, root: Sort) {
    this.#language = language;
    this.#sorts = [...new Set([root, ...sortsWithin(root)])];
    for (let known = -1; known < this.#depths.size;) {
      known = this.#depths.size;
      const found = this.#sorts.filter((sort) => !this.has(sort)).map((sort) => [sort, this.#depthOf(sort)] as const);
      for (const [sort, depth] of found) if (depth < Infinity) this.#depths.set(sort, depth);
    }
  }

  /** Whether a term of the sort can be written. */
  has(sort: Sort): boolean {
    return this.#depths.has(sort);
  }

  /** The types in programs of which no value can be written. */
  get lacking(): string[] {
    return this.#sorts.filter((sort) => !this.has(sort) && ["leaf", "function"].includes(sort.kind)).map(showSort);
  }

  /** A term with at most `depth` levels of constructors more than it needs. */
  write(sort: Sort, random: Random, depth: number, graft?: Graft): string {
    if (sort.kind === "leaf") return this.#type(sort, random);
    if (sort.kind === "tuple") {
      const label = (i: number): string => sort.declaration ? `${sort.declaration.members[i].name} = ` : "";
      const items = sort.items.map(() => "");
      const start = random.below(items.length);
      for (const offset of items.keys()) {
        const i = (start + offset) % items.length;
        items[i] = label(i) + this.#part(sort.items[i], random, depth, graft);
      }
      return `(${items.join(", ")})`;
    }
    const fits = ({ payload }: Case): boolean => this.#least(payload) < this.#least(sort) + depth;
    const { name, payload } = random.pick(sort.cases.filter(fits));
    if (isUnit(payload)) return name;
    const argument = this.#part(payload, random, Math.max(depth - 1, 0), graft);
    return payload.kind === "variant" ? `${name} (${argument})` : `${name} ${argument}`;
  }

  /** One of the shallowest terms of a sort. */
  smallest(sort: Sort): string {
    return this.write(sort, new Random(0), 0);
  }

  /** Reads a term, whatever parser the language has. */
  load(text: string): Program {
    const source = { file: "program", text };
    const { binding } = this.#language;
    return load(
      source,
      { root: parseTerm(source) as Syntax },
      this.#sorts[0],
      (sort, raw, loading) => binding.typeOf(sort).load?.(raw, loading) ?? this.#written.get(`${sort.id} ${raw}`),
    );
  }

  #part(sort: Sort, random: Random, depth: number, graft?: Graft): string {
    if (graft?.text === undefined || graft.sort !== sort) return this.write(sort, random, depth, graft);
    const { text } = graft;
    graft.text = undefined;
    return text;
  }

  #type(sort: Sort, random: Random): string {
    const type = this.#language.binding.typeOf(sort);
    const value = randomValue(type, random, DRAFT);
    const text = type.show(value, DRAFT);
    this.#written.set(`${sort.id} ${text}`, value);
    return /^(0|-?[1-9]\d*|[a-z]\d*|true|false)$/.test(text) ? text : JSON.stringify(text);
  }

  #least(sort: Sort): number {
    return this.#depths.get(sort) ?? Infinity;
  }

  #depthOf(sort: Sort): number {
    if (sort.kind === "tuple") return Math.max(0, ...sort.items.map((item) => this.#least(item)));
    if (sort.kind === "variant") return 1 + Math.min(...sort.cases.map(({ payload }) => this.#least(payload)));
    const type = sort.kind === "leaf" ? this.#language.binding.typeOf(sort) : undefined;
    return type?.generate || type?.enumerate ? 0 : Infinity;
  }
}
