/** What the translation of a whole program assumes: of functions without a body, and of the order of evaluation. */
import { namesAssertion, OUTPUT } from "./built_ins.ts";
import { isLibraryName } from "./headers.ts";
import { Hazard, type Routine } from "./scope.ts";
import { checkSequencing } from "./sequencing.ts";
import type { Unit } from "./unit.ts";

function calleesOf(routines: readonly Routine[]): Map<Routine, Routine[]> {
  const callees = new Map(routines.map((routine) => [routine, [] as Routine[]]));
  for (const routine of routines) for (const caller of routine.callers) callees.get(caller)!.push(routine);
  return callees;
}

/** Passes each function's hazards on to its callers. A function that may reach a cycle of calls may hang. */
function propagateHazards(callees: ReadonlyMap<Routine, readonly Routine[]>): void {
  const waiting = new Map([...callees].map(([routine, called]) => [routine, called.length]));
  const finite = new Set([...waiting.keys()].filter((routine) => waiting.get(routine) === 0));
  for (const { callers } of finite) {
    for (const caller of callers) {
      waiting.set(caller, waiting.get(caller)! - 1);
      if (waiting.get(caller) === 0) finite.add(caller);
    }
  }
  const pending = [...callees.keys()];
  for (const routine of pending) if (!finite.has(routine)) routine.hazards |= Hazard.Hangs;
  for (let routine; (routine = pending.pop());) {
    for (const caller of routine.callers) {
      if ((routine.hazards & ~caller.hazards) === 0) continue;
      caller.hazards |= routine.hazards;
      pending.push(caller);
    }
  }
}

function assumeOfOutsideCalls(unit: Unit, routines: readonly Routine[], live: ReadonlySet<Routine | undefined>): void {
  const { tokens } = unit;
  const open = unit.lasting.filter((variable) => variable.external && !variable.readOnly && !variable.volatile)
    .filter((variable) => variable !== unit.errno);
  // The library writes only its own variables. Other code may write any that it can name, or call back what does.
  const libraryMayWrite = open.some(({ defined }) => !defined);
  const othersMayWrite = open.length > 0 ||
    routines.some(({ internal, callable, written }) =>
      !internal && callable!.name !== "main" && [...written].some((variable) => variable !== unit.errno)
    );
  const hasHeader = [...unit.routines.values()].some(({ inLibrary }) => inLibrary);
  const known = new Map<string, boolean>();
  for (const { call: { text, first, last }, within, isUsed } of unit.outsideCalls) {
    if (!live.has(within)) continue;
    const { inLibrary, signature } = unit.routines.get(text)!;
    if (!known.has(text)) known.set(text, inLibrary || OUTPUT.test(text) || isLibraryName(text));
    const assume = (kind: string, claim: string): void =>
      tokens.assume(kind, `that \`${text}\`, ${claim}`, first, last);
    if (known.get(text) ? libraryMayWrite : othersMayWrite) assume("no-body", "which has no body, writes no variable");
    if (namesAssertion(text)) assume("no-body", "which has no body, checks nothing");
    // The system's own header may declare more than ours.
    if (hasHeader && isUsed && !signature) assume("undeclared-function", "which is not declared, gives an `int`");
  }
}

/**
 * States what the functions that `main` may reach assume, and refuses an order of evaluation that matters. `routines`
 * are those with a body, whose `touched` and `written` must be complete.
 */
export function stateAssumptions(unit: Unit, routines: readonly Routine[], main: Routine): void {
  const callees = calleesOf(routines);
  const live = new Set<Routine | undefined>([main]);
  for (const routine of live) for (const callee of callees.get(routine!)!) live.add(callee);
  propagateHazards(callees);
  for (const suspect of unit.suspects) {
    const parts = checkSequencing(unit, suspect);
    for (const { kind, first, last } of live.has(suspect.within) ? parts : []) {
      const message = `that ${kind === "call" ? "arguments" : "operands"} are evaluated from left to right`;
      unit.tokens.assume("evaluation-order", message, first, last);
    }
  }
  assumeOfOutsideCalls(unit, routines, live);
}
