/** What the translation of a whole program assumes: of functions without a body, and of the order of evaluation. */
import type { ParserAssumption } from "../../../lib/mod.ts";
import { namesAssertion, OUTPUT } from "./built_ins.ts";
import { isLibraryName } from "./headers.ts";
import { type Effects, Hazard, type Routine, type Variable } from "./scope.ts";
import { checkSequencing } from "./sequencing.ts";
import { isRefusal } from "./tags.ts";
import type { Linker } from "./unit.ts";
import { Use } from "./values.ts";

/** Passes each function's hazards on to its callers. A function that may reach a cycle of calls may hang. */
function propagateHazards(routines: readonly Routine[]): void {
  // For each piece of code, how many of those that it calls are not yet known to reach no cycle.
  const waiting = new Map<Effects, number>(routines.map((routine) => [routine, 0]));
  for (const { callers } of waiting.keys()) {
    for (const caller of callers) waiting.set(caller, (waiting.get(caller) ?? 0) + 1);
  }
  const finite = new Set([...waiting.keys()].filter((code) => waiting.get(code) === 0));
  for (const { callers } of finite) {
    for (const caller of callers) {
      waiting.set(caller, waiting.get(caller)! - 1);
      if (waiting.get(caller) === 0) finite.add(caller);
    }
  }
  const pending = [...waiting.keys()];
  for (const code of pending) if (!finite.has(code)) code.hazards |= Hazard.Hangs;
  for (let code; (code = pending.pop());) {
    for (const caller of code.callers) {
      if ((code.hazards & ~caller.hazards) === 0) continue;
      caller.hazards |= code.hazards;
      pending.push(caller);
    }
  }
}

function assumeOfOutsideCalls(linker: Linker, routines: readonly Routine[], lasting: readonly Variable[]): void {
  const { errno } = linker;
  const open = lasting.filter((variable) => variable.external && !variable.readOnly && !variable.volatile)
    .filter((variable) => variable !== errno);
  // The library writes only its own variables. Other code may write any that it can name, or call back what does.
  const libraryMayWrite = open.some(({ definedIn, type }) => !definedIn && type.kind !== "pointer");
  const othersMayWrite = open.length > 0 ||
    routines.some(({ internal, callable, written }) =>
      !internal && callable && callable.name !== "main" && [...written].some((variable) => variable !== errno)
    );
  const hasHeader = [...linker.routines.values()].some(({ inLibrary }) => inLibrary);
  const known = new Map<string, boolean>();
  for (const { frame, site, routine: { inLibrary, signature }, use } of linker.outsideCalls) {
    const { text } = site;
    if (!known.has(text)) known.set(text, inLibrary || OUTPUT.test(text) || isLibraryName(text));
    const assume = (kind: string, claim: string): void => frame.assume(kind, `that \`${text}\`, ${claim}`, site);
    if (known.get(text) ? libraryMayWrite : othersMayWrite) assume("no-body", "which has no body, writes no variable");
    if (namesAssertion(text)) assume("no-body", "which has no body, checks nothing");
    // The system's own header may declare more than ours.
    if (hasHeader && use === Use.Value && !signature) {
      assume("undeclared-function", "which is not declared, gives an `int`");
    }
  }
}

/**
 * Gives what the `live` functions and the `lasting` variables assume, and refuses an order of evaluation that matters.
 * `routines` are all that are kept, whose `touched` and `written` must be complete.
 */
export function stateAssumptions(
  linker: Linker,
  routines: readonly Routine[],
  live: ReadonlySet<Routine>,
  lasting: readonly Variable[],
): ParserAssumption[] {
  propagateHazards(routines);
  for (const suspect of linker.suspects) {
    const { frame } = suspect;
    try {
      for (const part of checkSequencing(suspect)) {
        const what = part.kind === "call" || part.kind === "indirect" ? "arguments" : "operands";
        frame.assume("evaluation-order", `that ${what} are evaluated from left to right`, part);
      }
    } catch (error) {
      if (!isRefusal(error) || live.has(frame.routine!)) throw error;
    }
  }
  assumeOfOutsideCalls(linker, routines, lasting);
  return [...live, ...lasting].flatMap(({ assumptions }) => assumptions ?? []);
}
