/** The special forms. */
import { sequence, type Syntax } from "../../../lib/mod.ts";
import { FALSE, TRUE, VOID } from "../tokens.ts";
import { assignment, block, body, parametersIn, procedure } from "./bodies.ts";
import type { Datum, Extent, List } from "./datum.ts";
import type { Expander, Expanding, Form } from "./expander.ts";
import { call, constant, fix, implied, letNode, node, operation } from "./nodes.ts";
import { quotation } from "./quotation.ts";
import type { Binding } from "./scope.ts";

/** The form, once it is known to have from `least` to `most` operands. `usage` shows it in the refusal. */
function shaped(usage: string, least: number, most: number, expand: Form): Form {
  return (expander, operands, form) =>
    operands.length < least || operands.length > most
      ? expander.malformed(`expected \`${usage}\``, form)
      : expand(expander, operands, form);
}

function* inSequence(expander: Expander, data: readonly Datum[]): Expanding {
  return sequence("Seq", yield* expander.all(data));
}

function* conditional(expander: Expander, operands: readonly Datum[], form: List): Expanding {
  const [test, consequent, alternative = constant(VOID, form)] = yield* expander.all(operands);
  return node("If", [test, consequent, alternative], form);
}

/** `when` or `unless`. */
function guarded(outcome: boolean): Form {
  return function* (expander, [test, ...rest], form) {
    const condition = yield expander.expression(test);
    const branches = [yield inSequence(expander, rest), constant(VOID, form)];
    return node("If", [condition, ...outcome ? branches : branches.reverse()], form);
  };
}

function conjunction(items: readonly Syntax[], at: Extent): Syntax {
  if (items.length === 0) return constant(TRUE, at);
  return items.reduceRight((rest, first) => implied("If", [first, rest, constant(FALSE, first)], first));
}

function disjunction(items: readonly Syntax[], at: Extent): Syntax {
  if (items.length === 0) return constant(FALSE, at);
  return items.reduceRight((rest, first) => implied("Or", [first, rest], first));
}

/** The clauses of a `cond` or, with the variable that holds its `key`, of a `case`. */
function* clausesOf(expander: Expander, clauses: readonly Datum[], form: List, key?: Binding): Expanding {
  const arms: ((otherwise: Syntax) => Syntax)[] = [];
  for (const clause of clauses) {
    const [head, ...rest] = expander.items(clause, "a clause");
    const isElse = expander.keyword(head) === "else", hasArrow = expander.keyword(rest[0]) === "=>";
    if (head === undefined || ((isElse || key) && rest.length === 0)) {
      expander.malformed("this clause has no expression", clause);
    }
    if (isElse && clause !== clauses.at(-1)) expander.malformed("`else` must be the last clause", clause);
    if (hasArrow && (rest.length !== 2 || (isElse && !key))) {
      expander.malformed("expected `(TEST => RECEIVER)`", clause);
    }
    const test = isElse ? undefined : yield key ? membership(expander, key, head) : expander.expression(head);
    const held = hasArrow ? key ?? expander.scope.hidden("test") : undefined;
    const consequent = held
      ? call(false, yield expander.expression(rest[1]), [expander.read(held, clause)], { ...rest[0], end: rest[1].end })
      : rest[0] && (yield inSequence(expander, rest));
    arms.push((otherwise) => {
      if (test === undefined) return consequent;
      if (consequent === undefined) return implied("Or", [test, otherwise], test);
      if (held === undefined || held === key) return implied("If", [test, consequent, otherwise], test);
      return letNode([held], [test], implied("If", [expander.read(held, test), consequent, otherwise], test), test);
    });
  }
  return arms.reduceRight((otherwise, arm) => arm(otherwise), constant(VOID, form));
}

