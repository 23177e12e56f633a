/** Recognises the ways in which programs spell out `assert` and `assume` for themselves. */
import {
  ABORTS,
  builtInCheck,
  type CheckKind,
  ERRORS,
  EXITS,
  LIBRARY_ERRORS,
  namesAssertion,
  OUTPUT,
  promisedCheck,
} from "./built_ins.ts";
import type { CheckingFunction, Deed } from "./scope.ts";
import { type Body, type Choice, type Expression, expression, postorder, type Statement, ungrouped } from "./tree.ts";
import type { Unit } from "./unit.ts";

function ending(how: Deed["ending"]): Deed {
  return { ending: how, prints: false };
}

const [NOTHING, OTHER] = [ending("goes on"), ending("other")];

/** How many calls deep a function such as `die` is looked into. */
const DEEPEST_HELPER = 4;

/** The deeds, one after another. */
function inTurn(deeds: readonly Deed[]): Deed {
  if (deeds.some((deed) => deed.ending === "other")) return OTHER;
  const last = deeds.find((deed) => deed.ending !== "goes on") ?? NOTHING;
  return { ending: last.ending, prints: deeds.some(({ prints }) => prints) };
}

/** Whether an argument can be left unevaluated: it changes nothing, and cannot trap. */
function isIdle(argument: Expression): boolean {
  return postorder(argument).every(({ kind, text }) =>
    kind === "binary"
      ? "+-*".includes(text)
      : /^(?:name|number|character|string|group|cast|address|comparison|conditional)$/.test(kind)
  );
}

/** What a call of the function does, its arguments aside. */
export function deedOfCall(unit: Unit, name: string, depth = 0): Deed {
  if (ERRORS.has(name)) return ending("fails");
  const routine = unit.findRoutine(name);
  if (routine?.definition) {
    if (depth === DEEPEST_HELPER) return OTHER;
    return routine.deed ??= deedOfBody(unit.linker.homes.get(routine)!.unit, routine.definition.body, depth + 1);
  }
  if (LIBRARY_ERRORS.has(name)) return ending("fails");
  if (EXITS.has(name) || ABORTS.has(name) || routine?.noreturn) return ending("stops");
  // These need not end the run, but whoever reacts to a false condition with one means it to.
  if (name === "raise" || name === "__builtin_unreachable") return ending("stops");
  return OUTPUT.test(name) ? { ending: "goes on", prints: true } : OTHER;
}

function deedOf(unit: Unit, root: Expression, depth = 0): Deed {
  return inTurn(
    postorder(root, ({ kind }) => kind !== "call").map(({ kind, text, operands, type }): Deed => {
      if (kind === "number" || kind === "string" || kind === "group" || kind === "comma") return NOTHING;
      if (kind === "cast") return unit.tokens.texts[type!.first] === "void" ? NOTHING : OTHER;
      return kind === "call" && operands.every(isIdle) ? deedOfCall(unit, text, depth) : OTHER;
    }),
  );
}

/** The statements of a body in order, without braces, `do { } while (0)` and empty statements. */
function flattened(body: Body): Statement[] {
  const statements: Statement[] = [];
  for (const pending = body.toReversed(); pending.length > 0;) {
    const statement = pending.pop()!;
    if (statement.kind === "block" || (statement.kind === "do" && ungrouped(statement.test!).text === "0")) {
      for (const inner of statement.body.toReversed()) pending.push(inner);
    } else if (statement.kind !== "empty") statements.push(statement);
  }
  return statements;
}

function deedOfBody(unit: Unit, body: Body, depth = 0): Deed {
  return inTurn(
    flattened(body).map((statement, index, all): Deed => {
      if (statement.kind === "label") return NOTHING;
      if (statement.kind === "expression") return deedOf(unit, statement.value, depth);
      const previous = all[index - 1];
      const spins = statement.kind === "goto" && previous?.kind === "label" && previous.name === statement.name;
      return spins ? ending("spins") : OTHER;
    }),
  );
}

type Promised = NonNullable<ReturnType<typeof promisedCheck>>;

/** The check that a reaction to a false condition makes, under a name that promises one. */
function kindOf(promised: Promised, { ending, prints }: Deed): CheckKind | undefined {
  if (promised === "assume") return ending === "stops" || ending === "spins" ? "assume" : undefined;
  if (promised === "perhaps") return ending === "stops" && prints ? "assert" : undefined;
  if (ending === "goes on") return prints ? "check" : undefined;
  return ending === "other" ? undefined : "assert";
}

