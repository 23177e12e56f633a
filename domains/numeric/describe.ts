import type { Description, Name, Relation } from "../../lib/mod.ts";
import { opposite } from "./bound.ts";
import type { Constraint } from "./domain.ts";
import { variable } from "./expression.ts";
import { compareTexts, showConjunction } from "./formula_text.ts";
import { EVERYTHING, meetIntervals, showInterval } from "./interval.ts";
import { irredundant } from "./irredundant.ts";
import { atMost } from "./relational/linear.ts";
import { type CapableDomain, conjoin, type Conjunction, conjunctionsOf } from "./capabilities.ts";

const UNREACHABLE: Description = { reachable: false, text: "⊥" };

function isBox(cases: readonly (readonly Constraint[])[]): boolean {
  return cases.length === 1 && cases[0].every(({ kind, terms }) => kind !== "congruence" && terms.length === 1);
}

function relationOf({ kind, terms, constant, modulus }: Constraint, nameOf: (variable: number) => string): Relation {
  const coefficients: Record<string, string> = Object.create(null);
  for (const [index, coefficient] of terms) coefficients[nameOf(index)] = String(coefficient);
  const relation = { kind, coefficients, constant: String(constant) };
  return modulus === undefined ? relation : { ...relation, modulus: String(modulus) };
}

/** `box`, the description by bounds alone, with whatever more the cases say. */
function withRelations(box: Description, cases: readonly Conjunction[], names: readonly Name[]): Description {
  const texts = new Map(names.map(({ index, text }) => [index, text]));
  const nameOf = (index: number) => texts.get(index) ?? `#${index}`;
  const shown = new Map<string, Constraint[]>();
  let others: string[] = [];
  for (const conjunction of cases) {
    const constraints = irredundant(conjunction.constraints);
    if (constraints === undefined) continue;
    others = [...new Set(conjunction.formulas.map((formula) => formula.show(nameOf)))].filter((text) => text !== "")
      .sort(compareTexts);
    if (constraints.length === 0 && others.length === 0) return box;
    const linear = constraints.length === 0 ? [] : [showConjunction(constraints, nameOf)];
    shown.set([...linear, ...others].join(" ∧ "), constraints);
  }
  const kept = [...shown.values()], parts = [...shown.keys()];
  if (kept.length === 0) return UNREACHABLE;
  if (isBox(kept)) {
    return others.length === 0
      ? box
      : { ...box, text: kept[0].length === 0 ? parts[0] : [box.text, ...others].join(", ") };
  }
  return {
    ...box,
    text: parts.length === 1 ? parts[0] : parts.map((part) => `(${part})`).join(" ∨ "),
    relations: kept.map((constraints) => constraints.map((constraint) => relationOf(constraint, nameOf))),
  };
}

/**
 * What the state says of the given variables, sorted by name. A name's `index` is its variable; hidden names are left
 * out, and the others have distinct texts.
 */
export function describeState<S>(
  domain: CapableDomain<S>,
  state: S | undefined,
  variables: readonly Name[],
): Description {
  if (state === undefined) return UNREACHABLE;
  const names = variables.filter(({ hidden }) => !hidden).sort((a, b) => compareTexts(a.text, b.text));
  const bounds: Record<string, readonly [string, string]> = Object.create(null);
  const parts: string[] = [], typed: Constraint[] = [];
  for (const { index, text, range: allowed = EVERYTHING } of names) {
    const known = domain.bounds(state, variable(index));
    if (known === undefined) return UNREACHABLE;
    // A widening knows nothing of types, so it may have gone past the end of one.
    const range = meetIntervals(known, allowed) ?? known;
    if (range !== known) {
      typed.push(...atMost([[index, 1]], range.high), ...atMost([[index, -1]], opposite(range.low)));
    }
    bounds[text] = [
      range.low === -Infinity ? "-oo" : `${range.low}`,
      range.high === Infinity ? "+oo" : `${range.high}`,
    ];
    parts.push(`${text} ∈ ${showInterval(range)}`);
  }
  const box = { reachable: true, text: parts.join(", ") || "⊤", bounds };
  if (domain.knowsOnlyBounds) return box;
  const cases = conjunctionsOf(domain, domain.keep(state, names.map(({ index }) => index)));
  const isPlain = isBox(cases.map(({ constraints }) => constraints)) && cases[0].formulas.length === 0;
  return isPlain ? box : withRelations(box, conjoin(cases, [{ constraints: typed, formulas: [] }]), names);
}