/** The test that the key of a `case` is among some data. */
function* membership(expander: Expander, key: Binding, data: Datum): Expanding {
  const tests: Syntax[] = [];
  for (const datum of expander.items(data, "a list of data")) {
    const value = yield quotation(expander, datum, datum);
    tests.push(implied("Binary", [operation(["Eqv"], datum), expander.read(key, datum), value], datum));
  }
  return disjunction(tests, data);
}

function* selection(expander: Expander, [subject, ...clauses]: readonly Datum[], form: List): Expanding {
  const value = yield expander.expression(subject), key = expander.scope.hidden("key");
  return letNode([key], [value], yield clausesOf(expander, clauses, form, key), form);
}

/** The names and the values in a list of bindings and, if each may have one, their steps. */
function bindingsIn(expander: Expander, datum: Datum, hasSteps = false): Record<"names" | "values" | "steps", Datum[]> {
  const expected = hasSteps ? "a binding `(NAME VALUE [STEP])`" : "a binding `(NAME VALUE)`";
  const rows = expander.items(datum, "a list of bindings").map((binding) => {
    const items = expander.items(binding, expected);
    return items.length === 2 || (hasSteps && items.length === 3)
      ? items
      : expander.malformed(`expected ${expected}`, binding);
  });
  return {
    names: rows.map(([name]) => name),
    values: rows.map(([, value]) => value),
    steps: rows.map(([name, , step]) => step ?? { ...name, end: name.start }),
  };
}

/** A procedure that may call itself by the name `variable`, and its first call. */
function* loop(
  expander: Expander,
  variable: Binding,
  names: Datum[],
  code: Expanding,
  operands: Syntax[],
  form: List,
): Expanding {
  variable.isProcedure = true;
  const lambda = yield procedure(expander, { items: names }, code, variable.site ?? form, variable);
  return fix([[variable, lambda]], call(true, expander.read(variable, form), operands, form), form);
}

function* namedLet(expander: Expander, [name, bindings, ...forms]: readonly Datum[], form: List): Expanding {
  const { names, values } = bindingsIn(expander, bindings);
  const operands = yield* expander.all(values);
  const [variable] = expander.open([name]);
  if (variable.isAssigned) {
    const steps = [{ variable, value: { parameters: { items: names }, forms, at: form } }];
    return call(false, yield block(expander, steps, expander.expression(name), form), operands, form);
  }
  const result = yield loop(expander, variable, names, body(expander, forms, form), operands, form);
  expander.scope.close([variable]);
  return result;
}

function* iteration(expander: Expander, [bindings, ending, ...commands]: readonly Datum[], form: List): Expanding {
  const { names, values, steps } = bindingsIn(expander, bindings, true);
  const [test, ...results] = expander.items(ending, "`(TEST RESULT...)`");
  if (test === undefined) expander.malformed("expected `(TEST RESULT...)`", ending);
  const operands = yield* expander.all(values), variable = expander.scope.hidden("do");
  function* round(): Expanding {
    const isOver = yield expander.expression(test);
    const result = results.length === 0 ? constant(VOID, ending) : yield inSequence(expander, results);
    const effects = yield* expander.all(commands);
    const again = call(true, expander.read(variable, bindings), yield* expander.all(steps), bindings);
    return implied("If", [isOver, result, sequence("Seq", [...effects, again])], ending);
  }
  return yield loop(expander, variable, names, round(), operands, form);
}

function* parallelLet(expander: Expander, operands: readonly Datum[], form: List): Expanding {
  const [bindings, ...forms] = operands;
  if (bindings.kind === "symbol") return yield namedLet(expander, operands, form);
  const { names, values } = bindingsIn(expander, bindings);
  const initial = yield* expander.all(values);
  const variables = expander.open(names);
  const code = yield body(expander, forms, form);
  expander.scope.close(variables);
  return letNode(variables, initial, code, form);
}

