/** The primitives that are Scheme's own: on its constants, its notation, its strings and its procedures. */
import {
  type AbstractContext,
  AbstractInteger,
  type ConcreteContext,
  exact,
  Halt,
  type Integer,
  type Primitive,
} from "../../lib/mod.ts";
import { primitive, type Program, promising, type Signature, UNIT, type ValueItem, Variant } from "../../lib/mod.ts";
import { membersOf } from "../primitives/closures_addresses.ts";
import * as ready from "../primitives/core.ts";
import { ANY_TOKEN, Closures, counted, lift } from "../primitives/core.ts";
import { GREATEST_CODE_POINT, isCodePoint, Notation } from "./notation.ts";
import { type Numeral, readNumeral, writeNumeral } from "./numerals.ts";
import { type Constant, constants, FALSE, FAULTS, faults, FUNCTIONS, headerAt } from "./tokens.ts";

const ANY_CHARACTER = AbstractInteger.within({ low: 0, high: GREATEST_CODE_POINT });

/** Makes the value of a constant, for a primitive whose result is a value. */
function builder({ result, misfit }: Signature): (constant: Constant) => Variant {
  const tags = new Map(result.cases.map(({ name, tag }) => [name, tag]));
  const missing = ["Nil", "False", "True", "Void", "Int", "Ratio", "Float", "Char", "String", "Symbol"]
    .find((name) => !tags.has(name));
  if (missing !== undefined) misfit(`a result with the constructor ${missing}`);
  return ({ tag, payload }) => new Variant(tags.get(tag)!, payload);
}

export const valueOf: ValueItem = primitive([constants], "variant", (signature) => {
  const build = builder(signature), values = signature.lattice(signature.result);
  return promising({ onPath: true, neverFails: true, reportsStuck: true }, {
    concrete: build,
    abstract: (constant: ready.Token<Constant>, context: AbstractContext) =>
      (constant === ANY_TOKEN ? values.top : values.abstract(build(constant), context)) as Variant,
  });
});

export const fail: ValueItem = promising(
  { halts: true, neverFails: true },
  primitive(["variant", faults], "any", {
    concrete: (at, kind) => new Halt(kind, at),
    abstract: (at, kind, context) =>
      void (kind === ANY_TOKEN ? FAULTS : [kind]).forEach((each) => context.alarm(at, each)),
  }),
);

/** `display` or, without `isBare`, `write`. */
export function printing(isBare: boolean): ValueItem {
  return primitive(["variant", counted.Heaps], "()", (signature) => {
    const notation = new Notation(signature, signature.parameters[0]);
    return promising({ onPath: true, neverFails: true, reportsStuck: true }, {
      concrete(value: Variant, heap: ready.counted.Heap, context: ConcreteContext) {
        counted.restore(heap);
        context.print(notation.show(value, context.program, isBare));
        return UNIT;
      },
      abstract: () => UNIT,
    });
  });
}

export const answer: ValueItem = promising(
  { onPath: true, neverFails: true, reportsStuck: true },
  primitive(["variant", counted.Heaps], "variant", {
    concrete(value, heap) {
      counted.restore(heap);
      return value;
    },
    abstract: (value) => value,
  }),
);

/** Each mention of a built-in procedure has its own copy, so those are compared by name. */
export const sameProcedure: ValueItem = primitive([Closures, Closures], "any", (signature) => {
  const result = ready.truthResult(signature);
  const closures = signature.baseType(signature.parameters[0]) as ready.Closures;
  const identityAt = (program: Program, point: number): string | number => {
    const { builtIn, name } = headerAt(program, point);
    return builtIn === "whole" ? name! : point;
  };
  return {
    concrete(a, b, { program }) {
      const [left, right] = [a, b].map(({ parts }) => identityAt(program, closures.functionOf(parts, program)));
      return result.concrete(a === b || (typeof left === "string" && left === right));
    },
    abstract(a, b, context) {
      if (a.functions === "any" || b.functions === "any") return ready.decided(result, true, true, context);
      const [left, right] = [a.functions, b.functions]
        .map((functions) => new Set(membersOf(functions).map(({ point }) => identityAt(context.program, point))));
      const isOne = left.union(right).size === 1 && typeof [...left][0] === "string";
      return ready.decided(result, !left.isDisjointFrom(right), !isOne, context);
    },
  };
});

/** The primitive of a pure test. */
export function test(holds: (...args: never[]) => boolean): ValueItem {
  return (signature) => {
    const result = ready.truthResult(signature);
    return lift((...args) => result.concrete(holds(...args)))(signature);
  };
}

