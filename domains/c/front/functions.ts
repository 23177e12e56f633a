/** Declares the top of each file, and translates the bodies of functions. */
import { InputError, type Syntax } from "../../../lib/mod.ts";
import { ERRORS } from "./built_ins.ts";
import { usualCheck } from "./checks.ts";
import { canCall } from "./compatibility.ts";
import { Declarations } from "./declarations.ts";
import { Expressions } from "./expressions.ts";
import type { Parameter } from "./locals.ts";
import { makeCallable } from "./passing.ts";
import type { Routine, Variable } from "./scope.ts";
import { Statements } from "./statements.ts";
import { isRefusal } from "./tags.ts";
import { relocated, type Tokens } from "./tokens.ts";
import type { External, Parameters } from "./tree.ts";
import { Frame, type Linker, type Unit } from "./unit.ts";

/** A function that has been translated. */
export interface Translation {
  /** Its `Function` node. */
  readonly tree: Syntax;
  /** Those of its `Callable`. */
  readonly parameters: readonly Parameter[];
  /** The lasting variables that it declares. */
  readonly statics: readonly Variable[];
}

/** Types and statement expressions nest on the stack. It holds what the grammar allows, unless our caller has used it up. */
function explained(error: unknown, tokens: Tokens, at: number): unknown {
  const isOverflow = error instanceof RangeError && error.message.includes("stack");
  return isOverflow ? new InputError("limit", "the text is nested too deeply", tokens.span(at)) : error;
}

/** Declares all that stands at the top of a file. The bodies of its functions are left for later. */
export function declareUnit(unit: Unit, items: readonly External[]): void {
  const frame = new Frame(unit);
  const declarations = new Declarations(frame, new Expressions(frame));
  for (const item of items) {
    try {
      declarations.declareAtTop(item);
    } catch (error) {
      throw explained(error, unit.tokens, item.first);
    }
  }
}

/** Rejects a name that two files declare in ways that cannot both be right. */
export function checkLinkage({ units, homes, globals, routines, model }: Linker): void {
  for (const { tokens, views, isLibrary } of units.length > 1 ? units : []) {
    for (const [routine, view] of isLibrary ? [] : views) {
      if (routine.kind !== "function" || view.kind !== "function" || !routine.definition) continue;
      const own = routine.signature!;
      if (canCall(model, view, view.isPrototype ? view.parameters : own.parameters, own)) continue;
      const message = `\`${routine.text}\` is declared with another type in ${tokens.sources[0].file}`;
      homes.get(routine)!.unit.tokens.invalid(message, routine.definition.declarator.name!);
    }
  }
  for (const [text, { tokens, at }] of globals) {
    if (routines.has(text)) tokens.invalid(`\`${text}\` is a function in another file`, at);
  }
}

/** Refuses a label `asm` that makes two names of the program one. Others only choose among the library's symbols. */
export function checkLabels({ units, globals, routines }: Linker): void {
  for (const { tokens, labelled } of units) {
    for (const [entity, at] of labelled) {
      const symbol = tokens.texts.slice(at + 2, tokens.texts.indexOf(")", at)).join("").replaceAll('"', "");
      const other = globals.get(symbol) ?? routines.get(symbol);
      if (other === undefined || other === entity) continue;
      const isOwn = [entity, other].some((each) => each.kind === "variable" || (each.definition && !each.isWeak));
      if (isOwn) tokens.refuse(`a label that is another name for \`${symbol}\``, at);
    }
  }
}

/** Gives the function a `Callable`, unless it only spells out a built-in. */
export function prepare(linker: Linker, routine: Routine): void {
  const { unit } = linker.homes.get(routine)!;
  const { declarator, body } = routine.definition!;
  if (ERRORS.has(routine.text) || routine.refusal) return;
  const names = (declarator.derivations[0] as Parameters).parameters.map(({ declarator }) =>
    unit.tokens.texts[declarator.name!]
  );
  routine.check = usualCheck(unit, routine.text, names, body);
  if (!routine.check) makeCallable(linker, routine);
}

/** Translates a function that has a `Callable`. If that is refused, the function keeps the refusal. */
export function translateFunction(linker: Linker, routine: Routine): Translation | undefined {
  const { unit, call } = linker.homes.get(routine)!;
  const tokens = call ? relocated(unit.tokens, call.frame.tokens, call.site.first, call.site.last) : unit.tokens;
  const definition = routine.definition!;
  const earlier = linker.lasting.length;
  try {
    const { parameters, body } = new Statements(new Frame(unit, routine, tokens)).definition(definition);
    routine.callable!.parameters = parameters.map(({ name }) => name);
    const tree = tokens.node("Function", [routine.callable, body], definition.first, definition.last);
    return { tree, parameters, statics: linker.lasting.slice(earlier) };
  } catch (error) {
    if (!isRefusal(error)) throw explained(error, tokens, definition.first);
    unit.scope.closeAll();
    routine.refusal = error;
  }
}
