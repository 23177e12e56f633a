/** The special forms. */
import { sequence, type Syntax } from "../../../../lib/mod.ts";
import { listOf, NIL, type Value, VOID } from "../data.ts";
import { assignment, block, body, parametersIn, procedure } from "./bodies.ts";
import type { Datum, Extent, List } from "./datum.ts";
import type { Expander, Expanding, Form } from "./expander.ts";
import { expressions, implied, impliedConstant, letNode, node } from "./nodes.ts";

/** The form, once it is known to have from `least` to `most` operands. `usage` shows it in the refusal. */
function shaped(usage: string, least: number, most: number, expand: Form): Form {
  return (expander, operands, form) =>
    operands.length < least || operands.length > most
      ? expander.malformed(`expected \`${usage}\``, form)
      : expand(expander, operands, form);
}

/** The value that a datum stands for. */
function quoted(expander: Expander, whole: Datum): Value {
  const lists: List[] = [];
  const note = (datum: Datum | undefined): void => void (datum?.kind === "list" && lists.push(datum));
  note(whole);
  for (const { items, tail } of lists) [...items, tail].forEach(note);
  const built = new Map<List, Value>();
  const valueOf = (datum: Datum): Value => {
    if (datum.kind === "refused") return expander.unsupported(datum.what, datum);
    return datum.kind === "list"
      ? built.get(datum)!
      : datum.kind === "symbol"
      ? expander.symbol(datum.name)
      : datum.value;
  };
  for (const list of lists.reverse()) {
    built.set(list, listOf(list.items.map(valueOf), list.tail ? valueOf(list.tail) : NIL));
  }
  return valueOf(whole);
}

function* inSequence(expander: Expander, data: readonly Datum[]): Expanding {
  return sequence("Seq", yield* expander.all(data));
}

function* conditional(expander: Expander, operands: readonly Datum[], form: List): Expanding {
  const [test, consequent, alternative = impliedConstant(VOID, form)] = yield* expander.all(operands);
  return node("If", [test, consequent, alternative], form);
}

/** `when` or `unless`. */
function guarded(outcome: boolean): Form {
  return function* (expander, [test, ...rest], form) {
    const condition = yield expander.expression(test);
    const branches = [yield inSequence(expander, rest), impliedConstant(VOID, form)];
    return node("If", [condition, ...outcome ? branches : branches.reverse()], form);
  };
}

/** `and` or `or`: `empty` is its value with no operand, and `link` puts one operand before the others. */
function connective(empty: boolean, link: (first: Syntax, rest: Syntax) => Syntax): Form {
  return function* (expander, operands, form) {
    const items = yield* expander.all(operands);
    return items.length === 0 ? impliedConstant(empty, form) : items.reduceRight((rest, first) => link(first, rest));
  };
}

function* cond(expander: Expander, clauses: readonly Datum[], form: List): Expanding {
  const arms: { test: Syntax; consequent?: Syntax }[] = [];
  let otherwise = impliedConstant(VOID, form);
  for (const clause of clauses) {
    const [test, ...rest] = expander.items(clause, "a clause");
    const isElse = expander.keyword(test) === "else";
    if (test === undefined || (isElse && rest.length === 0)) {
      expander.malformed("this clause has no expression", clause);
    }
    if (isElse && clause !== clauses.at(-1)) expander.malformed("`else` must be the last clause", clause);
    if (isElse) otherwise = yield inSequence(expander, rest);
    else {
      const condition = yield expander.expression(test);
      arms.push({ test: condition, consequent: rest.length === 0 ? undefined : yield inSequence(expander, rest) });
    }
  }
  return arms.reduceRight(
    (rest, { test, consequent }) =>
      consequent ? implied("If", [test, consequent, rest], test) : implied("Or", [test, rest], test),
    otherwise,
  );
}

/** The names and the values in a list of bindings. */
function bindingsIn(expander: Expander, datum: Datum): { names: Datum[]; values: Datum[] } {
  const pairs = expander.items(datum, "a list of bindings").map((binding) => {
    const items = expander.items(binding, "a binding `(NAME VALUE)`");
    return items.length === 2 ? items : expander.malformed("expected a binding `(NAME VALUE)`", binding);
  });
  return { names: pairs.map(([name]) => name), values: pairs.map(([, value]) => value) };
}

