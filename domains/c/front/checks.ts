/** Recognises the usual ways in which benchmark files spell out `assert` and `assume` for themselves. */
import { type Body, type Choice, type Expression, expression, postorder, type Statement, ungrouped } from "./tree.ts";
import type { Unit } from "./unit.ts";

/** The functions and macros that check their argument. */
export const CHECKS: ReadonlyMap<string | undefined, "assert" | "assume"> = new Map([
  ["assert", "assert"],
  ["sassert", "assert"],
  ["__VERIFIER_assert", "assert"],
  ["assume", "assume"],
  ["__VERIFIER_assume", "assume"],
  ["__CPROVER_assume", "assume"],
  ["assume_abort_if_not", "assume"],
]);

/** A call of one of these is a failure, whatever its body. */
export const ERRORS: ReadonlySet<string> = new Set(["reach_error", "__VERIFIER_error"]);
/** Without a body, these are failures too. */
export const LIBRARY_ERRORS: ReadonlySet<string> = new Set(["__assert_fail", "__assert", "__assert_rtn"]);
/** Without a body, these end the run with their argument. */
export const EXITS: ReadonlySet<string> = new Set(["exit", "_exit", "_Exit", "quick_exit"]);
/** Without a body, these end the run. */
export const ABORTS: ReadonlySet<string> = new Set(["abort", "__builtin_abort", "__builtin_trap"]);

/** What a piece of code does. `spins` is `L: goto L;`. */
type Deed = "nothing" | "fails" | "stops" | "spins" | "other";

function isLiteral({ kind }: Expression): boolean {
  return kind === "number" || kind === "string" || kind === "group";
}

/** The first deed that is something, unless one is not understood. */
function firstOf(deeds: readonly Deed[]): Deed {
  return deeds.includes("other") ? "other" : deeds.find((deed) => deed !== "nothing") ?? "nothing";
}

function deedOf(unit: Unit, root: Expression): Deed {
  return firstOf(
    postorder(root).map((part): Deed => {
      const { kind, text, operands, type } = part;
      if (isLiteral(part) || kind === "comma") return "nothing";
      if (kind === "cast") return unit.tokens.texts[type!.first] === "void" ? "nothing" : "other";
      if (kind !== "call" || !operands.every((operand) => isLiteral(ungrouped(operand)))) return "other";
      if (ERRORS.has(text)) return "fails";
      if (unit.routines.get(text)?.definition) return "other";
      return LIBRARY_ERRORS.has(text) ? "fails" : EXITS.has(text) || ABORTS.has(text) ? "stops" : "other";
    }),
  );
}

/** The statements of a body in order, without braces and empty statements. */
function flattened(body: Body): Statement[] {
  const statements: Statement[] = [];
  for (const pending = body.toReversed(); pending.length > 0;) {
    const statement = pending.pop()!;
    if (statement.kind === "block") { for (const inner of statement.body.toReversed()) pending.push(inner); }
    else if (statement.kind !== "empty") statements.push(statement);
  }
  return statements;
}

function deedOfBody(unit: Unit, body: Body): Deed {
  return firstOf(
    flattened(body).map((statement, index, all): Deed => {
      if (statement.kind === "label") return "nothing";
      if (statement.kind === "expression") return deedOf(unit, statement.value);
      const previous = all[index - 1];
      return statement.kind === "goto" && previous?.kind === "label" && previous.name === statement.name
        ? "spins"
        : "other";
    }),
  );
}

/** The check that a test makes, given what is done when it holds and when it does not. */
function check(kind: "assert" | "assume", at: number, test: Expression, yes: Deed, no: Deed): Expression | undefined {
  const reaction = yes === "nothing" ? no : no === "nothing" ? yes : "other";
  if (reaction !== "spins" && reaction !== (kind === "assert" ? "fails" : "stops")) return undefined;
  const operand = yes === "nothing" ? test : expression("unary", "!", at, test.first, test.last, [test]);
  return expression(kind, kind, at, at, at, [operand]);
}

function checkOfChoice(unit: Unit, kind: "assert" | "assume", choice: Choice): Expression | undefined {
  if (choice.clauses.length > 1) return undefined;
  const [{ test, body }] = choice.clauses;
  return check(kind, choice.first, test, deedOfBody(unit, body), deedOfBody(unit, choice.otherwise ?? []));
}

/** The check that an `if` makes, if it comes from a checking macro and has the usual shape. */
export function checkInMacroStatement(unit: Unit, choice: Choice): Expression | undefined {
  const kind = CHECKS.get(unit.tokens.macros.get(choice.first));
  return kind && checkOfChoice(unit, kind, choice);
}

/** The same for `e ? (void)0 : error()` and `e || error()`, where the value is not used. */
export function checkInMacroExpression(unit: Unit, { at, text, operands }: Expression): Expression | undefined {
  const kind = CHECKS.get(unit.tokens.macros.get(at));
  if (!kind || (text !== "?" && text !== "||")) return undefined;
  const yes = text === "?" ? deedOf(unit, operands[1]) : "nothing";
  return check(kind, at, operands[0], yes, deedOf(unit, operands.at(-1)!));
}

/** Whether the body of the function `name` does no more than check its one parameter, as its name promises. */
export function isUsualCheck(unit: Unit, name: string, parameter: string, body: Body): boolean {
  const kind = CHECKS.get(name);
  if (!kind) return false;
  const [choice, ...rest] = flattened(body);
  if (choice?.kind !== "if" || !rest.every((next) => next.kind === "return" && next.value === null)) return false;
  let test = checkOfChoice(unit, kind, choice)?.operands[0];
  for (let negated = false; test; test = test.operands[0]) {
    if (test.kind === "name") return test.text === parameter && !negated;
    const withZero = test.kind === "comparison" && test.operands[1].text === "0";
    if (test.text === "!" || (withZero && test.text === "==")) negated = !negated;
    else if (test.kind !== "group" && !(withZero && test.text === "!=")) break;
  }
  return false;
}
