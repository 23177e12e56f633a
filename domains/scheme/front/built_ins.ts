/** The built-in procedures: those that are one node of the semantics, and those that library.scm defines. */
import { sequence, type Syntax } from "../../../lib/mod.ts";
import text from "../library.scm" with { type: "text" };
import { FUNCTIONS, type Header, NIL } from "../tokens.ts";
import { body, type Parameters, procedure } from "./bodies.ts";
import { type Datum, type Extent, type List, readData } from "./datum.ts";
import type { Expander, Expanding } from "./expander.ts";
import { call, cons, constant, implied, letNode, operation } from "./nodes.ts";
import { vectorOf } from "./quotation.ts";

/** A procedure whose calls, with `least` to `most` operands, are expanded in place. */
interface Primitive {
  readonly least: number;
  readonly most: number;
  expand(operands: readonly Syntax[], at: Extent, expander: Expander): Syntax;
}

/** By the name of a procedure: the constructors of its operation, from the outside in. */
const UNARY = {
  "null?": "Is IsNull",
  "pair?": "Is IsPair",
  "boolean?": "Is IsBoolean",
  "symbol?": "Is IsSymbol",
  "string?": "Is IsString",
  "char?": "Is IsChar",
  "vector?": "Is IsVector",
  "procedure?": "Is IsProcedure",
  "number?": "Is IsNumber",
  "%exact?": "Is IsExact",
  "exact-integer?": "Is IsExactInteger",
  "vector-length": "VectorLength",
  "string-length": "StringLength",
  "char->integer": "CharToInteger",
  "integer->char": "IntegerToChar",
  "%char->string": "CharToString",
  "symbol->string": "SymbolToString",
  "string->symbol": "StringToSymbol",
  "inexact->exact": "Exact",
  "exact->inexact": "Inexact",
  "%numerator": "Numerator",
  "%denominator": "Denominator",
  "random": "Random",
  "display": "Display",
  "write": "Write",
};

const BINARY = {
  "quotient": "Division Quotient",
  "remainder": "Division Remainder",
  "modulo": "Division Modulo",
  "=": "Compare Equal",
  "<": "Compare Less",
  "<=": "Compare LessOrEqual",
  ">": "Compare Greater",
  ">=": "Compare GreaterOrEqual",
  "eqv?": "Eqv",
  "eq?": "Eqv",
  "set-car!": "SetCar",
  "set-cdr!": "SetCdr",
  "make-vector": "MakeVector",
  "vector-ref": "VectorRef Checked",
  "%element": "VectorRef Within",
  "string-ref": "StringRef",
  "%string-head": "StringHead",
  "%string-tail": "StringTail",
  "string<?": "StringLess",
  "number->string": "NumberToString",
  "string->number": "StringToNumber",
};

/** These take two operands or more, from left to right. */
const FOLDED = {
  "+": "Arithmetic Add",
  "-": "Arithmetic Subtract",
  "*": "Arithmetic Multiply",
  "/": "Arithmetic Divide",
  "string-append": "StringAppend",
};

function fixed(count: number, tag: string, tags: string, ...token: unknown[]): Primitive {
  const expand: Primitive["expand"] = (operands, at) =>
    implied(tag, [operation(tags.split(" "), at, ...token), ...operands], at);
  return { least: count, most: count, expand };
}

function folded(tags: string): Primitive {
  const { expand } = fixed(2, "Binary", tags);
  return {
    least: 2,
    most: Infinity,
    expand: (operands, ...rest) => operands.reduce((a, b) => expand([a, b], ...rest)),
  };
}

/** The letters between `c` and `r` of each selector with up to `length` of them. */
function paths(length: number): string[] {
  return length === 0 ? [] : ["", ...paths(length - 1)].flatMap((rest) => [`a${rest}`, `d${rest}`]);
}

function selector(path: string): Primitive {
  const step = (pair: Syntax, letter: string, at: Extent): Syntax =>
    implied("Unary", [operation([letter === "a" ? "Car" : "Cdr"], at), pair], at);
  return {
    least: 1,
    most: 1,
    expand: ([pair], at) => [...path].reduceRight((inner, each) => step(inner, each, at), pair),
  };
}

function variadic(least: number, expand: Primitive["expand"]): Primitive {
  return { least, most: Infinity, expand };
}

