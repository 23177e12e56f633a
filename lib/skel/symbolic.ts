/** The terms of an inference rule: values with metavariables, which a `match` fills in. */
import type { Pattern, Type } from "./core.ts";

/** A value that a rule leaves open. */
interface Metavariable {
  /** Tells it from other terms. */
  readonly kind: "metavariable";
  /** The first variable that was bound to it. */
  name?: string;
  /** What a pattern has shown it to be. */
  value?: Symbolic;
}

/** Text with terms in it. */
export type Phrase = readonly (string | Symbolic)[];

/** A term of a rule. An `opaque` one, such as `r.f` or a `λ`, is shown but never taken apart. */
export type Symbolic =
  | Metavariable
  | { readonly kind: "construct"; readonly type: Type; readonly index: number; readonly payload: Symbolic }
  | { readonly kind: "tuple"; readonly type: Type; readonly items: readonly Symbolic[] }
  | { readonly kind: "opaque"; readonly phrase: Phrase };

/** How many nodes one phrase shows; `…` stands for the rest. */
const LONGEST_PHRASE = 200;

/** A new metavariable. */
export function metavariable(name?: string): Metavariable {
  return { kind: "metavariable", name };
}

/** A term, or what it has been shown to be. */
export function resolve(term: Symbolic): Symbolic {
  while (term.kind === "metavariable" && term.value !== undefined) term = term.value;
  return term;
}

/** The name of a constructor or a field of `type`; none for a tuple. */
export function memberName(type: Type, index: number): string | undefined {
  return type.kind === "named" ? type.declaration.members[index].name : undefined;
}

/** Whether the values of a term match a pattern. */
export function matches(given: Symbolic, pattern: Pattern): "always" | "sometimes" | "never" {
  if (pattern.kind === "wildcard" || pattern.kind === "variable") return "always";
  const term = resolve(given);
  if (pattern.kind === "or") {
    const sides = [matches(term, pattern.left), matches(term, pattern.right)];
    return sides.includes("always") ? "always" : sides.includes("sometimes") ? "sometimes" : "never";
  }
  if (pattern.kind === "construct") {
    if (term.kind !== "construct") return "sometimes";
    return term.index === pattern.index ? matches(term.payload, pattern.payload) : "never";
  }
  const items = pattern.items.map((item, index) => matches(term.kind === "tuple" ? term.items[index] : term, item));
  return items.includes("never") ? "never" : items.includes("sometimes") ? "sometimes" : "always";
}

/** The parts of a term that stands as an argument, bracketed if it must be. */
export function argument(given: Symbolic): Phrase {
  const term = resolve(given);
  const isLambda = term.kind === "opaque" && term.phrase[0] === "λ ";
  return isLambda || term.kind === "construct" && !isUnit(term.payload) ? ["(", term, ")"] : [term];
}

function isUnit(given: Symbolic): boolean {
  const term = resolve(given);
  return term.kind === "tuple" && term.items.length === 0;
}

/** The parts of a term other than a metavariable. */
function spell(term: Exclude<Symbolic, Metavariable>): Phrase {
  if (term.kind === "opaque") return term.phrase;
  if (term.kind === "construct") {
    const name = memberName(term.type, term.index) ?? "";
    return isUnit(term.payload) ? [name] : [name, " ", ...argument(term.payload)];
  }
  const items = term.items.flatMap((item, index) => {
    const field = memberName(term.type, index);
    return [index === 0 ? "" : ", ", field === undefined ? "" : `${field} = `, item];
  });
  return ["(", ...items, ")"];
}

function flatten(phrase: Phrase): (string | Metavariable)[] {
  const parts: (string | Metavariable)[] = [];
  let room = LONGEST_PHRASE;
  const add = (part: string | Symbolic): void => {
    const term = typeof part === "string" ? part : resolve(part);
    if (typeof term === "string" || term.kind === "metavariable") parts.push(term);
    else if (room-- > 0) spell(term).forEach(add);
    else parts.push("…");
  };
  phrase.forEach(add);
  return parts;
}

/** The lines of one rule. Each metavariable gets a name of its own, or `_` if it has none and occurs once. */
export function showPhrases(phrases: readonly Phrase[]): string[] {
  const lines = phrases.map(flatten);
  const uses = new Map<Metavariable, number>();
  for (const part of lines.flat()) if (typeof part !== "string") uses.set(part, (uses.get(part) ?? 0) + 1);
  const written = new Set([...uses.keys()].map(({ name }) => name));
  const copies = new Map<string, number>();
  const names = new Map<Metavariable, string>();
  for (const [each, count] of uses) {
    const stem = each.name ?? "r";
    let name = "_";
    if (each.name !== undefined || count > 1) {
      let copy = copies.get(stem) ?? 0;
      do {
        name = copy < 3 ? stem + "'".repeat(copy) : `${stem}_${copy}`;
        copy++;
      } while (name !== each.name && written.has(name));
      written.add(name);
      copies.set(stem, copy);
    }
    names.set(each, name);
  }
  return lines.map((parts) => parts.map((part) => typeof part === "string" ? part : names.get(part)).join(""));
}
