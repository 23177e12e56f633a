/** Which widenings gave up which bounds, and whether the iteration won them back. */
import type { Assertion, Description, Place, Relation, TraceStep } from "../model/analysis.ts";
import type { Name } from "../model/name.ts";
import { LinearSystem, relationsAround } from "./linear_system.ts";
import type { Variables } from "./variables.ts";
import { headOf, Visits } from "./visits.ts";

/** A fact that held of a join, but not of the widening that took its place. */
interface Loss extends Partial<Place> {
  /** The position of the step in the trace. */
  readonly step: number;
  readonly variables: readonly string[];
  /** Such as `i ≤ 1`. */
  readonly fact: string;
  /** The bound on that side when the head became stable, if there was one. */
  readonly settled?: string;
}

/** The losses that concern an assertion. */
interface Blame {
  /** The likeliest causes first. */
  readonly losses: readonly Loss[];
  /** How many more there are. */
  readonly more: number;
}

/** A loss that is still being followed. */
interface Suspect extends Loss {
  readonly part: TraceStep["part"];
  /** For the bound of one variable: 0 if it is the lower, 1 if the upper. */
  readonly side?: 0 | 1;
  /** For a relation, which may yet follow from others: whether it is really lost. */
  readonly isLost?: () => boolean;
  settled?: string;
}

/** One visit of a head that has not become stable yet. */
interface Visit {
  readonly latest: Partial<Record<TraceStep["part"], Description>>;
  /** The last loss of each bound. */
  readonly suspects: Map<string, Suspect>;
}

const MOST_BLAMED = 6;

function showBound(variable: string, side: 0 | 1, bound: string | undefined): string | undefined {
  return bound === undefined || bound.endsWith("oo") ? undefined : `${variable} ${"≥≤"[side]} ${bound}`;
}

function showForm({ coefficients }: Relation, sign: bigint): string {
  const terms = Object.entries(coefficients).map(([name, each]) => ({ name, weight: sign * BigInt(each) }));
  terms.sort((a, b) => Number(b.weight > 0n) - Number(a.weight > 0n));
  return terms.map(({ name, weight }) => {
    const size = weight < 0n ? -weight : weight;
    return `${weight < 0n ? "-" : "+"} ${size === 1n ? "" : `${size}·`}${name}`;
  }).join(" ").replace(/^\+ /, "");
}

function showRelation(relation: Relation): string {
  const sign = Object.values(relation.coefficients)[0].startsWith("-") ? -1n : 1n;
  const comparator = relation.kind === "equality" ? "=" : sign > 0n ? "≥" : "≤";
  return `${showForm(relation, sign)} ${comparator} ${-sign * BigInt(relation.constant)}`;
}

/** The sides on which `value` bounds a variable less tightly than `joined`, which it contains. */
export function loosenedSides(variable: string, joined: Description, value: Description): (0 | 1)[] {
  const [before, after] = [joined.bounds?.[variable], value.bounds?.[variable]];
  return ([0, 1] as const).filter((side) => before?.[side].endsWith("oo") === false && before[side] !== after?.[side]);
}

/** A description as a disjunction of conjunctions of relations. */
export function casesOf({ reachable, relations, bounds = {} }: Description): readonly (readonly Relation[])[] {
  if (!reachable || relations !== undefined) return relations ?? [];
  return [
    Object.entries(bounds).flatMap(([name, ends]) =>
      [1n, -1n].flatMap((sign, side): Relation[] =>
        ends[side].endsWith("oo")
          ? []
          : [{ kind: "inequality", coefficients: { [name]: `${sign}` }, constant: `${-sign * BigInt(ends[side])}` }]
      )
    ),
  ];
}

/** Gathers losses from the steps of an analysis, in their order. It keeps the last loss of each bound at each head. */
export class Losses {
  readonly #visits = new Visits<Visit>(() => ({ latest: {}, suspects: new Map() }));
  readonly #byVariable = new Map<Name, Map<string, Suspect>>();
  readonly #variables: Variables;
  #steps = 0;

  constructor(variables: Variables) {
    this.#variables = variables;
  }

  add(step: TraceStep): void {
    const visit = this.#visits.of(step);
    visit.latest[step.part] = step.value;
    for (const [bound, suspect] of this.#suspectsOf(step)) {
      const key = `${headOf(step)} ${step.part} ${bound}`;
      visit.suspects.set(key, suspect);
      for (const variable of suspect.variables.flatMap((text) => this.#variables.meantAt(step.point, text))) {
        this.#byVariable.set(variable, (this.#byVariable.get(variable) ?? new Map()).set(key, suspect));
      }
    }
    this.#steps++;
    if (step.kind !== "stable") return;
    for (const suspect of visit.suspects.values()) {
      const { side, part, variables: [name] } = suspect;
      if (side !== undefined) suspect.settled = showBound(name, side, visit.latest[part]?.bounds?.[name]?.[side]);
    }
  }

  /** The losses on an assertion's variables: the nearest head above it first, and at a head, what was not won back. */
  blame(assertion: Assertion): Blame {
    const [{ line, file }, variables] = [assertion, this.#variables.of(assertion)];
    const distance = (loss: Loss): number =>
      loss.line === undefined || loss.file !== file ? 2e9 : loss.line <= line ? line - loss.line : 1e9 + loss.line;
    const suspects = [...new Set(variables.flatMap((name) => [...this.#byVariable.get(name)?.values() ?? []]))]
      .filter(({ isLost }) => isLost?.() ?? true)
      .sort((a, b) => distance(a) - distance(b) || Number(a.settled !== undefined) - Number(b.settled !== undefined));
    return { losses: suspects.slice(0, MOST_BLAMED), more: Math.max(0, suspects.length - MOST_BLAMED) };
  }

  *#suspectsOf({ joined, value, part, line, column, file }: TraceStep): Generator<[string, Suspect]> {
    if (joined === undefined) return;
    const origin = { step: this.#steps, part, line, column, file };
    for (const [name, ends] of Object.entries(joined.bounds ?? {})) {
      for (const side of loosenedSides(name, joined, value)) {
        yield [`${side} ${name}`, { ...origin, variables: [name], side, fact: showBound(name, side, ends[side])! }];
      }
    }
    // A relation of one case among several need not hold of the whole, so it was not there to lose.
    if (joined.relations?.length !== 1) return;
    const cases = casesOf(value);
    const kept = new Set(cases.length === 1 ? cases[0].map((relation) => JSON.stringify(relation)) : []);
    for (const relation of joined.relations[0]) {
      const variables = Object.keys(relation.coefficients);
      if (relation.kind === "congruence" || variables.length < 2 || kept.has(JSON.stringify(relation))) continue;
      let lost: boolean | undefined;
      const isLost = (): boolean =>
        lost ??= cases.some((each) => !new LinearSystem(relationsAround(each, variables)).implies(relation));
      yield [showForm(relation, 1n), { ...origin, variables, fact: showRelation(relation), isLost }];
    }
  }
}

/** What became of a lost bound, as the end of a sentence that starts "The widening at line 4". */
export function showLoss({ fact, settled, variables }: Loss): string {
  if (variables.length > 1) return `gave up ${fact}.`;
  return `gave up ${fact}${settled === undefined ? ", and no bound came back" : `; it settled at ${settled}`}.`;
}