function* sequentialLet(expander: Expander, [bindings, ...forms]: readonly Datum[], form: List): Expanding {
  const { names, values } = bindingsIn(expander, bindings);
  const steps = [];
  for (const [i, name] of names.entries()) {
    steps.push({ value: yield expander.expression(values[i]), variables: expander.open([name]) });
  }
  const code = yield body(expander, forms, form);
  expander.scope.close(steps.flatMap(({ variables }) => variables));
  return steps.reduceRight((rest, { variables, value }) => letNode(variables, [value], rest, form), code);
}

function recursiveLet(expander: Expander, [bindings, ...forms]: readonly Datum[], form: List): Expanding {
  const { names, values } = bindingsIn(expander, bindings);
  const steps = expander.open(names).map((variable, i) => ({ variable, value: values[i] }));
  return block(expander, steps, body(expander, forms, form), form);
}

function* delay(expander: Expander, [delayed]: readonly Datum[], form: List): Expanding {
  const at = { start: form.start + 1, end: form.end - 1 };
  return yield expander.library("%promise", [
    yield procedure(expander, { items: [] }, expander.expression(delayed), at),
  ], form);
}

function* letContinuation(expander: Expander, [name, code]: readonly Datum[], form: List): Expanding {
  expander.mayReenter = true;
  return implied("LetContinuation", [expander.open([name])[0], yield expander.expression(code)], form);
}

function* throwing(expander: Expander, [name, value]: readonly Datum[], form: List): Expanding {
  return implied("Throw", [expander.scope.mention(expander.variable(name)), yield expander.expression(value)], form);
}

const lambda = shaped(
  "(lambda (PARAMETER...) BODY...)",
  2,
  Infinity,
  (expander, [parameters, ...forms], form) =>
    procedure(expander, parametersIn(expander, parameters), body(expander, forms, form), form),
);

function connective(link: typeof conjunction): Form {
  return function* (expander, operands, form) {
    return link(yield* expander.all(operands), form);
  };
}

/** By keyword. */
export const FORMS: ReadonlyMap<string, Form> = new Map<string, Form>([
  ["quote", shaped("(quote DATUM)", 1, 1, (expander, [datum], form) => quotation(expander, datum, form))],
  [
    "quasiquote",
    shaped("(quasiquote DATUM)", 1, 1, (expander, [datum], form) => quotation(expander, datum, form, true)),
  ],
  ["lambda", lambda],
  ["λ", lambda],
  ["if", shaped("(if TEST CONSEQUENT [ALTERNATIVE])", 2, 3, conditional)],
  ["when", shaped("(when TEST EXPRESSION...)", 2, Infinity, guarded(true))],
  ["unless", shaped("(unless TEST EXPRESSION...)", 2, Infinity, guarded(false))],
  ["cond", clausesOf],
  ["case", shaped("(case KEY CLAUSE...)", 1, Infinity, selection)],
  ["and", connective(conjunction)],
  ["or", connective(disjunction)],
  ["begin", shaped("(begin EXPRESSION...)", 1, Infinity, inSequence)],
  [
    "set!",
    shaped("(set! NAME VALUE)", 2, 2, (expander, [name, value], form) => assignment(expander, name, value, form)),
  ],
  ["let", shaped("(let [NAME] (BINDING...) BODY...)", 2, Infinity, parallelLet)],
  ["let*", shaped("(let* (BINDING...) BODY...)", 2, Infinity, sequentialLet)],
  ["letrec", shaped("(letrec (BINDING...) BODY...)", 2, Infinity, recursiveLet)],
  ["letrec*", shaped("(letrec* (BINDING...) BODY...)", 2, Infinity, recursiveLet)],
  ["do", shaped("(do (BINDING...) (TEST RESULT...) COMMAND...)", 2, Infinity, iteration)],
  ["delay", shaped("(delay EXPRESSION)", 1, 1, delay)],
  ["define", (expander, _, form) => expander.malformed("`define` stands only at the top level or in a body", form)],
  ["%let/cc", letContinuation],
  ["%throw", throwing],
  ["%fail", (expander, [kind], form) => implied("Fail", [expander.name(kind)], form)],
]);
