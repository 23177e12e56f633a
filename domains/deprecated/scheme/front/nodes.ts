/** Builds the syntax of the semantics. */
import { type Syntax, syntax } from "../../../../lib/mod.ts";
import type { Header, Value } from "../data.ts";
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

export function impliedConstant(value: Value, at: Extent): Syntax {
  return implied("Const", [value], at);
}

export function expressions(items: readonly Syntax[], at: Extent): Syntax {
  return items.reduceRight((rest, item) => implied("Exprs", [item, rest], item), implied("NoExprs", [], at));
}

/** Needs the scope of the variable to have been expanded. */
export function mutability({ isAssigned }: Binding, at: Extent): Syntax {
  return implied(isAssigned ? "Mutable" : "Fixed", [], at);
}

export function formals(variables: readonly Binding[], at: Extent): Syntax {
  return variables.reduceRight(
    (rest, variable) => implied("Formals", [variable, mutability(variable, at), rest], at),
    implied("NoFormals", [], at),
  );
}

/** The expression, with this name if it is a `lambda`. */
export function named(name: string, value: Syntax): Syntax {
  return value.tag === "Lambda" ? { ...value, args: value.args.with(0, { ...value.args[0] as Header, name }) } : value;
}

export function letNode(variables: readonly Binding[], values: readonly Syntax[], body: Syntax, at: Extent): Syntax {
  const operands = expressions(values.map((value, i) => named(variables[i].text, value)), at);
  return implied("Let", [formals(variables, at), operands, body], at);
}