/** `((letrec ((name (lambda ...))) name) value...)`. */
function* namedLet(expander: Expander, [name, bindings, ...forms]: readonly Datum[], form: List): Expanding {
  const { scope } = expander;
  const { names, values } = bindingsIn(expander, bindings);
  const operands = yield* expander.all(values);
  const variable = scope.open(expander.name(name), scope.variables.length);
  const at: Extent = { start: name.start, end: form.end - 1 };
  const steps = [{ variable, value: procedure(expander, names, forms, at) }];
  return node(
    "Call",
    [yield block(expander, steps, expander.expression(name), form), expressions(operands, form)],
    form,
  );
}

function* parallelLet(expander: Expander, operands: readonly Datum[], form: List): Expanding {
  const [bindings, ...forms] = operands;
  if (bindings.kind === "symbol") return yield namedLet(expander, operands, form);
  const { names, values } = bindingsIn(expander, bindings);
  const initial = yield* expander.all(values);
  const variables = expander.distinctNames(names).map((name) => expander.scope.open(name));
  const code = yield body(expander, forms, form);
  expander.scope.close(variables);
  return letNode(variables, initial, code, form);
}

function* sequentialLet(expander: Expander, [bindings, ...forms]: readonly Datum[], form: List): Expanding {
  const { names, values } = bindingsIn(expander, bindings);
  const steps = [];
  for (const [i, name] of names.entries()) {
    steps.push({ value: yield expander.expression(values[i]), variable: expander.scope.open(expander.name(name)) });
  }
  const code = yield body(expander, forms, form);
  expander.scope.close(steps.map(({ variable }) => variable));
  return steps.reduceRight((rest, { variable, value }) => letNode([variable], [value], rest, form), code);
}

function recursiveLet(expander: Expander, [bindings, ...forms]: readonly Datum[], form: List): Expanding {
  const { scope } = expander;
  const { names, values } = bindingsIn(expander, bindings);
  const first = scope.variables.length;
  const steps = expander.distinctNames(names).map((name, i) => ({
    variable: scope.open(name, first),
    value: expander.expression(values[i]),
  }));
  return block(expander, steps, body(expander, forms, form), form);
}

const lambda = shaped(
  "(lambda (PARAMETER...) BODY...)",
  2,
  Infinity,
  (expander, [parameters, ...forms], form) => procedure(expander, parametersIn(expander, parameters), forms, form),
);

/** By keyword. */
export const FORMS: ReadonlyMap<string, Form> = new Map<string, Form>([
  ["quote", shaped("(quote DATUM)", 1, 1, (expander, [datum], form) => node("Const", [quoted(expander, datum)], form))],
  ["lambda", lambda],
  ["λ", lambda],
  ["if", shaped("(if TEST CONSEQUENT [ALTERNATIVE])", 2, 3, conditional)],
  ["when", shaped("(when TEST EXPRESSION...)", 2, Infinity, guarded(true))],
  ["unless", shaped("(unless TEST EXPRESSION...)", 2, Infinity, guarded(false))],
  ["cond", cond],
  ["and", connective(true, (first, rest) => implied("If", [first, rest, impliedConstant(false, first)], first))],
  ["or", connective(false, (first, rest) => implied("Or", [first, rest], first))],
  ["begin", shaped("(begin EXPRESSION...)", 1, Infinity, inSequence)],
  [
    "set!",
    shaped(
      "(set! NAME VALUE)",
      2,
      2,
      (expander, [name, value], form) => assignment(expander, name, expander.expression(value), form),
    ),
  ],
  ["let", shaped("(let [NAME] (BINDING...) BODY...)", 2, Infinity, parallelLet)],
  ["let*", shaped("(let* (BINDING...) BODY...)", 2, Infinity, sequentialLet)],
  ["letrec", shaped("(letrec (BINDING...) BODY...)", 2, Infinity, recursiveLet)],
  ["letrec*", shaped("(letrec* (BINDING...) BODY...)", 2, Infinity, recursiveLet)],
  ["define", (expander, _, form) => expander.malformed("`define` stands only at the top level or in a body", form)],
]);
