import { asTyped, InputError } from "../../lib/mod.ts";
import { bitEqualities } from "./bit_equalities.ts";
import { disjunction } from "./disjunction.ts";
import type { DomainHooks, NumericDomain } from "./domain.ts";
import { bitsDomain } from "./known_bits.ts";
import { modes } from "./modes/mod.ts";
import { congruenceDomain, constantDomain, intervalDomain, signDomain } from "./nonrelational.ts";
import { polynomials } from "./polynomial/mod.ts";
import { productOf } from "./product.ts";
import { affineEqualities, octagons, polyhedra, zones } from "./relational/mod.ts";
import { setDomain } from "./small_set.ts";

/** A domain or a combinator, as `--help` lists it. */
export interface DomainEntry {
  /** As `--domain` spells it. */
  readonly name: string;
  /** What it expresses. */
  readonly summary: string;
  /** The paper that it comes from. */
  readonly citation: string;
}

interface BaseDomain extends DomainEntry {
  readonly aliases: readonly string[];
  /** What a number in brackets after the name stands for, if it takes one. */
  readonly takes?: string;
  readonly make: (hooks?: DomainHooks, count?: number) => NumericDomain;
}

const BASE_DOMAINS: readonly BaseDomain[] = [
  { name: "constant", summary: "x = c", citation: "Kildall, 1973", aliases: ["const"], make: constantDomain },
  {
    name: "sign",
    summary: "x < 0, x ≤ 0, x = 0, x ≥ 0 or x > 0",
    citation: "Cousot and Cousot, 1977",
    aliases: [],
    make: signDomain,
  },
  { name: "congruence", summary: "x ≡ r (mod m)", citation: "Granger, 1989", aliases: [], make: congruenceDomain },
  {
    name: "interval",
    summary: "a ≤ x ≤ b",
    citation: "Cousot and Cousot, 1976",
    aliases: ["box", "boxes", "default"],
    make: intervalDomain,
  },
  {
    name: "set",
    summary: "x ∈ {1, 5, 9}, or x ≠ 0: a union of at most N intervals, as set(N); N is 8 if left out",
    citation: "Cousot and Cousot, 1979",
    aliases: [],
    takes: "a number of intervals",
    make: (_, count) => setDomain(count),
  },
  {
    name: "bits",
    summary: "bounds, and x & mask = c",
    citation: "Miné, 2012",
    aliases: ["bit", "known-bits"],
    make: bitsDomain,
  },
  {
    name: "bit-equalities",
    summary: "a bit of x is a constant, a bit of y, or its opposite",
    citation: "Kildall, 1973",
    aliases: [],
    make: bitEqualities,
  },
  { name: "zone", summary: "bounds, and x - y ≤ c", citation: "Miné, 2001", aliases: ["dbm"], make: zones },
  { name: "octagon", summary: "bounds, and ±x ± y ≤ c", citation: "Miné, 2006", aliases: ["oct"], make: octagons },
  {
    name: "affine",
    summary: "linear equalities",
    citation: "Karr, 1976",
    aliases: ["karr", "equality", "equalities", "affine-equalities"],
    make: affineEqualities,
  },
  {
    name: "polyhedra",
    summary: "linear inequalities",
    citation: "Cousot and Halbwachs, 1978",
    aliases: ["polyhedron", "poly"],
    make: (hooks) => polyhedra(hooks),
  },
  {
    name: "polynomial",
    summary: "polynomial equalities of degree at most N, as polynomial(N); N is 2 if left out",
    citation: "Rodríguez-Carbonell and Kapur, 2007",
    aliases: [],
    takes: "a degree",
    make: (hooks, degree) => polynomials(degree, hooks),
  },
];

/** Every domain, then the combinators. */
export const DOMAINS: readonly DomainEntry[] = [
  ...BASE_DOMAINS.map(({ name, summary, citation }) => ({ name, summary, citation })),
  { name: "A*B", summary: "what A and B say, each tightened by the other", citation: "Cousot and Cousot, 1979" },
  {
    name: "disjunction(A, N)",
    summary: "a union of at most N states of A; N is 4 if left out",
    citation: "Bagnara, Hill and Zaffanella, 2006",
  },
  {
    name: "modes(A, N, x, y)",
    summary: "a state of A for each value of x and y, or of the modes that it finds; at most N (256) in a group",
    citation: "Bourdoncle, 1992",
  },
];

/** Each word or bracket can multiply the cost of the domain, so no useful text comes near this many. */
const MOST_TOKENS = 64;

const PRODUCT_SIGNS = ["*", "+"];

