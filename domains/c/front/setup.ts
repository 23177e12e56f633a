/** What happens before the entry function starts: the lasting variables are made, and its parameters get values. */
import type { Name, Syntax } from "../../../lib/mod.ts";
import { forget, inOrder } from "./blocks.ts";
import type { Parameter } from "./locals.ts";
import type { Routine, Variable } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import { BOOL, CHAR, describe, INT, pointerTo, type PointerType, type Type } from "./types.ts";
import type { Linker } from "./unit.ts";
import { anyValue, node, valuesOf } from "./values.ts";

/** The values of `argc`. */
const ARGUMENT_COUNTS = { limits: { ...INT.limits, low: 0 }, range: { ...INT.range, low: 0 } };

function evaluation(tag: string, ...args: unknown[]): Syntax {
  return node("Eval", node(tag, ...args));
}

function pointing(name: Name, pointer: Syntax): Syntax {
  return evaluation("Effect", node("AssignPointer", name, pointer));
}

/** Lets an object hold anything, and so pointers to any other. */
function forgetting(name: Name): Syntax {
  return evaluation("Forget", node("PointerVar", name));
}

function reservation(linker: Linker, variable: Variable): Syntax {
  const { tokens, at, origin, definedIn, readOnly, volatile } = variable;
  let { type } = variable;
  if (type.kind === "record" && type.refusal) tokens.fail("unsupported", type.refusal, at);
  if (type.kind === "array" && type.length === undefined) {
    if (!definedIn) tokens.refuse(`an array that has no length and no definition (\`${origin!.name}\`)`, at);
    type = { ...type, length: 1 };
  }
  const size = variable.size ?? linker.model.sizeOf(type);
  if (size === undefined && definedIn) tokens.invalid(`the size of ${describe(type)} is not known`, at);
  origin!.layout = linker.layouts.of(type);
  origin!.initial ??= [];
  // What the setup writes to cannot be read-only.
  if (readOnly && !volatile && definedIn && !variable.setup?.length) origin!.isReadOnly = true;
  return node("Reserve", origin, size ?? 0);
}

function initialisation(variable: Variable): Syntax[] {
  const { name, origin, type, setup = [] } = variable;
  if (!variable.definedIn) {
    if (origin) return [evaluation("Forget", node("Static", origin))];
    return [type.kind === "pointer" ? pointing(name!, node("AnyPointer")) : node("Eval", forget(variable))];
  }
  if (origin || setup.length > 0) return setup.map((expr) => node("Eval", expr));
  return [
    type.kind === "pointer"
      ? pointing(name!, node("Null"))
      : evaluation("Assign", name, node("Const", variable.initial ?? 0)),
  ];
}

/** The statements that make the lasting variables. */
export function lastingSetup(linker: Linker, variables: readonly Variable[]): Syntax[] {
  const reservations = variables.filter(({ origin }) => origin).map((variable) => reservation(linker, variable));
  // A structure may be copied from a compound literal, which is made after the variable that it initialises.
  const isLiteral = ({ origin }: Variable): boolean => origin?.name === "(literal)";
  const ordered = [...variables.filter(isLiteral).reverse(), ...variables.filter((variable) => !isLiteral(variable))];
  return [...reservations, ...ordered.flatMap(initialisation)];
}

/** Gives arguments to the function that a run starts in. */
class Arguments {
  readonly #linker: Linker;
  readonly #tokens: Tokens;
  readonly #entry: Routine;

  constructor(linker: Linker, entry: Routine) {
    this.#linker = linker;
    this.#tokens = linker.homes.get(entry)!.unit.tokens;
    this.#entry = entry;
  }

