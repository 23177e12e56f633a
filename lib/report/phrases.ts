/** Wording that the views and the HTML page share. */
import { isProved } from "../language/summary.ts";
import type { Analysis, Assertion, Verdict, WitnessInput } from "../model/analysis.ts";
import { counted } from "./terminal.ts";

/** A sentence on the run that makes an assertion fail, or raises an alarm. Repeated choices share their name. */
export function showWitness(inputs: readonly WitnessInput[]): string {
  if (inputs.length === 0) return "A run fails here, and needs no input.";
  const choices = inputs.map(({ name, value }, i) =>
    name === inputs[i - 1]?.name ? `, ${value}` : `${i === 0 ? "" : "; "}${name} = ${value}`
  );
  return `A run fails here with ${choices.join("")}.`;
}

/** The verdict that people are shown. An assertion that no run is known to reach does not read as failing. */
export function shownVerdict({ verdict, witness, reached }: Assertion): Verdict {
  return verdict === "fails" && !reached && witness === undefined ? "unknown" : verdict;
}

/** What follows a claim that rests on assumptions; nothing if there is none. */
export function underAssumptions(count: number): string {
  return count === 0 ? "" : ` under ${counted(count, "assumption")}`;
}

/** What an analysis amounts to, in a few words. */
export function headline(
  { status, assertions, alarms, assumptions = [], error }: Analysis,
): { text: string; tone: "good" | "warn" | "bad" } {
  if (status === "error") return { text: `Not analysed: ${error?.message}`, tone: "bad" };
  if (status === "budget") return { text: "Out of budget: nothing is proved", tone: "bad" };
  if (status === "unverified") return { text: "Unverified: nothing is proved", tone: "bad" };
  const proved = assertions.filter(({ verdict }) => isProved(verdict)).length;
  const claim = assertions.length === 0 ? "Complete" : `${proved} of ${counted(assertions.length, "assertion")} proved`;
  const checks = claim + underAssumptions(assumptions.length);
  const fails = assertions.some((each) => shownVerdict(each) === "fails") ||
    [...assertions, ...alarms].some(({ witness }) => witness !== undefined);
  return {
    text: alarms.length === 0 ? checks : `${checks}, ${counted(alarms.length, "alarm")}`,
    tone: fails ? "bad" : proved < assertions.length || alarms.length > 0 ? "warn" : "good",
  };
}

/** The name of a domain or a strategy, given as an option. */
export function nameOf(setting: string | object): string {
  if (typeof setting === "string") return setting;
  const { text, name } = setting as { text?: string; name?: string };
  return text ?? name ?? "unnamed";
}