/** Domains of one's own, by their names in lower case. */
export type OwnDomains = ReadonlyMap<string, (hooks?: DomainHooks) => NumericDomain>;

/** Reads the text of one domain by recursive descent. */
class DomainReader {
  readonly #text: string;
  readonly #hooks?: DomainHooks;
  readonly #own: OwnDomains;
  readonly #tokens: string[];

  constructor(text: string, hooks: DomainHooks | undefined, own: OwnDomains) {
    this.#text = text;
    this.#hooks = hooks;
    this.#own = own;
    this.#tokens = asTyped(text).replace(/^['"](.*)['"]$/, "$1").match(/[\w.-]+|\S/gu) ?? [];
  }

  read(): NumericDomain {
    if (this.#tokens.length > MOST_TOKENS) throw this.#error(`it has more than ${MOST_TOKENS} words and signs`);
    const domain = this.#product(PRODUCT_SIGNS);
    if (this.#tokens.length > 0) throw this.#expected("`*` or the end");
    return domain;
  }

  #product(separators: readonly string[]): NumericDomain {
    const factors = [this.#factor()];
    while (separators.some((sign) => this.#accept(sign))) factors.push(this.#factor());
    return factors.length === 1 ? factors[0] : productOf(factors, this.#hooks ?? {});
  }

  #factor(): NumericDomain {
    if (this.#accept("(")) return this.#closed(this.#product(PRODUCT_SIGNS));
    if (this.#acceptWord("product")) {
      this.#require("(");
      return this.#closed(this.#product([...PRODUCT_SIGNS, ","]));
    }
    if (this.#acceptWord("disjunction") || this.#acceptWord("powerset")) {
      this.#require("(");
      const inner = this.#product(PRODUCT_SIGNS);
      return this.#closed(
        disjunction(inner, this.#accept(",") ? this.#count("a number of members") : undefined, this.#hooks),
      );
    }
    if (this.#acceptWord("mode")) return this.#modes();
    const own = [...this.#own].find(([name]) => this.#accept(name));
    if (own !== undefined) return own[1](this.#hooks);
    const base = BASE_DOMAINS.find(({ name, aliases }) => [name, ...aliases].some((word) => this.#acceptWord(word)));
    if (base === undefined) throw this.#expected("a domain");
    if (base.takes === undefined || !this.#accept("(")) return base.make(this.#hooks);
    return this.#closed(base.make(this.#hooks, this.#count(base.takes)));
  }

  #modes(): NumericDomain {
    this.#require("(");
    const inner = this.#product(PRODUCT_SIGNS), names: string[] = [];
    let bound: number | undefined;
    while (this.#accept(",")) {
      if (/^[a-zA-Z_][\w.-]*$/.test(this.#tokens[0] ?? "")) names.push(this.#tokens.shift()!);
      else if (bound === undefined) bound = this.#count("a number of members, or a variable's name");
      else throw this.#expected("a variable's name");
    }
    return this.#closed(modes(inner, { bound, names }, this.#hooks));
  }

  #count(what: string): number {
    if (!/^\d+$/.test(this.#tokens[0] ?? "")) throw this.#expected(what);
    return Number(this.#tokens.shift());
  }

  #closed(domain: NumericDomain): NumericDomain {
    this.#require(")");
    return domain;
  }

  #accept(token: string): boolean {
    return this.#tokens[0]?.toLowerCase() === token && this.#tokens.shift() !== undefined;
  }

  #acceptWord(word: string): boolean {
    return this.#accept(word) || this.#accept(`${word}s`);
  }

  #require(token: string): void {
    if (!this.#accept(token)) throw this.#expected(`\`${token}\``);
  }

  #expected(what: string): InputError {
    const found = this.#tokens.length === 0 ? "the end" : quoted(this.#tokens[0]);
    return this.#error(`expected ${what} but found ${found}`);
  }

  #error(cause: string): InputError {
    const names = [...DOMAINS.map(({ name }) => name), ...this.#own.keys()].join(", ");
    return new InputError("usage", `cannot read the domain ${quoted(this.#text)}: ${cause}. The domains are ${names}`);
  }
}

function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

/**
 * The domain that a text such as `octagon*congruence` or `disjunction(polyhedra, 8)` names. Its `name` reads back as
 * the same domain. The text may also name the domains of `own`.
 *
 * @throws {InputError} If the text names none.
 */
export function parseDomain(text: string, hooks?: DomainHooks, own: OwnDomains = new Map()): NumericDomain {
  return new DomainReader(text, hooks, own).read();
}