/** The check that a test makes, given what is done when it holds and when it does not. */
function check(promised: Promised, at: number, test: Expression, yes: Deed, no: Deed): Expression | undefined {
  const [ifYes, ifNo] = [yes, no].map((deed) => kindOf(promised, deed));
  // Either side may print, but only one may react to a failure.
  const isQuiet = (deed: Deed, other: Deed): boolean =>
    deed.ending === "goes on" && (!deed.prints || other.ending !== "goes on");
  if (ifNo && isQuiet(yes, no)) return expression(ifNo, ifNo, at, at, at, [test]);
  if (!ifYes || !isQuiet(no, yes)) return undefined;
  // A branch that only prints may report success, unless its test is a negation.
  if (ifYes === "check" && ungrouped(test).text !== "!") return undefined;
  return expression(ifYes, ifYes, at, at, at, [expression("unary", "!", at, test.first, test.last, [test])]);
}

function checkOfChoice(unit: Unit, promised: Promised, choice: Choice): Expression | undefined {
  if (choice.clauses.length > 1) return undefined;
  const [{ test, body }] = choice.clauses;
  return check(promised, choice.first, test, deedOfBody(unit, body), deedOfBody(unit, choice.otherwise ?? []));
}

/** The check that an `if` makes, if it comes from a checking macro and has the usual shape. */
export function checkInMacroStatement(unit: Unit, choice: Choice): Expression | undefined {
  const promised = promisedCheck(unit.tokens.macros.get(choice.first));
  return promised && checkOfChoice(unit, promised, choice);
}

/** The assertion that a statement expression makes, if it is glibc's `assert` after preprocessing. */
export function checkInStatements(unit: Unit, [choice, ...rest]: Body): Expression | undefined {
  if (choice?.kind !== "if" || rest.length > 0 || choice.otherwise === null) return undefined;
  return deedOfBody(unit, choice.otherwise).ending === "fails" ? checkOfChoice(unit, "assert", choice) : undefined;
}

/**
 * The `if (!c) ...` of an assertion that reacts without ending the run, as by counting failures, with a failing check
 * before the reaction. Any other `if` is given back as it is. `owner` is the macro or the function that it is part of.
 */
export function withFailureMarked(unit: Unit, owner: string | undefined, choice: Choice): Choice {
  if (owner === undefined || choice.clauses.length > 1 || ungrouped(choice.clauses[0].test).text !== "!") return choice;
  if (!namesAssertion(owner) || builtInCheck(owner) === undefined) return choice;
  const [clause] = choice.clauses;
  const ends = (statement: Statement): boolean =>
    statement.kind === "expression" &&
    postorder(statement.value).some(({ kind, text }) =>
      kind === "call" && /^(?:stops|fails)$/.test(deedOfCall(unit, text).ending)
    );
  if (flattened(clause.body).some(ends)) return choice;
  const { first } = choice;
  const value = expression("check", "check", first, first, first, [expression("name", "\\false", first)]);
  return {
    ...choice,
    clauses: [{ ...clause, body: [{ kind: "expression", value, first, last: first }, ...clause.body] }],
  };
}

/** The same as `checkInMacroStatement` for `e ? (void)0 : error()`, `e || error()` and `!e && error()`, where the value is not used. */
export function checkInMacroExpression(unit: Unit, { at, text, operands }: Expression): Expression | undefined {
  const promised = promisedCheck(unit.tokens.macros.get(at));
  if (!promised || (text !== "?" && text !== "||" && text !== "&&")) return undefined;
  const yes = text === "||" ? NOTHING : deedOf(unit, operands[1]);
  return check(promised, at, operands[0], yes, text === "&&" ? NOTHING : deedOf(unit, operands.at(-1)!));
}

function isBareReturn(statement: Statement | undefined): boolean {
  return statement?.kind === "return" && statement.value === null;
}

/** The one `if` that a function's body amounts to. `if (c) return; rest` is `if (c) ; else rest`. */
function soleChoice(body: Body): Choice | undefined {
  const [choice, ...rest] = flattened(body);
  if (choice?.kind !== "if") return undefined;
  while (isBareReturn(rest.at(-1))) rest.pop();
  if (rest.length === 0) return choice;
  const [clause] = choice.clauses;
  const [first, ...more] = flattened(clause.body);
  if (choice.clauses.length > 1 || choice.otherwise || !isBareReturn(first) || more.length > 0) return undefined;
  return { ...choice, clauses: [{ ...clause, body: [] }], otherwise: rest };
}

/** What the function `name` checks, if its body does just what its name promises. */
export function usualCheck(
  unit: Unit,
  name: string,
  parameters: readonly string[],
  body: Body,
): CheckingFunction | undefined {
  const promised = promisedCheck(name);
  const choice = promised && soleChoice(body);
  const found = choice && checkOfChoice(unit, promised, choice);
  for (let test = found?.operands[0], negated = false; test; test = test.operands[0]) {
    if (test.kind === "name") {
      const index = parameters.indexOf(test.text);
      return index < 0 || negated ? undefined : { kind: found!.kind as CheckKind, index };
    }
    const withZero = test.kind === "comparison" && test.operands[1].text === "0";
    if (test.text === "!" || (withZero && test.text === "==")) negated = !negated;
    else if (test.kind !== "group" && !(withZero && test.text === "!=")) break;
  }
}
