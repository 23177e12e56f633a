/** What `printf` writes. */
import {
  AbstractInteger,
  type BaseType,
  type Integer,
  onPath,
  primitive,
  UNIT,
  type ValueItem,
} from "../../lib/mod.ts";
import { integers, type Token, tokens } from "../primitives/core.ts";
import { floatOf } from "../primitives/ranks.ts";
import type { Conversion } from "./host_values.ts";

/** The type `conversion`. */
export const conversions: BaseType<Conversion, Token<Conversion>> = {
  ...tokens<Conversion>((conversion) => "text" in conversion ? conversion.text : conversion.directive),
  load: (raw) =>
    typeof raw === "object" && raw !== null && ("text" in raw || "directive" in raw) ? raw as Conversion : undefined,
};

function textOf(conversion: Conversion, value: Integer): string {
  if ("text" in conversion) return conversion.text;
  const letter = conversion.directive.at(-1)!;
  if (letter === "c") return String.fromCharCode(Number(value));
  return "feg".includes(letter) ? floatOf(value, 64).toFixed(6) : value.toString(letter === "x" ? 16 : 10);
}

/** Writes a value to the program's output. */
export const print: ValueItem = primitive(
  [conversions, integers],
  "()",
  onPath({
    concrete(conversion, value, context) {
      context.print(textOf(conversion, value));
      return UNIT;
    },
    abstract: () => UNIT,
  }),
);

/** The character at an index in what is written for a value; 0 past its end. */
export const formatted: ValueItem = primitive(
  [conversions, integers, integers],
  integers,
  onPath({
    concrete: (conversion, value, index) => textOf(conversion, value).charCodeAt(Number(index)) || 0,
    abstract: () => AbstractInteger.within({ low: 0, high: 255 }),
  }),
);
