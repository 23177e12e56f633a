/** Procedures, and the places where variables are defined in one another's scope: bodies, `letrec` and the program. */
import type { Syntax } from "../../../lib/mod.ts";
import { type Header, VOID } from "../tokens.ts";
import type { Datum, Extent, List } from "./datum.ts";
import type { Expander, Expanding } from "./expander.ts";
import { boxing, constant, fix, implied, letNode, named, node } from "./nodes.ts";
import type { Binding } from "./scope.ts";

/** The parameters of a procedure. */
export interface Parameters {
  readonly items: readonly Datum[];
  /** The one that takes the other arguments. */
  readonly tail?: Datum;
}

/** A definition, or an expression among definitions. */
export interface Step {
  readonly variable?: Binding;
  /** An expression, or an expansion that has not started, or the parts of a procedure. */
  readonly value: Datum | Expanding | {
    readonly parameters: Parameters;
    readonly forms: readonly Datum[];
    readonly at: Extent;
  };
}

/** `code` is started once the parameters are open. `self` is the variable that a `Fix` binds to the procedure. */
export function* procedure(
  expander: Expander,
  { items, tail }: Parameters,
  code: Expanding,
  at: Extent,
  self?: Binding,
): Expanding {
  const { scope, builtIn } = expander;
  scope.enterProcedure(self);
  const variables = expander.open(tail === undefined ? items : [...items, tail]);
  const inner = boxing(variables, yield code);
  scope.close(variables);
  const header: Header = {
    parameter: variables[0]?.text ?? "()",
    free: scope.leaveProcedure(),
    ...builtIn !== undefined && { name: builtIn, builtIn: "part" },
  };
  const last = tail === undefined ? implied("NoFormals", [], at) : implied("Rest", [variables.pop()], at);
  const formals = variables.reduceRight((rest, variable) => implied("Formal", [variable, rest], at), last);
  return node("Lambda", [header, formals, inner], at);
}

export function parametersIn(expander: Expander, datum: Datum): Parameters {
  if (datum.kind === "symbol") return { items: [], tail: datum };
  return datum.kind === "list" ? datum : { items: expander.items(datum, "a list of parameters") };
}

/** The step, with the parts of its procedure if it defines one by a `lambda`. */
function withParts(expander: Expander, step: Step): Step {
  const { value } = step;
  if (!("kind" in value) || value.kind !== "list" || value.tail !== undefined || value.items.length < 3) return step;
  const [head, parameters, ...forms] = value.items;
  if (!["lambda", "λ"].includes(expander.keyword(head) ?? "")) return step;
  return { ...step, value: { parameters: parametersIn(expander, parameters), forms, at: value } };
}

function valueOf(expander: Expander, { variable, value }: Step): Expanding {
  if (!("parameters" in value)) return "kind" in value ? expander.expression(value) : value;
  const self = variable?.isProcedure ? variable : undefined;
  return procedure(expander, value.parameters, body(expander, value.forms, value.at), value.at, self);
}

/** Neighbouring procedures, in the smallest groups such that none mentions a procedure of a later group. */
function groupsOf(definitions: readonly (readonly [Binding, Syntax])[]): (readonly [Binding, Syntax])[][] {
  const places = new Map<unknown, number>(definitions.map(([variable], i) => [variable, i]));
  const groups: (readonly [Binding, Syntax])[][] = [];
  let end = -1;
  for (const [i, definition] of definitions.entries()) {
    if (i > end) groups.push([]);
    groups.at(-1)!.push(definition);
    for (const free of (definition[1].args[0] as Header).free) end = Math.max(end, places.get(free) ?? -1);
  }
  return groups;
}

/** `rest`, before which the cell of a variable that was mentioned early is given its value. */
function filling(variable: Binding, rest: Syntax, at: Extent): Syntax {
  if (variable.early === undefined) return rest;
  return implied("Seq", [implied("Set", [variable.early, implied("Var", [variable], at)], at), rest], at);
}

/**
 * A continuation can run a definition again, which then assigns its variable. So each variable from the first step that
 * may capture one has a cell from the start. A procedure needs none, since its copies would share all their variables.
 */
function declareRedefinable(expander: Expander, steps: readonly Step[]): void {
  const first = steps.findIndex(({ value }) => !isInert(expander, value));
  for (const { variable } of first < 0 ? [] : steps.slice(first)) {
    if (variable && !variable.isProcedure) Object.assign(variable, { isAssigned: true, early: variable });
  }
}

/** Whether a value is computed with no call. */
function isInert(expander: Expander, value: Step["value"]): boolean {
  if (!("kind" in value)) return "parameters" in value;
  return value.kind !== "list" || expander.keyword(value.items[0]) === "quote";
}