const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map<string, Primitive>([
  ...Object.entries(UNARY).map(([name, tags]) => [name, fixed(1, "Unary", tags)] as const),
  ...Object.entries(BINARY).map(([name, tags]) => [name, fixed(2, "Binary", tags)] as const),
  ...Object.entries(FOLDED).map(([name, tags]) => [name, folded(tags)] as const),
  ...Object.entries(FUNCTIONS).flatMap(([tag, table]) =>
    Object.keys(table).map((name) =>
      [name, tag === "OnFloats" ? fixed(2, "Binary", tag, name) : fixed(1, "Unary", tag, name)] as const
    )
  ),
  ...paths(4).map((path) => [`c${path}r`, selector(path)] as const),
  ["cons", fixed(2, "Binary", "Cons", 0)],
  ["vector-set!", fixed(3, "VectorSet", "Checked")],
  ["%set-element!", fixed(3, "VectorSet", "Within")],
  [
    "list",
    variadic(0, (items, at) => items.reduceRight((rest, item, i) => cons(i, item, rest, at), constant(NIL, at))),
  ],
  ["vector", variadic(0, (items, at, expander) => vectorOf(expander, items, at))],
  ["apply", variadic(2, ([f, ...operands], at) => call(false, f, operands.slice(0, -1), at, operands.at(-1)))],
  [
    "error",
    variadic(
      0,
      (irritants, at) => ({
        ...sequence("Seq", [...irritants, implied("Fail", ["error"], at)]),
        start: at.start,
        end: at.start,
      }),
    ),
  ],
]);

/** A definition of the library. */
interface Definition extends Parameters {
  readonly forms: readonly Datum[];
}

const LIBRARY: ReadonlyMap<string, Definition> = new Map(
  readData({ file: "library.scm", text }).map((form) => {
    const [, target, ...forms] = (form as List).items;
    const { items: [name, ...items], tail } = target as List;
    return [(name as { name: string }).name, { items, tail, forms }];
  }),
);

/** Whether a name is that of a built-in procedure. */
export function isBuiltIn(name: string): boolean {
  return PRIMITIVES.has(name) || (LIBRARY.has(name) && !/.\/\d$/.test(name));
}

/** A copy with no text of its own, at an offset of the program. */
function moved<T extends Partial<Definition>>(original: T, start: number): T {
  const { items, tail, forms } = original;
  const move = (datum: Datum): Datum => moved(datum as Datum & Partial<Definition>, start);
  return { ...original, items: items?.map(move), tail: tail && move(tail), forms: forms?.map(move), start, end: start };
}

/** The procedure that calls a primitive with its own parameters. */
function wrapperOf(name: string): Definition {
  const symbol = (name: string): Datum => ({ kind: "symbol", name, start: 0, end: 0 });
  const items = ["a", "b", "c"].slice(0, PRIMITIVES.get(name)!.least).map(symbol);
  return { items, forms: [{ kind: "list", items: [symbol(name), ...items], start: 0, end: 0 }] };
}

/** A built-in procedure as a value or, with operands, a call of it. A call that has the right number needs no closure. */
export function* builtIn(expander: Expander, name: string, at: Extent, operands?: readonly Syntax[]): Expanding {
  const primitive = PRIMITIVES.get(name), count = operands?.length ?? -1;
  if (primitive !== undefined && primitive.least <= count && count <= primitive.most) {
    return primitive.expand(operands!, at, expander);
  }
  const definition = moved(LIBRARY.get(`${name}/${count}`) ?? LIBRARY.get(name) ?? wrapperOf(name), at.start);
  const { scope, builtIn: outer } = expander, { visible } = scope;
  const here = { start: at.start, end: at.start }, code = body(expander, definition.forms, here);
  [scope.visible, expander.builtIn] = [new Map(), outer ?? name];
  let result: Syntax;
  if (definition.tail === undefined && definition.items.length === count) {
    result = letNode(expander.open(definition.items), operands!, yield code, at);
  } else {
    const lambda = yield procedure(expander, definition, code, here);
    const header: Header = { ...lambda.args[0] as Header, ...outer === undefined && { builtIn: "whole" } };
    result = { ...lambda, args: lambda.args.with(0, header) };
    if (operands !== undefined) result = call(false, result, operands, at);
  }
  [scope.visible, expander.builtIn] = [visible, outer];
  return result;
}
