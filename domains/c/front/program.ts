/** Translates a file: first all that is declared at its top, then the bodies of its functions. */
import type { Name, Parsed, Syntax } from "../../../lib/mod.ts";
import { stateAssumptions } from "./assumptions.ts";
import { forget, inOrder } from "./blocks.ts";
import { ERRORS } from "./built_ins.ts";
import { usualCheck } from "./checks.ts";
import { Declarations, parametersOf } from "./declarations.ts";
import { Expressions } from "./expressions.ts";
import type { Routine, Variable } from "./scope.ts";
import { derived, specified, typeOf } from "./specifiers.ts";
import { Statements } from "./statements.ts";
import type { Tokens } from "./tokens.ts";
import type { Definition, External, Typed } from "./tree.ts";
import { CHAR, INT, TEXT, type Type } from "./types.ts";
import { Frame, Unit } from "./unit.ts";
import { anyValue, node } from "./values.ts";

/** The values of `argc`. */
const ARGUMENT_COUNTS = { limits: { ...INT.limits, low: 0 }, range: { ...INT.range, low: 0 } };

/** The parameters of a definition, with the types that old-style declarations give them. */
function formals(unit: Unit, { declarator, oldStyle }: Definition): Typed[] {
  const { tokens } = unit;
  const later = new Map<string, Typed>();
  for (const { specifiers, items, first } of oldStyle) {
    for (const item of items) {
      if (item.value) tokens.invalid("a parameter has no initialiser", item.value.first);
      later.set(tokens.texts[item.declarator.name!], { first, specifiers, declarator: item.declarator });
    }
  }
  const parameters = parametersOf(unit, declarator).map((parameter) => {
    const text = tokens.texts[parameter.declarator.name ?? tokens.invalid("a parameter needs a name", parameter.first)];
    const typed = later.get(text) ?? parameter;
    later.delete(text);
    return typed;
  });
  for (const [text, { first }] of later) tokens.invalid(`\`${text}\` is not a parameter`, first);
  return parameters;
}

/** A parameter `char *` can pass a message on to an output function. */
function parameterType(unit: Unit, formal: Typed): Type {
  const { type } = typeOf(unit, formal);
  const { derivations } = formal.declarator;
  const isText = derivations.length === 1 && derivations[0].kind === "pointer";
  return isText && specified(unit, formal.specifiers).type === CHAR ? TEXT : type;
}

function declareDefinition(unit: Unit, declarations: Declarations, definition: Definition): Routine {
  const { specifiers, declarator } = definition;
  const base = declarations.specify(specifiers);
  const routine = declarations.routine(base, declarator);
  const at = declarator.name!;
  const name = unit.tokens.texts[at];
  if (routine.definition) unit.tokens.invalid(`\`${name}\` is already defined`, at);
  const result = derived(base.type, declarator.derivations[1]);
  if (result.kind === "foreign") unit.tokens.refuse(`${result.name}, as the result of \`${name}\`,`, at);
  routine.definition = definition;
  routine.signature = { result, parameters: formals(unit, definition).map((formal) => parameterType(unit, formal)) };
  return routine;
}

/** Gives the function a `Callable`, unless it only spells out a built-in. */
function prepare(unit: Unit, routine: Routine): void {
  const { texts } = unit.tokens;
  const definition = routine.definition!;
  const name = texts[definition.declarator.name!];
  if (ERRORS.has(name)) return;
  const parameters = formals(unit, definition).map(({ declarator }) => texts[declarator.name!]);
  routine.check = usualCheck(unit, name, parameters, definition.body);
  if (routine.check) return;
  const result = routine.signature!.result.kind === "void"
    ? undefined
    : Object.assign(unit.hidden(`${name}.result`), { isResult: true });
  routine.callable = { name, parameters: [], result, globals: [], written: [] };
}

