/** Abstract acceleration (Gonnord and Halbwachs, 2006): the effect of any number of rounds of a path, in one step. */
import type { Integer } from "../../lib/mod.ts";
import type { DomainHooks, NumericDomain } from "./domain.ts";
import { anyOf, binary, compare, constant, variable } from "./expression.ts";
import { isTransfer, type Recorded, replay, type Transfer } from "./history.ts";
import { singleton } from "./interval.ts";
import { NATURAL } from "./interval_arithmetic.ts";
import { linearForm } from "./normal_form.ts";
import { addForms, intervalForm, type Linear, variableForm } from "./relational/linear.ts";
import { variablesOf } from "./variables.ts";

/** A loop with more paths than this is widened instead. */
const MOST_PATHS = 16;

/** An inner loop or a call: the variables take the values that they had after it, whatever they were before. */
interface Opaque<S> {
  readonly kind: "opaque";
  readonly variables: readonly number[];
  readonly values: S;
  /** Those of the variables that were known before it, and so may have been read. */
  readonly read: readonly number[];
}

type Step<S> = Transfer | Opaque<S>;

/** What is added to each of some variables. */
type Translation = readonly (readonly [variable: number, amount: Integer])[];

/** The steps of one way round a loop, as a list from the last back to the first. */
type Path<S> = { readonly step: Step<S>; readonly before: Path<S> } | null;

/** A test that a moving variable differs from something is two steps, one for each side. */
function convexSteps<S>(step: Step<S>, moved: readonly number[]): Step<S>[] {
  if (step.kind !== "assume" || step.test.operator !== "!=") return [step];
  const { left, right } = step.test;
  if (![...variablesOf(step.test)].some((index) => moved.includes(index))) return [step];
  return [compare("<", left, right), compare("<", right, left)].map((test) => ({ kind: "assume", test }));
}

/** Each way from the first state of the body to the last; `undefined` if there are too many. */
function pathsOf<S>(domain: NumericDomain<S>, body: readonly Recorded<S>[]): Step<S>[][] | undefined {
  const paths = new Map<Recorded<S>, readonly Path<S>[]>([[body[0], [null]]]);
  const moved = domain.changed(body[0].value, body[body.length - 1].value);
  for (const state of body.slice(1)) {
    const { operation, operands: [first, second], value } = state, entering = paths.get(first) ?? [];
    if (operation.kind === "join") paths.set(state, [...new Set([...entering, ...paths.get(second) ?? []])]);
    else {
      const variables = isTransfer(operation) ? [] : domain.changed(first.value, value);
      const step: Step<S> = isTransfer(operation) ? operation : {
        kind: "opaque",
        variables,
        values: domain.keep(value, variables),
        read: domain.changed(first.value, domain.forget(first.value, variables)),
      };
      paths.set(state, entering.flatMap((before) => convexSteps(step, moved).map((each) => ({ step: each, before }))));
    }
    if (paths.get(state)!.length > MOST_PATHS + 1) return undefined;
  }
  return paths.get(body[body.length - 1])!.map((path) => {
    const steps = [];
    for (let rest = path; rest !== null; rest = rest.before) steps.push(rest.step);
    return steps.reverse();
  });
}

/**
 * The variables to which the path adds a constant other than zero, with that constant. There are none unless each other
 * variable that it both reads and writes is reset to a constant. `fixed` gives the value of a variable that never varies.
 */
function translationOf<S>(path: readonly Step<S>[], fixed: (variable: number) => Integer | undefined): Translation {
  // Each variable that has been written, as a form over the values at the start; `undefined` if it has none.
  const forms = new Map<number, Linear | undefined>(), read = new Set<number>();
  const formOf = (index: number): Linear | undefined => {
    if (forms.has(index)) return forms.get(index);
    const value = fixed(index);
    read.add(index);
    return value === undefined ? variableForm(index) : intervalForm(singleton(value));
  };
  const composed = (form: Linear | undefined) =>
    form?.terms.reduce<Linear | undefined>((sum, [index, factor]) => {
      const part = formOf(index);
      return sum && part && addForms(sum, factor, part);
    }, intervalForm(form.offset));
  for (const step of path) {
    if (step.kind === "assign") {
      variablesOf(step.value).forEach(formOf);
      forms.set(step.target, composed(linearForm(step.value)));
    } else if (step.kind === "assume") variablesOf(step.test).forEach(formOf);
    else if (step.kind === "rename") {
      const moved = step.moves.map(([from]) => formOf(from));
      for (const [from] of step.moves) forms.set(from, undefined);
      step.moves.forEach(([, to], at) => forms.set(to, moved[at]));
    } else {
      if (step.kind === "opaque") step.read.forEach(formOf);
      const lost = step.kind === "keep"
        ? [...forms.keys()].filter((at) => !step.variables.includes(at))
        : step.variables;
      for (const index of lost) forms.set(index, undefined);
    }
  }
  const translation: [number, Integer][] = [];
  for (const [index, form] of forms) {
    if (!read.has(index) || form?.terms.length === 0) continue;
    if (form === undefined || form.terms.join() !== `${index},1` || form.offset.low !== form.offset.high) return [];
    if (form.offset.low !== 0) translation.push([index, form.offset.low]);
  }
  return translation;
}

/**
 * The last state of `body`, with what each path that translates some variables gives when it is taken again and again;
 * `undefined` if no path does. A path is taken once, which makes its resets; then its translation is applied any number
 * of times; then it is taken once more, since a convex guard that holds first and last holds in between.
 */
export function accelerated<S>(
  domain: NumericDomain<S>,
  body: readonly Recorded<S>[],
  hooks: DomainHooks,
): S | undefined {
  let result = body[body.length - 1].value;
  const fixed = (index: number): Integer | undefined => {
    const range = domain.bounds(result, variable(index));
    return range?.low === range?.high ? range?.low : undefined;
  };
  const paths = pathsOf(domain, body)?.map((steps) => ({ steps, translation: translationOf(steps, fixed) }));
  if (paths === undefined || paths.every(({ translation }) => translation.length === 0)) return undefined;
  const follow = (start: S | undefined, steps: readonly Step<S>[]): S | undefined => {
    hooks.onWork?.(steps.length);
    return steps.reduce<S | undefined>((state, step) => {
      if (state === undefined) return undefined;
      if (step.kind !== "opaque") return replay(domain, state, step);
      return domain.meet(domain.forget(state, step.variables), step.values);
    }, start);
  };
  const translated = (start: S, translation: Translation): S | undefined => {
    const used = [...domain.changed(start, domain.top), ...translation.map(([index]) => index)];
    const times = 1 + used.reduce((a, b) => Math.max(a, b));
    let state = domain.assign(start, times, anyOf(NATURAL));
    for (const [index, amount] of translation) {
      const moved = binary("+", variable(index), binary("*", constant(amount), variable(times)));
      state = state === undefined ? undefined : domain.assign(state, index, moved);
    }
    return state === undefined ? undefined : domain.forget(state, [times]);
  };
  // One path may open the way for another, so each has a second turn.
  for (const { steps, translation } of [...paths, ...paths]) {
    const once = translation.length === 0 ? undefined : follow(result, steps);
    if (once === undefined) continue;
    const often = follow(translated(once, translation), steps);
    result = domain.join(result, often === undefined ? once : domain.join(once, often));
  }
  return result;
}
