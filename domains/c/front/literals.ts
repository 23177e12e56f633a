import { exact, type Integer } from "../../../lib/mod.ts";
import type { Tokens } from "./tokens.ts";
import { CHAR, holds, INT, ofRank, SIZE, WIDEST, wrapped } from "./types.ts";
import { literal, type Value } from "./values.ts";

const SMALL_DECIMAL = /^(?:0|[1-9]\d{0,8})$/;
const INTEGER = /^(?:(0[xX][\da-fA-F]+|0[bB][01]+)|(0[0-7]*)|([1-9]\d*))([uU]?(?:ll|LL|[lL])?|(?:ll|LL|[lL])[uU])$/;
/** Far more characters than a 64-bit number needs, in any base. */
const LONGEST_NUMBER = 200;

/** The number at a token, in the first type that its form allows and that holds it (C17 6.4.4.1). */
export function numberLiteral(tokens: Tokens, at: number): Value {
  const text = tokens.texts[at];
  if (SMALL_DECIMAL.test(text)) return literal(INT, Number(text));
  if (text.length > LONGEST_NUMBER) tokens.invalid("this number is too long", at);
  const match = INTEGER.exec(text);
  if (!match) {
    if (/\.|^\d+e|^0x[\da-f]+p/i.test(text)) tokens.refuse("a floating-point constant", at);
    tokens.invalid(`\`${text.slice(0, 40)}\` is not a number`, at);
  }
  const [, prefixed, octal, decimal, suffix] = match;
  const value = exact.integer(prefixed ?? decimal ?? `0o${octal}`);
  if (!holds(SIZE, value)) tokens.invalid("this number is too large for any integer type", at);
  const unsigned = /u/i.test(suffix);
  for (let rank = INT.rank + suffix.length - Number(unsigned); rank < WIDEST.rank; rank++) {
    if (!unsigned && holds(ofRank(rank, true), value)) return literal(ofRank(rank, true), value);
    if ((unsigned || !decimal) && holds(ofRank(rank, false), value)) return literal(ofRank(rank, false), value);
  }
  return literal(WIDEST, value);
}

const ESCAPES = "a\x07b\be\x1bf\fn\nr\rt\tv\v\\\\''\"\"??";

function codeOf(body: string): Integer | undefined {
  if (/^[^\\\x80-\uffff]$/.test(body)) return body.charCodeAt(0);
  if (/^\\[0-7]{1,3}$/.test(body)) return parseInt(body.slice(1), 8);
  if (/^\\x[\da-fA-F]+$/.test(body)) return parseInt(body.slice(2), 16);
  const escape = body.length === 2 && body[0] === "\\" ? ESCAPES.indexOf(body[1]) : -1;
  return escape % 2 === 0 ? ESCAPES.charCodeAt(escape + 1) : undefined;
}

/** The character constant at a token. */
export function characterLiteral(tokens: Tokens, at: number): Value {
  const text = tokens.texts[at];
  if (text[0] !== "'") tokens.refuse("a wide character constant", at);
  const code = codeOf(text.slice(1, -1));
  if (code === undefined || code > 255) tokens.refuse("a character constant that is not one byte", at);
  return literal(INT, wrapped(CHAR, code));
}
