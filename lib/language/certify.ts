import type { Blueprint } from "../abstract/blueprint.ts";
import type { Hint } from "../abstract/certificate.ts";
import { type AnalysisContext, findAssumed, Findings } from "../abstract/findings.ts";
import type { Arguments } from "../abstract/passing.ts";
import { evaluatePlainly, Rejected } from "../abstract/plain.ts";
import type { Paths } from "../abstract/results.ts";

function isSubset<T>(a: Iterable<T>, b: ReadonlySet<T> | undefined): boolean {
  return [...a].every((member) => b?.has(member));
}

/** The name of a kind of finding that the plain interpreter made and the solver did not, if there is one. */
function missedBy(solver: Findings, plain: Findings): string | undefined {
  if (!isSubset(plain.failed, solver.failed)) return "a failing assertion";
  if (!isSubset(plain.held, solver.held) || !isSubset(plain.reached, solver.reached)) return "a reachable assertion";
  if (![...plain.alarms].every(([point, kinds]) => isSubset(kinds, solver.alarms.get(point)))) return "an alarm";
  if (![...plain.calls].every(([point, callees]) => isSubset(callees, solver.calls.get(point)))) return "a callee";
  for (const [point, first] of plain.assumed) {
    for (let each: typeof first | undefined = first; each !== undefined; each = each.next) {
      const known = findAssumed(solver.assumed.get(point), each.kind, each.message)?.truth ?? "true";
      if (known !== "unknown" && known !== each.truth) return "an assumption";
    }
  }
}

/**
 * Has the plain interpreter check the solution of the closing pass that has just ended. All that it finds must be
 * among the solver's findings and results, and it must add nothing to the AI-state. Throws `Rejected` if not.
 */
export function certify(
  blueprint: Blueprint,
  context: AnalysisContext,
  start: () => Arguments | undefined,
  solution: { readonly result: Paths; readonly hints: readonly Hint[] },
): void {
  const { findings, version } = context;
  const results = blueprint.resultsOf(blueprint.stage.entry);
  const own = context.findings = new Findings();
  try {
    const result = evaluatePlainly(blueprint, context, start, solution.hints);
    const missed = context.version !== version
      ? "an entry of the AI-state"
      : !results.leq(result, solution.result) || !results.leq(own.exits, findings.exits)
      ? "a result"
      : missedBy(findings, own);
    if (missed !== undefined) throw new Rejected(`the solver missed ${missed}`);
  } catch (error) {
    throw error instanceof Rejected
      ? new Rejected(`the plain interpreter rejects the solution: ${error.message}`)
      : error;
  } finally {
    context.findings = findings;
    context.onGrow = undefined;
  }
}
