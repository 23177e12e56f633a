/** The properties of programs and configurations by which results are filtered, grouped and pivoted. */
import { InputError } from "../model/input_error.ts";
import { checkChoice } from "./measures.ts";
import type { ConfigurationRecord, ProgramRecord, SweepData } from "./records.ts";

/** A property of a program, or of a configuration. "program" is its file, and "configuration" its label. */
export type Facet =
  | "program"
  | "folder"
  | "language"
  | "expected"
  | "configuration"
  | "domain"
  | "widening"
  | "preset"
  | "context";

/** What a facet must be: this value, one of these, a match, or one that passes a test. */
export type Wanted = string | number | readonly (string | number)[] | RegExp | ((value: string) => boolean);

/** What to keep. All its members must hold. A text for "program" or "folder" may be any part of the path. */
export type Filter = { readonly [facet in Facet]?: Wanted };

const OF_PROGRAMS: readonly Facet[] = ["program", "folder", "language", "expected"];

/** Every facet. */
export const FACETS: readonly Facet[] = [...OF_PROGRAMS, "configuration", "domain", "widening", "preset", "context"];

/** The value of a facet that a program or a configuration does not have. */
const NONE = "–";

/** Whether a facet is one of programs. It refuses a name that is no facet. */
export function isOfPrograms(facet: Facet): boolean {
  checkChoice("facet", facet, FACETS);
  return OF_PROGRAMS.includes(facet);
}

/** The value of a facet for each program, or for each configuration. */
export function valuesOf({ programs, configurations }: SweepData, facet: Facet): string[] {
  const ofProgram = (program: ProgramRecord): string | undefined =>
    facet === "program"
      ? program.file
      : facet === "folder"
      ? program.file.replace(/\/?[^/]*$/, "") || "."
      : program[facet as "language" | "expected"];
  const ofConfiguration = ({ label, options }: ConfigurationRecord): unknown =>
    facet === "configuration" ? label : options[facet];
  return (isOfPrograms(facet) ? programs.map(ofProgram) : configurations.map(ofConfiguration))
    .map((value) => `${value ?? NONE}`);
}

function restricted(data: SweepData, toPrograms: boolean, keeps: (position: number) => boolean): SweepData {
  return toPrograms
    ? { ...data, programs: data.programs.filter((_, i) => keeps(i)) }
    : { ...data, configurations: data.configurations.filter((_, i) => keeps(i)) };
}

function matches(facet: Facet, wanted: Wanted, value: string): boolean {
  if (typeof wanted === "function") return wanted(value);
  if (wanted instanceof RegExp) return value.search(wanted) >= 0;
  const isPath = facet === "program" || facet === "folder";
  return [wanted].flat().some((each) => isPath ? value.includes(`${each}`) : value === `${each}`);
}

/** The part of a sweep that a filter keeps. One that keeps nothing is refused. */
export function filtered(data: SweepData, filter: Filter): SweepData {
  for (const [facet, wanted] of Object.entries(filter) as [Facet, Wanted | undefined][]) {
    const values = valuesOf(data, facet);
    if (wanted === undefined) continue;
    if (!values.some((value) => matches(facet, wanted, value))) {
      const known = [...new Set(values)].slice(0, 20).map((value) => JSON.stringify(value)).join(", ");
      throw new InputError("usage", `the filter on \`${facet}\` keeps nothing; there are ${known}`);
    }
    data = restricted(data, isOfPrograms(facet), (i) => matches(facet, wanted, values[i]));
  }
  return data;
}

/** The parts of a sweep, one for each value of a facet or of a function of programs. */
export function groupsOf(data: SweepData, by: Facet | ((program: ProgramRecord) => string)): [string, SweepData][] {
  const values = typeof by === "function" ? data.programs.map((program) => `${by(program)}`) : valuesOf(data, by);
  const toPrograms = typeof by === "function" || isOfPrograms(by);
  return [...new Set(values)].map((value) => [value, restricted(data, toPrograms, (i) => values[i] === value)]);
}
