/** Holds the analyses of a program against its concrete runs, which can refute them and show how loose they are. */
import type { BaseType } from "../values/base_type.ts";
import type { Interpreter } from "../language/interpreter.ts";
import { isProved } from "../language/summary.ts";
import type { Assertion, Description, Relation } from "../model/analysis.ts";
import * as exact from "../model/integer.ts";
import type { Program } from "../model/program.ts";
import { type ConcreteState, RunLog, type StatesAround } from "../language/concrete_states.ts";
import { baseTypesOf, boundOf } from "./precision.ts";
import type { PointSample } from "./records.ts";

/** The random runs of every program, and their steps altogether. */
const [RUNS, RUN_STEPS] = [8, 8000];

/** The steps for following every run of a program. */
const ENUMERATION_STEPS = 200_000;

/** What each point of the program adds to both numbers of steps. */
const STEPS_PER_POINT = 4;

/** Counting stops at this many allowed states for each real one, where the gap is as good as 1. */
const MOST_PER_STATE = 1000;

/** A message quotes this many characters of a value or a state. */
const LONGEST_QUOTE = 160;

const SIDES = ["before", "after"] as const;

type Test = (state: ConcreteState) => boolean;

function relationTest({ kind, coefficients, constant, modulus }: Relation): Test {
  const terms = Object.entries(coefficients).map(([name, factor]) => [name, exact.integer(factor)] as const);
  const [start, divisor] = [exact.integer(constant), exact.integer(modulus ?? "0")];
  return (state) => {
    let sum = start;
    for (const [name, factor] of terms) {
      const value = state.get(name);
      if (value === undefined) return true;
      sum = exact.add(sum, exact.multiply(factor, value));
    }
    return kind === "inequality" ? sum >= 0 : (kind === "equality" ? sum : exact.remainder(sum, divisor)) === 0;
  };
}

/** Membership in a numeric description. What it says of a variable that the state does not set is taken to hold. */
function membership({ bounds = {}, relations = [[]] }: Description): Test {
  const box = Object.entries(bounds).map(([name, [low, high]]) => [name, boundOf(low), boundOf(high)] as const);
  const cases = relations.map((conjunction) => conjunction.map(relationTest));
  return (state) =>
    box.every(([name, low, high]) => !state.has(name) || low <= state.get(name)! && state.get(name)! <= high) &&
    cases.some((tests) => tests.every((test) => test(state)));
}

function quoted(text: string): string {
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE).toWellFormed()}…` : text;
}

/** What concrete runs show of one program. */
export class Evidence {
  readonly #program: Program;
  readonly #log: RunLog;
  readonly #points: ReadonlyMap<number, StatesAround>;
  /** Whether states are compared with descriptions, which tell of only one type of store. */
  readonly #hasOneStore: boolean;
  /** What counts the states of a description. It is set only if the runs are all that there are. */
  readonly #counter?: BaseType;
  /** For the states at one side of a point: how many there are over each list of variables. */
  readonly #counts = new Map<readonly ConcreteState[], Map<string, number>>();

  /** Runs the program, watching the points of `sample`. For the gap it follows every run, if they are few enough. */
  constructor(interpreter: Interpreter, program: Program, sample: PointSample, measuresGap: boolean) {
    const stores = baseTypesOf(interpreter.language).filter(({ isStore, valuation }) => isStore || valuation);
    const counter = measuresGap && sample.at.length > 0
      ? stores.find((type) => type.count && type.valuation)
      : undefined;
    const extra = STEPS_PER_POINT * program.nodes.length;
    this.#program = program;
    this.#hasOneStore = stores.length === 1;
    this.#log = new RunLog(interpreter, program, sample.at.map(([id]) => id));
    if (counter !== undefined && this.#log.followAll(ENUMERATION_STEPS + extra)) this.#counter = counter;
    else this.#log.sample(RUNS, RUN_STEPS + extra, 0, true);
    this.#points = this.#log.points();
  }

  /** How a run contradicts a complete analysis, if one does. */
  against({ values, at }: PointSample, assertions: readonly Assertion[]): string | undefined {
    for (const point of this.#log.failed) {
      const { line, column, file } = this.#program.placeOf(point);
      // A macro may put several assertions at one place.
      const here = assertions.filter((each) => each.line === line && each.column === column && each.file === file);
      if (here.length > 0 && here.every(({ verdict }) => isProved(verdict))) {
        return `the assertion at ${line}:${column} is called ${here[0].verdict}, but a run fails it`;
      }
    }
    const tests: Test[] = [];
    for (const [id, line, column, ...positions] of at) {
      const states = this.#points.get(id);
      for (const [i, side] of SIDES.entries()) {
        if (states === undefined || side === "after" && !this.#log.passed.has(id)) continue;
        const value = values[positions[i]], where = `the value ${side} ${line}:${column}`;
        if (!value.reachable) return `${where} is ⊥, but a run comes there`;
        if (!this.#hasOneStore) continue;
        const isMember = tests[positions[i]] ??= membership(value);
        const lost = states[side].find((state) => !isMember(state));
        if (lost === undefined) continue;
        const state = [...lost].map((entry) => entry.join(" = ")).join(", ");
        return `${where} is ${quoted(value.text)}, but a run has ${quoted(state)}`;
      }
    }
  }

  /**
   * The share of the states that a value allows and no run reaches, averaged over the values before and after the
   * points. It is `undefined` unless all runs are known and the states can be counted.
   */
  gapOf({ values, at }: PointSample): number | undefined {
    if (this.#counter === undefined) return undefined;
    let [sum, count] = [0, 0];
    for (const [id, , , ...positions] of at) {
      for (const [i, side] of SIDES.entries()) {
        const value = values[positions[i]];
        if (value.reachable && value.bounds === undefined) continue;
        const gap = this.#gapAt(value, this.#points.get(id)?.[side] ?? []);
        if (gap === undefined) return undefined;
        sum += gap;
        count++;
      }
    }
    return count === 0 ? undefined : Math.round(1e4 * sum / count) / 1e4;
  }

  #gapAt(value: Description, states: readonly ConcreteState[]): number | undefined {
    if (!value.reachable || states.length === 0) return Number(value.reachable);
    const names = Object.keys(value.bounds ?? {}).filter((name) => states.every((state) => state.has(name)));
    const counts = this.#counts.get(states) ?? new Map<string, number>();
    const real = counts.get(names.join()) ??
      new Set(states.map((state) => names.map((name) => state.get(name)).join())).size;
    this.#counts.set(states, counts.set(names.join(), real));
    const allowed = this.#counter!.count!(value, names, MOST_PER_STATE * real);
    if (allowed === undefined || allowed < real) return undefined;
    return allowed === MOST_PER_STATE * real ? 1 : 1 - real / allowed;
  }
}