/** Gives the `Function` node. For `main`, adds to `setup` what gives its parameters their values. */
function translateFunction(unit: Unit, routine: Routine, setup: Syntax[]): Syntax {
  const { tokens, scope } = unit;
  const callable = routine.callable!;
  const definition = routine.definition!;
  const statements = new Statements(new Frame(unit, routine));
  const parameters: Name[] = [];
  scope.open();
  for (const formal of formals(unit, definition)) {
    const at = formal.declarator.name!;
    const meaning = typeOf(unit, formal);
    if (callable.name === "main" && parameters.length > 0 && formal.declarator.derivations.length > 0) {
      scope.bind(tokens.texts[at], { kind: "foreign", construct: meaning.type.name }, at);
      continue;
    }
    if (parameterType(unit, formal) === TEXT) {
      scope.bind(tokens.texts[at], { kind: "string" }, at);
      continue;
    }
    const { name, type } = statements.declarations.automatic(at, meaning);
    if (callable.name === "main") {
      const values = parameters.length === 0 && type === INT ? ARGUMENT_COUNTS : type;
      setup.push(node("Eval", node("Assign", name, anyValue(tokens, name.text, values, at))));
    }
    parameters.push(name);
  }
  callable.parameters = parameters;
  const body = statements.body(definition.body, definition.last);
  scope.close();
  return tokens.node("Function", [callable, body], definition.first, definition.last);
}

/** Passes what each function does to lasting variables on to its callers. */
function propagate(routines: readonly Routine[], set: "touched" | "written"): void {
  const pending = routines.flatMap((routine) => [...routine[set]].map((variable) => ({ routine, variable })));
  for (let next; (next = pending.pop());) {
    const { routine, variable } = next;
    for (const caller of routine.callers) {
      if (caller[set].has(variable)) continue;
      caller[set].add(variable);
      pending.push({ routine: caller, variable });
    }
  }
}

function listGlobals(unit: Unit, routines: readonly Routine[]): void {
  // The store at an `exit` is the program's result, so it must hold every lasting variable.
  for (const { exits, touched } of routines) if (exits) { for (const variable of unit.lasting) touched.add(variable); }
  propagate(routines, "touched");
  const byIndex = (variables: Set<Variable>): Variable[] => [...variables].sort((a, b) => a.name.index - b.name.index);
  for (const { callable, touched, written } of routines) {
    callable!.globals = byIndex(touched).map(({ name }) => name);
    callable!.written = byIndex(written).map(({ name }) => name);
  }
}

/** Static locals are in every store, so each needs a text that no other variable has. */
function distinguish(unit: Unit, statics: readonly Variable[]): void {
  if (statics.length === 0) return;
  const own = new Set<Name>(statics.map(({ name }) => name));
  const taken = new Set(unit.names.filter((name) => !own.has(name)).map(({ text }) => text));
  const suffixes = new Map<string, number>();
  for (const variable of statics) {
    const name = unit.names[variable.name.index];
    const base = unit.tokens.texts[variable.at];
    while (taken.has(name.text)) {
      suffixes.set(base, (suffixes.get(base) ?? 1) + 1);
      name.text = `${base}#${suffixes.get(base)}`;
    }
    taken.add(name.text);
  }
}

function initialisation(tokens: Tokens, variable: Variable): Syntax {
  if (!variable.defined) return forget(tokens, variable);
  return node("Eval", node("Assign", variable.name, variable.overflowing ?? node("Const", variable.initial ?? 0)));
}

/** The `Program` that the items of a file make. */
export function translateProgram(tokens: Tokens, items: readonly External[]): Parsed {
  const unit = new Unit(tokens);
  const declarations = new Declarations(unit, new Expressions(new Frame(unit)));
  const defined: Routine[] = [];
  for (const item of items) {
    if (item.kind === "definition") defined.push(declareDefinition(unit, declarations, item));
    else if (item.kind === "declaration") declarations.declare(item);
    else declarations.verify(item);
  }
  for (const routine of defined) prepare(unit, routine);
  const routines = defined.filter(({ callable }) => callable);
  const globalCount = unit.lasting.length;
  const parameterSetup: Syntax[] = [];
  const bodies = routines.map((routine) => translateFunction(unit, routine, parameterSetup));
  const main = unit.routines.get("main")?.callable ?? tokens.invalid("there is no function `main`", tokens.count);

  distinguish(unit, unit.lasting.slice(globalCount));
  propagate(routines, "touched");
  propagate(routines, "written");
  stateAssumptions(unit, routines, unit.routine("main"));
  listGlobals(unit, routines);
  const setup = inOrder([...unit.lasting.map((variable) => initialisation(tokens, variable)), ...parameterSetup]);
  const functions = bodies.reduceRight((rest, body) => node("Define", body, rest), node("NoFunctions"));
  return { root: node("Program", setup, main, functions), names: unit.names, assumptions: tokens.assumptions };
}