/** A lifted function whose integer result is never outside a range. */
export function within(range: AbstractInteger, pure: (...args: never[]) => Integer | undefined): ValueItem {
  return (signature) => {
    const { concrete, abstract } = lift(pure)(signature);
    return promising({ neverFails: true }, {
      concrete,
      abstract(...args: never[]): unknown {
        const result = abstract(...args);
        return result === ready.integers.top ? range : result;
      },
    });
  };
}

/** Applies the function that its first argument names, among those of a constructor. */
function applying(constructor: string): (name: string, ...args: never[]) => never {
  return (name, ...args) => FUNCTIONS[constructor][name]?.(...args) as never;
}

/** The characters of a string. Most strings can be indexed as they are. */
function charactersOf(text: string): string | string[] {
  return /[\uD800-\uDFFF]/.test(text) ? [...text] : text;
}

function slice(text: string, start: number, end?: number): string {
  const part = charactersOf(text).slice(start, end);
  return typeof part === "string" ? part : part.join("");
}

/** In the order of code points, which differs from that of UTF-16. */
function isLess(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) < (b.codePointAt(at) ?? -1);
}

function isRadix(radix: Integer): boolean {
  return radix >= 2 && radix <= 36;
}

function writeNumber(signature: Signature): Primitive {
  const { cases } = signature.parameters[0];
  return lift(({ tag, payload }: Variant, radix: number) => {
    const { name } = cases[tag];
    const isNumber = ["Int", "Ratio", "Float"].includes(name);
    return isNumber && isRadix(radix) ? writeNumeral({ tag: name, payload } as Numeral, radix) : undefined;
  })(signature);
}

function readNumber(signature: Signature): Primitive {
  const build = builder(signature), values = signature.lattice(signature.result);
  const { concrete, abstract } = lift((text: string, radix: number) =>
    isRadix(radix) ? build(readNumeral(text, radix) ?? FALSE) : undefined
  )(signature);
  const anyNumber = signature.result.cases.filter(({ name }) => ["False", "Int", "Ratio", "Float"].includes(name))
    .map(({ tag, payload }): unknown => new Variant(tag, signature.lattice(payload).top));
  return promising({ neverFails: true }, {
    concrete,
    abstract(...args: never[]): unknown {
      const result = abstract(...args);
      return result === values.top ? anyNumber.reduce((a, b) => values.join(a, b)) : result;
    },
  });
}

/** The primitives on characters and strings. */
export const TEXTS: Readonly<Record<string, ValueItem>> = {
  isCodePoint: test(isCodePoint),
  onChar: within(
    ANY_CHARACTER,
    (name: string, code: never) => isCodePoint(code) ? applying("OnChar")(name, code) : undefined,
  ),
  onString: lift(applying("OnString")),
  stringOfChar: lift((code: number) => isCodePoint(code) ? String.fromCodePoint(code) : undefined),
  stringOfSymbol: lift((text: string) => text),
  symbolOfString: lift((text: string) => text),
  stringLength: ready.stringLength,
  charAt: within(ANY_CHARACTER, (text: string, index: number) => charactersOf(text)[index]?.codePointAt(0)),
  stringHead: lift((text: string, end: Integer) => slice(text, 0, Number(end))),
  stringTail: lift((text: string, start: Integer) => slice(text, Number(start))),
  concatenate: ready.concatenate,
  sameString: ready.sameString,
  sameSymbol: ready.sameString,
  stringLess: test(isLess),
  isRadix: test(isRadix),
  writeNumber,
  readNumber,
};

/** The primitives on rationals and floats. */
export const REALS: Readonly<Record<string, ValueItem>> = {
  rationalOfInt: lift((value: Integer) => ready.ratio(value)),
  rationalOfFloat: lift(ready.ratioOfFloat),
  numerator: lift(({ numerator }: ready.Rational) => exact.integer(numerator)),
  denominator: within(
    AbstractInteger.within({ low: 1, high: Infinity }),
    ({ denominator }: ready.Rational) => exact.integer(denominator),
  ),
  rationalPlus: ready.rationalArithmetic("+"),
  rationalMinus: ready.rationalArithmetic("-"),
  rationalTimes: ready.rationalArithmetic("*"),
  rationalOver: ready.rationalArithmetic("/"),
  floatOfInt: ready.toFloat,
  floatOfRational: lift(ready.floatOfRatio),
  floatPlus: ready.floatArithmetic("+"),
  floatMinus: ready.floatArithmetic("-"),
  floatTimes: ready.floatArithmetic("*"),
  floatOver: ready.floatArithmetic("/"),
  floatEqual: ready.floatComparison("=="),
  floatLess: ready.floatComparison("<"),
  floatAtMost: ready.floatComparison("<="),
  sameFloat: test(Object.is),
  isFinite: test(Number.isFinite),
  onFloat: lift(applying("OnFloat")),
  onFloats: lift(applying("OnFloats")),
};