  #size(text: string, low: number, at: number): Syntax {
    const limits = { low, high: this.#linker.model.difference.limits.high };
    return anyValue(this.#tokens, `the size of ${text}`, { limits, range: limits }, at);
  }

  /** Makes `name` point to a new object, which is uninitialised. One that `isLent` cannot be freed. */
  #object(name: Name, text: string, type: Type, size: Syntax, isLent = true): Syntax[] {
    const origin = Object.assign(this.#linker.origin(text, "allocated", type), { isLent });
    return [
      pointing(name, node("Allocate", origin, size)),
      evaluation("Assume", node("Not", node("Same", node("PointerVar", name), node("Null")))),
    ];
  }

  /** `argv`: as many strings as `count` says, each of any length, and then a null pointer (C17 5.1.2.2.1). */
  strings({ name, text, at }: Parameter, count: Name): Syntax[] {
    const linker = this.#linker;
    const { layouts, model: { wordSize } } = linker;
    const pointer = pointerTo(CHAR);
    const [index, size, string] = [INT, INT, pointer].map((type, number) =>
      linker.name(`${text}.t${number}`, type, true)
    );
    const plus = (name: Name, step: number): Syntax => node("Arith", "+", node("Var", name), node("Const", step));
    const put = (position: Name, value: Syntax): Syntax => {
      const slot = node("Move", node("PointerVar", name), node("Var", position), wordSize);
      return evaluation("PutPointer", layouts.scalar(pointer), slot, value);
    };
    const arrayOf = (element: Type): Type => ({ kind: "array", element, length: undefined });
    const end = node("Move", node("PointerVar", string), plus(size, -1), 1);
    const body = [
      evaluation("Assign", size, this.#size(`${text}[]`, 1, at)),
      ...this.#object(string, `*${text}[]`, arrayOf(CHAR), node("Var", size)),
      evaluation("Put", layouts.scalar(CHAR), end, node("Const", 0)),
      put(index, node("PointerVar", string)),
    ];
    const more = node("Compare", "<", node("Var", index), node("Var", count));
    const loop = node(
      "Loop",
      more,
      node("Block", [size, string], inOrder(body)),
      node("Assign", index, plus(index, 1)),
    );
    return [
      ...this.#object(name, `*${text}`, arrayOf(pointer), node("Arith", "*", plus(count, 1), node("Const", wordSize))),
      node("Block", [index], inOrder([evaluation("Assign", index, node("Const", 0)), loop])),
      put(count, node("Null")),
    ];
  }

  pointer({ name, text, at }: Parameter, { target: { type } }: PointerType): Syntax[] {
    const tokens = this.#tokens;
    const message = `that \`${text}\` is null, or points to the start of an object that nothing else points to`;
    this.#entry.assumptions.push({ span: tokens.span(at), kind: "entry-argument", message });
    const element = type.kind === "void" || type.kind === "function" ? CHAR : type;
    const object = this.#object(
      name,
      `*${text}`,
      { kind: "array", element, length: undefined },
      this.#size(`*${text}`, 0, at),
      false,
    );
    const isNull = node("Compare", "!=", anyValue(tokens, `${text} is null`, BOOL, at), node("Const", 0));
    return [node("If", isNull, pointing(name, node("Null")), inOrder([...object, forgetting(name)]))];
  }

  any(parameter: Parameter, isCount: boolean): Syntax[] {
    const { name, type, text, at } = parameter;
    if (type.kind === "pointer") return this.pointer(parameter, type);
    if (type.kind !== "integer" && type.kind !== "float") {
      return [...this.#object(name, text, type, node("Const", this.#linker.model.sizeOf(type))), forgetting(name)];
    }
    const values = isCount ? ARGUMENT_COUNTS : valuesOf(type);
    return [evaluation("Assign", name, anyValue(this.#tokens, name.hidden ? text : name.text, values, at))];
  }
}

/** The statements that give the entry function any arguments. A pointer that it never names is left out of its `Callable`. */
export function entrySetup(linker: Linker, entry: Routine, parameters: readonly Parameter[]): Syntax[] {
  const isIdle = ({ type, variable }: Parameter): boolean =>
    type.kind === "pointer" && variable?.mentioned === false && entry.callers.size === 0 && !entry.object;
  const needed = parameters.filter((parameter) => !isIdle(parameter));
  entry.callable!.parameters = needed.map(({ name }) => name);
  const maker = new Arguments(linker, entry);
  const [count, strings] = entry.text === "main" && parameters[0]?.type === INT ? parameters : [];
  return needed.flatMap((parameter) =>
    parameter === strings && parameter.type.kind === "pointer"
      ? maker.strings(parameter, count.name)
      : maker.any(parameter, parameter === count)
  );
}
