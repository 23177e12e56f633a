/** Turns what an engine found into the plain data of a report. */
import type { Callable } from "../fixpoint/callable.ts";
import type { Program } from "../model/program.ts";
import type { Alarm, Call, Callee, Place, PointValues, Verdict } from "../model/analysis.ts";
import type { Sort } from "../staging/sort.ts";
import type { CallSyntax } from "./definition.ts";
import type { Outcome } from "./engine.ts";
import { LazyPointValues } from "./point_values.ts";

/** Orders places as a reader meets them: the program's own file first. */
export function bySource(a: Place, b: Place): number {
  // Not `localeCompare`, whose first call loads the collation tables.
  if (a.file !== b.file) return (a.file ?? "") < (b.file ?? "") ? -1 : 1;
  return a.line - b.line || a.column - b.column;
}

/** Whether a verdict leaves nothing to prove. */
export function isProved(verdict: Verdict): boolean {
  return verdict === "proved" || verdict === "unreachable";
}

function verdictIn({ context: { findings: { held, failed } } }: Outcome, point: number): Verdict {
  const mayHold = held.has(point) || held.has(-1);
  if (failed.has(point) || failed.has(-1)) return mayHold ? "unknown" : "fails";
  return mayHold ? "proved" : "unreachable";
}

/** The most that several complete analyses say of an assertion. With none, it is unknown. */
export function verdictOf(outcomes: readonly Outcome[], point: number): Verdict {
  const verdicts = outcomes.map((outcome) => verdictIn(outcome, point));
  return (["unreachable", "proved", "fails"] as const).find((verdict) => verdicts.includes(verdict)) ?? "unknown";
}

/** The alarms that each of several complete analyses raises. One at the root stands for any place. */
export function alarmsOf(outcomes: readonly Outcome[], program: Program): Alarm[] {
  const [first, ...others] = outcomes.map(({ context }) => context.findings.alarms);
  return [...first ?? []].flatMap(([point, kinds]) =>
    [...kinds]
      .filter((kind) =>
        point === 0 || others.every((alarms) => alarms.get(point)?.has(kind) || alarms.get(0)?.has(kind))
      )
      .map((kind) => ({ ...program.placeOf(point), kind }))
  ).sort(bySource);
}

/** Each call with its callees. */
export function callsOf({ context: { findings } }: Outcome, program: Program, syntax: CallSyntax): Call[] {
  const sites = program.pointsWith(syntax.sites);
  if (sites.length === 0) return [];
  const functions = program.pointsWith(syntax.functions);
  const calleeAt = (point: number): Callee => ({ name: syntax.nameOf(program, point), ...program.placeOf(point) });
  const owners = new Int32Array(program.nodes.length).fill(-1);
  for (const point of functions) owners[point] = point;
  for (let point = 1; point < owners.length; point++) {
    if (owners[point] < 0) owners[point] = owners[program.parentOf(point)!];
  }
  return sites.map((site) => {
    const found = [...findings.calls.get(site) ?? [], ...findings.calls.get(-1) ?? []];
    const points = found.filter((callee) => typeof callee === "number");
    const defined = points.some((point) => point < 0) ? functions : [...new Set(points)].sort((a, b) => a - b);
    const builtIn = [...new Set(found.filter((callee) => typeof callee === "string"))].sort().map((name) => ({ name }));
    const caller = owners[site] < 0 ? {} : { caller: calleeAt(owners[site]) };
    return { ...program.placeOf(site), ...caller, callees: [...defined.map(calleeAt), ...builtIn] };
  }).sort(bySource);
}

/** The values around each point that has text of its own. Each is described when it is first read. */
export function pointsOf({ engine, points, context: { program } }: Outcome): PointValues[] {
  const bySort = new Map<Sort, Callable[]>();
  for (const callable of engine.observed) {
    const { sort } = callable.routine.parameters[callable.points[0]];
    bySort.set(sort, [...bySort.get(sort) ?? [], callable]);
  }
  const values: PointValues[] = [];
  for (const { point, tag } of program.nodes) {
    const callables = bySort.get(program.sortOf(point));
    if (callables === undefined) continue;
    const { start, end } = program.spanOf(point);
    if (start === end) continue;
    const around = callables.map((callable) => points?.at(callable, point, tag)).find((each) => each !== undefined);
    values.push(new LazyPointValues(engine, program, point, around, callables.some(({ loops }) => loops.has(tag))));
  }
  return values.sort(bySource);
}