/** The steps in order, then the result, if there is one. It closes their variables. */
export function* block(
  expander: Expander,
  given: readonly Step[],
  result: Expanding | undefined,
  at: Extent,
): Expanding {
  const steps = given.map((step) => step.variable === undefined ? step : withParts(expander, step));
  const variables = steps.flatMap(({ variable }) => variable ?? []);
  for (const { variable, value } of steps) {
    if (variable) {
      Object.assign(variable, { isDefined: false, isProcedure: "parameters" in value && !variable.isAssigned });
    }
  }
  if (expander.mayReenter) declareRedefinable(expander, steps);
  /** What each step puts around those after it. */
  const wrappers: ((rest: Syntax) => Syntax)[] = [];
  for (let i = 0; i < steps.length;) {
    // Nothing runs between the definitions of neighbouring procedures, so each may take the others as defined.
    const neighbours: Step[] = [], definitions: [Binding, Syntax][] = [];
    for (; steps[i]?.variable?.isProcedure; i++) neighbours.push(steps[i]);
    for (const { variable } of neighbours) variable!.isDefined = true;
    for (const step of neighbours) definitions.push([step.variable!, yield valueOf(expander, step)]);
    for (const group of groupsOf(definitions)) {
      // Each definition then reads its variable, so that reports show a value beside its text.
      const shown = (inner: Syntax, [variable, lambda]: readonly [Binding, Syntax]): Syntax =>
        implied("Seq", [node("Var", [variable], lambda), filling(variable, inner, lambda)], lambda);
      wrappers.push((rest) => fix(group, group.reduceRight(shown, rest), group[0][1]));
    }
    if (i === steps.length) break;
    const { variable } = steps[i], value = yield valueOf(expander, steps[i++]);
    if (variable !== undefined) variable.isDefined = true;
    wrappers.push((rest) => {
      if (variable === undefined) return implied("Seq", [value, rest], value);
      if (variable.early !== variable) return letNode([variable], [value], filling(variable, rest, value), value);
      return implied("Seq", [implied("Set", [variable, named(variable.text, value)], value), rest], value);
    });
  }
  const last = result === undefined ? constant(VOID, at) : yield result;
  expander.scope.close(variables);
  return variables.reduceRight(
    (inner, { early, site }) => early === undefined ? inner : implied("Declare", [early, inner], site!),
    wrappers.reduceRight((rest, wrap) => wrap(rest), last),
  );
}

/** The name that a `define` binds, and its value. */
export function definition(expander: Expander, form: List): { name: Datum; value: Step["value"] } {
  const [, target, ...rest] = expander.items(form, "a definition");
  if (target?.kind === "list" && target.items.length > 0) {
    const [name, ...items] = target.items;
    if (name.kind === "list") expander.unsupported("a curried `define`", name);
    return { name, value: { parameters: { items, tail: target.tail }, forms: rest, at: form } };
  }
  if (rest.length !== 1) {
    expander.malformed("expected `(define NAME VALUE)` or `(define (NAME PARAMETER...) BODY...)`", form);
  }
  return { name: target, value: rest[0] };
}

/** `(set! name value)`. */
export function* assignment(expander: Expander, name: Datum, value: Step["value"], at: Extent): Expanding {
  const variable = expander.variable(name);
  expander.scope.assigned.add(variable.site);
  const cell = expander.cellOf(variable) ?? variable;
  const assigned = named(variable.text, yield valueOf(expander, { value }));
  if (variable.isDefined) return node("Set", [cell, assigned], at);
  // The value comes first, since computing it may leave this place for good.
  const held = expander.scope.hidden("value");
  const checked = implied("Await", [cell, implied("Set", [cell, implied("Var", [held], at)], at)], at);
  return node("Let", [held, assigned, checked], at);
}

/** Opens the variables that some forms define. At the top level, a second definition of a name assigns it. */
function stepsOf(expander: Expander, forms: readonly Datum[], isTopLevel: boolean): Step[] {
  const { scope } = expander;
  const first = scope.variables.length;
  const steps: Step[] = [];
  const pending = forms.toReversed();
  for (let form = pending.pop(); form !== undefined; form = pending.pop()) {
    const keyword = form.kind === "list" ? expander.keyword(form.items[0]) : undefined;
    if (keyword === "begin") {
      for (const inner of expander.items(form, "a `begin`").slice(1).reverse()) pending.push(inner);
    } else if (keyword === "define") {
      const { name, value } = definition(expander, form as List);
      const text = expander.name(name);
      if ((scope.find(text)?.index ?? -1) < first) steps.push({ variable: scope.open(text, name), value });
      else if (isTopLevel) steps.push({ value: assignment(expander, name, value, form) });
      else expander.malformed(`\`${text}\` is defined twice`, name);
    } else steps.push({ value: form });
  }
  return steps;
}

/** Takes the last step, if it is an expression. */
function takeResult(expander: Expander, steps: Step[]): Expanding | undefined {
  return steps.length > 0 && steps.at(-1)!.variable === undefined ? valueOf(expander, steps.pop()!) : undefined;
}

export function* body(expander: Expander, forms: readonly Datum[], at: Extent): Expanding {
  const steps = stepsOf(expander, forms, false);
  const result = takeResult(expander, steps) ?? expander.malformed("a body must end with an expression", at);
  return yield block(expander, steps, result, at);
}

/** A program's value is that of its last form. */
export function* program(expander: Expander, forms: readonly Datum[], at: Extent): Expanding {
  const steps = stepsOf(expander, forms, true);
  const code = yield block(expander, steps, takeResult(expander, steps), at);
  const { constants } = expander;
  return node("Program", [
    letNode(constants.map(([variable]) => variable), constants.map(([, value]) => value), code, at),
  ], at);
}
