/** The result of `validate`, as plain data. `validate --json` prints it as it is. */

/** A case in which a property does not hold. */
export interface Counterexample {
  /** The values, and what is wrong with them. */
  readonly text: string;
  /** The program in which it arose, where that matters. */
  readonly program?: string;
  /** With this seed and the same options, `validate` finds it again. */
  readonly seed: number;
}

/** One hypothesis of the soundness theorem, or its conclusion. */
export interface Property {
  /** What it is about: an unspecified type or value, the update functions of a function, or whole programs. */
  readonly kind: "type" | "value" | "update" | "programs";
  /** The name in the semantics. For whole programs, the language's name. */
  readonly subject: string;
  /** What should hold, such as "join is an upper bound". */
  readonly law: string;
  /** "untested": no case could be made for it, so nothing is known. */
  readonly status: "held" | "failed" | "untested";
  /** How many cases were checked. */
  readonly cases: number;
  /** With "failed". It has been shrunk. */
  readonly counterexample?: Counterexample;
  /** With "untested": why, and what would help. */
  readonly reason?: string;
}

/** How much of the semantics the random programs ran. */
export interface Coverage {
  /** How many were run. */
  readonly programs: number;
  /** How many of those ran to their end. */
  readonly ended: number;
  /** The number of rules: the arms of each `match` on the program. */
  readonly rules: number;
  /** Those that no run reached, each by its constructor and the place of its `match`. */
  readonly unreached: readonly string[];
}

/** What `validate` found. It is evidence, not proof. */
export interface Validation {
  /** The version of this format. */
  readonly schema: 1;
  /** The language's name. */
  readonly language: string;
  /** "incomplete": there is no counterexample, but some property is untested, or the programs ran too little. */
  readonly status: "passed" | "incomplete" | "failed";
  /** Of the random choices. */
  readonly seed: number;
  /** How many programs were asked for. */
  readonly runs: number;
  /** Types first, then values, update functions and whole programs. */
  readonly properties: readonly Property[];
  /** What the programs ran. */
  readonly coverage?: Coverage;
  /** What narrowed the test. */
  readonly notes: readonly string[];
}

function indented(text: string): string {
  return text.replace(/^/gm, "    ");
}

function titleOf({ kind, subject, law }: Property): string {
  return `${kind === "programs" ? kind : `${kind} ${subject}`}: ${law}`;
}

function counted(count: number, one: string, many: string): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/** How many unreached rules are named. */
const MOST_NAMED = 12;

function showCoverage({ programs, ended, rules, unreached }: Coverage): string {
  const named = [...unreached.slice(0, MOST_NAMED), ...unreached.length > MOST_NAMED ? ["…"] : []].join(", ");
  return `${ended} of ${counted(programs, "program", "programs")} ran to their end, and ${
    rules - unreached.length
  } of ` +
    `${counted(rules, "rule was", "rules were")} reached${named && `; not ${named}`}.`;
}

/** A validation as text: each counterexample, each untested property, the notes, and a summary. */
export function showValidation({ language, properties, notes, seed, coverage }: Validation): string {
  const having = (status: Property["status"]): Property[] => properties.filter((each) => each.status === status);
  const [held, failed, untested] = [having("held"), having("failed"), having("untested")];
  const lines = failed.flatMap((property) => {
    const { text, program } = property.counterexample!;
    return [`FAILED ${titleOf(property)}`, indented(text + (program ? `\nin the program\n${indented(program)}` : ""))];
  });
  for (const reason of new Set(untested.map((each) => each.reason!))) {
    for (const property of untested) if (property.reason === reason) lines.push(`UNTESTED ${titleOf(property)}`);
    lines.push(indented(reason));
  }
  const cases = held.reduce((sum, each) => sum + each.cases, 0);
  const summary = [
    `${counted(held.length, "property", "properties")} held in ${counted(cases, "case", "cases")}`,
    ...failed.length > 0 ? [`${failed.length} failed`] : [],
    ...untested.length > 0 ? [`${untested.length} could not be tested`] : [],
  ];
  return [
    ...lines,
    ...notes.map((note) => `note: ${note}`),
    `${language}: ${summary.join(", ")} (seed ${seed}).`,
    "Random tests are evidence, not proof.",
    ...coverage === undefined || coverage.programs === 0 || failed.length > 0 ? [] : [showCoverage(coverage)],
  ].join("\n");
}
