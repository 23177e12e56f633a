/** Turns what an engine found into the plain data of a report. */
import { findAssumed } from "../abstract/findings.ts";
import type { Callable } from "../fixpoint/callable.ts";
import type { Program } from "../model/program.ts";
import type { Alarm, Assumption, Call, Callee, Place, PointValues, Provenance, Verdict } from "../model/analysis.ts";
import type { Sort } from "../model/sort.ts";
import { DEFAULT_DOMAIN } from "../values/settings.ts";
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

function isAmong(point: number, points: ReadonlySet<number>): boolean {
  return points.has(point) || points.has(-1);
}

function verdictIn({ engine, context: { findings: { held, failed, reached } } }: Outcome, point: number): Verdict {
  if (isAmong(point, failed)) return isAmong(point, held) ? "unknown" : "fails";
  if (isAmong(point, held)) return engine.judges ? "proved" : "unknown";
  return isAmong(point, reached) ? "unknown" : "unreachable";
}

/**
 * The points that get a verdict: the declared assertions, and wherever else a rule has judged one. A failure whose place
 * was lost is reported at the root, if there is no other assertion to bear it.
 */
export function assertionsOf(outcomes: readonly Outcome[], declared: readonly number[]): number[] {
  const points = new Set(declared);
  const findings = outcomes.flatMap(({ status, context }) => status === "complete" ? context.findings : []);
  for (const { held, failed } of findings) for (const point of [...held, ...failed]) points.add(point);
  const isLost = points.delete(-1) && points.size === 0 && findings.some(({ failed }) => failed.has(-1));
  return isLost && outcomes[0].context.program.nodes.length > 0 ? [0] : [...points];
}

/** The most that several complete analyses say of an assertion. With none, it is unknown. */
export function verdictOf(outcomes: readonly Outcome[], point: number): Verdict {
  if (outcomes.length === 1) return verdictIn(outcomes[0], point);
  const verdicts = outcomes.map((outcome) => verdictIn(outcome, point));
  return (["unreachable", "proved", "fails"] as const).find((verdict) => verdicts.includes(verdict)) ?? "unknown";
}

/** An assumption that no analysis shows to be needless. */
interface Needed {
  readonly point: number;
  readonly kind: string;
  readonly message: string;
  /** Whether some analysis shows it to be false wherever it is reached. */
  readonly isFalse: boolean;
}

function neededIn(outcomes: readonly Outcome[]): Needed[] {
  const tables = outcomes.map(({ context }) => context.findings.assumed);
  const needed: Needed[] = [];
  tables[0]?.forEach((first, point) => {
    for (let each: typeof first | undefined = first; each !== undefined; each = each.next) {
      if (each.truth === "true") continue;
      const { kind, message } = each;
      // An analysis that lost track of the place says nothing of this one.
      const truths = tables.map((table) =>
        point === 0 || findAssumed(table.get(0), kind, message)
          ? "unknown"
          : findAssumed(table.get(point), kind, message)?.truth ?? "true"
      );
      if (!truths.includes("true")) needed.push({ point, kind, message, isFalse: truths.includes("false") });
    }
  });
  return needed;
}

/** In source order, without the repeats that the points of one macro use would give. */
function distinct<T extends Alarm & { message?: string }>(findings: T[]): T[] {
  const byText = (a = "", b = ""): number => a === b ? 0 : a < b ? -1 : 1;
  const order = (a: T, b: T): number => bySource(a, b) || byText(a.kind, b.kind) || byText(a.message, b.message);
  return findings.sort(order).filter((each, i) => i === 0 || order(findings[i - 1], each) !== 0);
}

/** The parser's assumptions, and those that each of several complete analyses needs. */
export function assumptionsOf(outcomes: readonly Outcome[], program: Program): Assumption[] {
  const found = neededIn(outcomes).filter(({ isFalse }) => !isFalse).map(({ point, kind, message }): Assumption => {
    const { line, column, file } = program.placeOf(point);
    return file === undefined ? { line, column, kind, message } : { line, column, file, kind, message };
  });
  return distinct(found.concat(program.assumptions));
}

/**
 * The alarms that each of several complete analyses raises, where one at the root stands for any place; and the
 * assumptions that are false wherever they are reached.
 */
export function alarmsOf(outcomes: readonly Outcome[], program: Program): Alarm[] {
  const certain = neededIn(outcomes).filter(({ isFalse }) => isFalse)
    .map(({ point, kind }): Alarm => ({ ...program.placeOf(point), kind }));
  const [first, ...others] = outcomes.map(({ context }) => context.findings.alarms);
  return distinct(
    [...first ?? []].flatMap(([point, kinds]) =>
      [...kinds]
        .filter((kind) =>
          point === 0 || others.every((alarms) => alarms.get(point)?.has(kind) || alarms.get(0)?.has(kind))
        )
        .map((kind) => ({ ...program.placeOf(point), kind }))
    ).concat(certain),
  );
}

