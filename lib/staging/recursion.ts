/** Finds, ahead of any program, the calls that can close a cycle. The others need no bookkeeping. */
import { type Atom, childrenOf, type Code, type Local, type Routine } from "./code.ts";
import type { Sort } from "../model/sort.ts";

/** What the solver must know of a routine that lies on a cycle of the call graph. */
export interface Recursion {
  /** Whether every call of it may close a cycle. */
  always: boolean;
  /** Otherwise, the constructors of its first program point on which it is called again, as on a loop. */
  readonly loops: Set<number>;
  /** Present if it is part of a machine: a group of routines whose calls of one another are all tail calls. */
  machine?: ReadonlySet<Routine>;
}

/** With `waited`, only the callees whose result the routine goes on to use. */
export function calleesOf(routine: Routine, waited = false): Set<Routine> {
  if (routine.callees !== undefined && !waited) return new Set(routine.callees);
  const callees = new Set<Routine>();
  const pending = [routine.body];
  for (let code = pending.pop(); code; code = pending.pop()) {
    const step = !waited ? code : code.kind === "let" ? code.bound : undefined;
    if (step?.kind === "call" && step.target.kind === "routine") callees.add(step.target);
    pending.push(...childrenOf(code));
  }
  return callees;
}

/** For each routine, by id, all that it calls, directly or not. */
export function reachOf(routines: readonly Routine[]): ReadonlySet<Routine>[] {
  return closureOf(routines.map((routine) => calleesOf(routine)));
}

function closureOf(direct: readonly ReadonlySet<Routine>[]): ReadonlySet<Routine>[] {
  return direct.map((callees) => {
    const reached = new Set(callees);
    for (const routine of reached) direct[routine.id].forEach((next) => reached.add(next));
    return reached;
  });
}

/** How a local relates to the first program point of the function under study. */
type Descent = "same" | "smaller";

/**
 * A chain of calls on ever smaller subterms ends, so every cycle has a call that does not descend. The targets of
 * those calls are the only candidates for cycle heads (Lee, Jones and Ben-Amram's size change, on one argument).
 */
export function findRecursion(routines: readonly Routine[], programSorts: ReadonlySet<Sort>): Map<Routine, Recursion> {
  const reach = reachOf(routines);
  const found = new Map<Routine, Recursion>();
  for (const routine of routines) {
    const isFunction = routine.role === "named" || routine.role === "lambda";
    if (isFunction && reach[routine.id].has(routine)) found.set(routine, { always: false, loops: new Set() });
  }
  const pointOf = (routine: Routine): number => routine.parameters.findIndex(({ sort }) => programSorts.has(sort));
  // The calls that hand on the caller's own point, and those of them that do so whatever its constructor.
  const level = routines.map(() => new Set<Routine>());
  const handed: [caller: Routine, target: Routine][] = [];

  for (const caller of routines) {
    if (caller.role === "part" || !reach[caller.id].has(caller)) continue;
    const descents = new Map<Local, Descent | undefined>();
    if (caller.role !== "apply" && pointOf(caller) >= 0) descents.set(caller.parameters[pointOf(caller)], "same");
    const descentOf = (atom?: Atom): Descent | undefined => atom?.kind === "local" ? descents.get(atom) : undefined;
    const enter = (whole: Local, part: Local): void => void descents.set(part, descents.get(whole) && "smaller");

    const visit = (code: Code, tag: number | undefined): void => {
      for (; code.kind === "let"; code = code.body) {
        visit(code.bound, tag);
        descents.set(code.local, code.bound.kind === "return" ? descentOf(code.bound.atom) : undefined);
      }
      if (code.kind === "switch") {
        for (const each of code.cases) {
          enter(code.local, each.payload);
          visit(each.body, descents.get(code.local) === "same" ? each.tag : tag);
        }
        visit(code.otherwise, tag);
      } else if (code.kind === "call" && code.target.kind === "routine") {
        const { target, args } = code;
        if (target.role === "part") return visit(target.body, tag);
        const recursion = found.get(target);
        const descent = descentOf(args[pointOf(target)]);
        if (recursion === undefined || !reach[target.id].has(caller) || descent === "smaller") return;
        if (descent === undefined) return void (recursion.always = true);
        level[caller.id].add(target);
        if (tag === undefined) handed.push([caller, target]);
        else recursion.loops.add(tag);
      } else {
        if (code.kind === "unpack") { for (const item of code.items) enter(code.local, item); }
        for (const child of childrenOf(code)) visit(child, tag);
      }
    };
    visit(caller.body, undefined);
  }
  // A helper that hands its point on closes no cycle, unless that point can come back to it undiminished.
  const levelReach = closureOf(level);
  for (const [caller, target] of handed) found.get(target)!.always ||= levelReach[target.id].has(caller);

  for (const [routine, { always, machine }] of found) {
    if (!always || machine !== undefined) continue;
    const group = new Set([...reach[routine.id]].filter((other) => reach[other.id].has(routine)));
    if ([...group].some((member) => [...calleesOf(member, true)].some((callee) => group.has(callee)))) continue;
    for (const [member, recursion] of found) if (group.has(member)) recursion.machine = group;
  }
  return found;
}
