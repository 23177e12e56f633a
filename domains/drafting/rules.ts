/** Finds the rules that use a primitive. */
import type { Language } from "../../lib/mod.ts";
import { childrenOf, type Code, type Routine } from "../../lib/staging/code.ts";

/**
 * The constructors whose rules call one of some primitives, by themselves or through functions that take no part of the
 * program. `undefined` if there is none, or if one is also called from elsewhere, such as from a λ.
 */
export function rulesUsing(
  { stage: { routines, programSorts } }: Language,
  primitives: readonly string[],
): string[] | undefined {
  const pointOf = (routine: Routine): unknown =>
    routine.role === "named" ? routine.parameters.find(({ sort }) => programSorts.has(sort)) : undefined;
  const found = new Set<string | undefined>();
  const visit = (code: Code, point: unknown, rule: string | undefined, entered: Set<Routine>): void => {
    if (code.kind === "switch" && code.local === point && rule === undefined) {
      for (const { tag, body } of code.cases) visit(body, point, code.local.sort.cases[tag].name, new Set());
      return visit(code.otherwise, point, rule, entered);
    }
    for (const child of childrenOf(code)) visit(child, point, rule, entered);
    if (code.kind !== "call") return;
    const { target } = code;
    if (target.kind === "primitive") {
      if (primitives.includes(target.declaration.name)) found.add(rule);
    } else if (pointOf(target) === undefined && target.role !== "lambda" && !entered.has(target)) {
      visit(target.body, point, rule, entered.add(target));
    }
  };
  for (const routine of routines) {
    if (routine.role === "lambda" || pointOf(routine)) visit(routine.body, pointOf(routine), undefined, new Set());
  }
  return found.size === 0 || found.has(undefined) ? undefined : [...found] as string[];
}