/** Each call with its callees. */
export function callsOf({ context: { findings } }: Outcome, program: Program, syntax: CallSyntax): Call[] {
  const sites = program.pointsWith(syntax.sites).filter((site) => syntax.isShown?.(program, site) ?? true);
  if (sites.length === 0 && syntax.builtInAt === undefined) return [];
  const functions = program.pointsWith(syntax.functions);
  const builtInAt = (point: number): string | undefined => syntax.builtInAt?.(program, point);
  const calleeAt = (point: number): Callee => ({ name: syntax.nameOf(program, point), ...program.placeOf(point) });
  const owners = new Int32Array(program.nodes.length).fill(-1);
  for (const point of functions) if (builtInAt(point) === undefined) owners[point] = point;
  for (let point = 1; point < owners.length; point++) {
    if (owners[point] < 0) owners[point] = owners[program.parentOf(point)!];
  }
  const callAt = (site: number, found: readonly (number | string)[]): Call => {
    const all = found.flatMap((callee) => typeof callee === "number" && callee < 0 ? functions : [callee])
      .map((callee) => typeof callee === "number" ? builtInAt(callee) ?? callee : callee);
    const defined = [...new Set(all.filter((callee) => typeof callee === "number"))].sort((a, b) => a - b);
    const builtIn = [...new Set(all.filter((callee) => typeof callee === "string"))].sort().map((name) => ({ name }));
    const caller = owners[site] < 0 ? {} : { caller: calleeAt(owners[site]) };
    return { ...program.placeOf(site), ...caller, callees: [...defined.map(calleeAt), ...builtIn] };
  };
  const calls = sites.flatMap((site) => {
    const call = callAt(site, [...findings.calls.get(site) ?? [], ...findings.calls.get(-1) ?? []]);
    const { start, end } = program.spanOf(site);
    // Of the calls inside a built-in function, only those of the program's own functions are news.
    return syntax.builtInAt && start === end && call.callees.every(({ line }) => line === undefined) ? [] : [call];
  });
  const isFunction = new Set(functions);
  for (let point = 0; syntax.builtInAt && point < owners.length; point++) {
    const name = isFunction.has(point) ? undefined : builtInAt(point);
    if (name !== undefined) calls.push(callAt(point, [name]));
  }
  return calls.sort(bySource);
}

/** The values around each point that has text of its own, in the order of the points. */
function valuesIn({ engine, points, context: { program } }: Outcome, others: readonly Outcome[]): LazyPointValues[] {
  const bySort = new Map<Sort, Callable[]>();
  for (const callable of engine.observed) {
    const { sort } = callable.routine.parameters[callable.points[0]];
    bySort.set(sort, [...bySort.get(sort) ?? [], callable]);
  }
  const values: LazyPointValues[] = [], beside = others.map((other) => valuesIn(other, []));
  for (const { point, tag } of program.nodes) {
    const callables = bySort.get(program.sortOf(point));
    if (callables === undefined) continue;
    const { start, end } = program.spanOf(point);
    if (start === end) continue;
    const around = callables.map((callable) => points?.at(callable, point, tag)).find((each) => each !== undefined);
    const same = others.length === 0 ? undefined : beside.map((each) => each[values.length]);
    const isLoop = callables.some(({ loops }) => loops.has(tag)) || points?.loops.has(point) === true;
    values.push(
      new LazyPointValues(engine, program, point, around, isLoop, same),
    );
  }
  return values;
}

/** The values around each point, tightened by those of `others`. Each is described when it is first read. */
export function pointsOf(shown: Outcome, others: readonly Outcome[] = []): PointValues[] {
  return valuesIn(shown, others).sort(bySource);
}

/** The first of some complete analyses that proves an assertion, as options. */
export function provenanceOf(outcomes: readonly Outcome[], point: number): Provenance | undefined {
  const configuration = outcomes.find((outcome) => isProved(verdictIn(outcome, point)))?.engine.configuration;
  if (configuration === undefined) return undefined;
  const { paper, domain, strategy, context, cases } = configuration;
  return {
    ...paper && { preset: "paper" },
    ...domain !== DEFAULT_DOMAIN &&
      { domain: typeof domain === "string" ? domain : (domain as { name?: string }).name },
    ...!paper && { widening: strategy.text },
    ...context > 0 && { context },
    ...cases > 0 && { cases },
  };
}

/** How many functions the note on merged calls names. */
const MOST_NAMED = 3;

/** The note for an analysis that leaves something in doubt, if it merged calls that had different arguments. */
export function mergingNotes({ merged }: Outcome, program: Program, syntax?: CallSyntax): string[] {
  const isFunction = (point: number): boolean => syntax?.functions.includes(program.constructorOf(point)) ?? false;
  const texts = new Set(
    merged.toSorted((a, b) => bySource(program.placeOf(a), program.placeOf(b))).map((point) => {
      const { line, column } = program.placeOf(point);
      const own = [point, program.parentOf(point) ?? point].find(isFunction);
      return `${own === undefined ? "the code" : `\`${syntax!.nameOf(program, own)}\``} at ${line}:${column}`;
    }),
  );
  if (texts.size === 0) return [];
  const others = texts.size > MOST_NAMED ? ` and ${texts.size - MOST_NAMED} more` : "";
  return [
    `calls with different arguments share one analysis of ${[...texts].slice(0, MOST_NAMED).join(", ")}${others}, ` +
    "which may be what leaves a doubt; a larger `context` keeps more of them apart",
  ];
}
