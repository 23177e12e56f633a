/** Builds the syntax of the semantics. */
import { type Syntax, syntax } from "../../../lib/mod.ts";
import type { Constant, Header } from "../tokens.ts";
import type { Extent } from "./datum.ts";
import type { Binding } from "./scope.ts";

/** A node with the text of `at`. */
export function node(tag: string, args: readonly unknown[], at: Extent): Syntax {
  return syntax(tag, args, at.start, at.end);
}

/** A node with no text of its own, where `at` starts. */
export function implied(tag: string, args: readonly unknown[], at: Extent): Syntax {
  return syntax(tag, args, at.start);
}

export function constant(value: Constant, at: Extent): Syntax {
  return implied("Const", [value], at);
}

/** Constructors around one another, such as `Is IsPair`, and then perhaps a token. */
export function operation(tags: readonly string[], at: Extent, ...token: unknown[]): Syntax {
  return tags.reduceRight((args, tag) => [implied(tag, args, at)], token)[0] as Syntax;
}

/** With `spread`, its items follow the operands. */
export function call(
  isNear: boolean,
  operator: Syntax,
  operands: readonly Syntax[],
  at: Extent,
  spread?: Syntax,
): Syntax {
  const last = spread === undefined ? implied("NoOperands", [], at) : implied("Spread", [spread], at);
  const list = operands.reduceRight((rest, item) => implied("Operand", [item, rest], item), last);
  return node("Call", [operation([isNear ? "Near" : "Far"], at), operator, list], at);
}

/** The body, before which each assigned variable is moved into a cell. */
export function boxing(variables: readonly Binding[], body: Syntax): Syntax {
  return variables.filter(({ isAssigned }) => isAssigned)
    .reduceRight((inner, variable) => implied("Box", [variable, inner], variable.site!), body);
}

/** The expression, with this name if it is one of the program's own `lambda`s. */
export function named(name: string, value: Syntax): Syntax {
  const header = value.args[0] as Header;
  return value.tag !== "Lambda" || header.builtIn ? value : { ...value, args: value.args.with(0, { ...header, name }) };
}

/** Each binding has a variable of its own, so binding them one by one hides nothing from the later values. */
export function letNode(variables: readonly Binding[], values: readonly Syntax[], body: Syntax, at: Extent): Syntax {
  return variables.reduceRight(
    (inner, variable, i) =>
      implied("Let", [variable, variable.hidden ? values[i] : named(variable.text, values[i]), inner], at),
    boxing(variables, body),
  );
}

/** A `Fix` evaluates none of its `lambda`s, so they lose their text, which reports would call unreachable. */
export function fix(definitions: readonly (readonly [Binding, Syntax])[], body: Syntax, at: Extent): Syntax {
  const list = definitions.reduceRight(
    (rest, [variable, lambda]) =>
      implied("Definition", [variable, { ...named(variable.text, lambda), end: lambda.start }, rest], at),
    implied("NoDefinitions", [], at),
  );
  return implied("Fix", [list, body], at);
}

export function cons(ordinal: number, car: Syntax, cdr: Syntax, at: Extent): Syntax {
  return implied("Binary", [operation(["Cons"], at, ordinal), car, cdr], at);
}
