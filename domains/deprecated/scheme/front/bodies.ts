/** Procedures, and the places where variables are defined in one another's scope: bodies, `letrec` and the program. */
import type { Syntax } from "../../../../lib/mod.ts";
import { type Header, VOID } from "../data.ts";
import type { Datum, Extent, List } from "./datum.ts";
import type { Expander, Expanding } from "./expander.ts";
import { formals, implied, impliedConstant, letNode, mutability, named, node } from "./nodes.ts";
import type { Binding } from "./scope.ts";

/** A definition, or an expression among definitions. */
interface Step {
  readonly variable?: Binding;
  /** Not yet started. */
  readonly value: Expanding;
}

export function* procedure(
  expander: Expander,
  parameters: readonly Datum[],
  forms: readonly Datum[],
  at: Extent,
): Expanding {
  const { scope } = expander;
  scope.enterProcedure();
  const variables = expander.distinctNames(parameters).map((name) => scope.open(name));
  const code = yield body(expander, forms, at);
  scope.close(variables);
  const header: Header = { parameter: variables[0]?.text ?? "()", free: scope.leaveProcedure() };
  return node("Lambda", [header, formals(variables, at), code], at);
}

/** The items of a list of parameters. */
export function parametersIn(expander: Expander, datum: Datum): readonly Datum[] {
  const rest = datum.kind === "list" ? datum.tail : datum.kind === "symbol" ? datum : undefined;
  if (rest !== undefined) expander.unsupported("a rest parameter", rest);
  return expander.items(datum, "a list of parameters");
}

/**
 * The steps in order, then the result, if there is one. It closes their variables. A variable that is mentioned only
 * after its definition is bound as by `let`.
 */
export function* block(
  { scope }: Expander,
  steps: readonly Step[],
  result: Expanding | undefined,
  at: Extent,
): Expanding {
  const values: Syntax[] = [];
  for (const { variable, value } of steps) {
    values.push(yield value);
    if (variable !== undefined) variable.isDefined = true;
  }
  const variables = steps.flatMap(({ variable }) => variable ?? []);
  let rest = result === undefined ? impliedConstant(VOID, at) : yield result;
  scope.close(variables);
  let awaited: Binding | undefined;
  for (let i = steps.length - 1; i >= 0; i--) {
    const { variable } = steps[i];
    if (variable?.isMentionedEarly) awaited = variable;
    const own = variable === undefined ? values[i] : named(variable.text, values[i]);
    const value = awaited === undefined ? own : implied("Before", [awaited, own], own);
    if (variable === undefined) rest = implied("Seq", [value, rest], value);
    else if (variable === awaited) rest = implied("Define", [variable, mutability(variable, at), value, rest], value);
    else rest = letNode([variable], [value], rest, value);
  }
  return variables.filter(({ isMentionedEarly }) => isMentionedEarly)
    .reduceRight((inner, variable) => implied("Declare", [variable, inner], at), rest);
}

/** The name that a `define` binds, and the expansion of its value. */
function definition(expander: Expander, form: List): { name: Datum; value: Expanding } {
  const [, target, ...rest] = expander.items(form, "a definition");
  if (target?.kind === "list" && target.items.length > 0) {
    const [name, ...parameters] = parametersIn(expander, target);
    if (name.kind === "list") expander.unsupported("a curried `define`", name);
    return { name, value: procedure(expander, parameters, rest, form) };
  }
  if (rest.length !== 1) {
    expander.malformed("expected `(define NAME VALUE)` or `(define (NAME PARAMETER...) BODY...)`", form);
  }
  return { name: target, value: expander.expression(rest[0]) };
}

/** `(set! name value)`. */
export function* assignment(expander: Expander, name: Datum, value: Expanding, at: Extent): Expanding {
  const variable = expander.variable(expander.name(name), name);
  variable.isAssigned = true;
  return node("Set", [variable, named(variable.text, yield value)], at);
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
      if ((scope.find(text)?.index ?? -1) < first) steps.push({ variable: scope.open(text, first), value });
      else if (isTopLevel) steps.push({ value: assignment(expander, name, value, form) });
      else expander.malformed(`\`${text}\` is defined twice`, name);
    } else steps.push({ value: expander.expression(form) });
  }
  return steps;
}

/** Takes the last step, if it is an expression. */
function takeResult(steps: Step[]): Expanding | undefined {
  return steps.at(-1)?.variable === undefined ? steps.pop()?.value : undefined;
}

export function* body(expander: Expander, forms: readonly Datum[], at: Extent): Expanding {
  const steps = stepsOf(expander, forms, false);
  const result = takeResult(steps) ?? expander.malformed("a body must end with an expression", at);
  return yield block(expander, steps, result, at);
}

/** A program's value is that of its last form. */
export function* program(expander: Expander, forms: readonly Datum[], at: Extent): Expanding {
  const steps = stepsOf(expander, forms, true);
  return node("Program", [yield block(expander, steps, takeResult(steps), at)], at);
}
