/** `printf` and its family. A literal format becomes a step for each of its parts, and needs no memory of itself. */
import type { Syntax } from "../../../lib/mod.ts";
import { FLAGS } from "../directives.ts";
import type { Conversion } from "../host_values.ts";
import { LENGTH, PACKING } from "../printing.ts";
import { integerOf, type Printed, printedIn } from "./formats.ts";
import {
  atCall,
  callInC,
  fails,
  given,
  int,
  type Lowering,
  type Lowerings,
  settingErrno,
  shaped,
  Steps,
  usually,
} from "./library_calls.ts";
import { bytesOf } from "./library_memory.ts";
import { isShown } from "./library_streams.ts";
import { convert } from "./operations.ts";
import { choice, comparison, logical } from "./operators.ts";
import { argument } from "./passing.ts";
import { placeAt, store } from "./places.ts";
import { again } from "./temporaries.ts";
import {
  DOUBLE,
  INT,
  type IntegerType,
  ofRank,
  pointerTo,
  type PointerType,
  type ScalarType,
  type Type,
  VOID,
  VOID_POINTER,
  WIDEST,
} from "./types.ts";
import type { Call } from "./unit.ts";
import { after, Effect, indeterminate, inTurn, literal, node, nothing, Use, type Value, value } from "./values.ts";

/** A number within its type, which an integer may be outside of where overflow is assumed away. */
function fitted({ type, expr }: Value<Type>): Syntax {
  return type.kind === "integer" && type.signed && expr.tag !== "Const" ? node("Wrap", type.limits, expr) : expr;
}

/** The value for a conversion, with its precision, its width and its flags if the conversion takes them so. */
export function packed(conversion: Conversion, operand: Value<Type>, amounts: readonly Value<Type>[]): Value<Type> {
  const isPacked = "directive" in conversion && conversion.directive.includes("*");
  const expr = [PACKING.precision, PACKING.width, PACKING.flags].slice(0, isPacked ? 3 : 0).reduce(
    (sum, shift, index) =>
      node("Arith", "+", sum, node("Arith", "*", fitted(amounts[index]), node("Const", 1n << BigInt(shift)))),
    fitted(operand),
  );
  return { ...operand, expr };
}

/** The one variable of a `Writer`: how many bytes it has made. */
const COUNT = 0;

/** Where a text goes: to a stream, of which it is known whether it is shown, or to a buffer of some size. */
type Destination = readonly [isShown: Value<Type>] | readonly [buffer: Value<Type>, room: Value<Type>];

/** The steps of one call. */
class Writer {
  readonly #call: Call;
  readonly #steps: Steps;
  readonly #isBuffer: boolean;
  readonly #counts: boolean;
  readonly #arguments: readonly Value<Type>[];
  readonly #first: number;
  #next = 0;

  /** `from` is the position of the first argument that the format takes. */
  constructor(call: Call, to: Destination, from: number, counts: boolean) {
    this.#call = call;
    this.#arguments = call.actuals.slice(from).map((_, index) => argument(call, from + index));
    // Of a choice among literals only the choice is kept, so that printing it needs no memory.
    const kept = this.#arguments.map((each) => this.#literalsIn(each)?.which ?? each);
    this.#steps = new Steps(call.frame, [...to, ...kept], 1);
    this.#first = to.length;
    this.#isBuffer = to.length === 2;
    this.#counts = counts || this.#isBuffer;
    if (this.#counts) this.#steps.add(this.#steps.assigning(COUNT, literal(WIDEST, 0)));
  }

  /** Writes a format, and gives `result` of the count of its bytes. */
  write(parts: readonly (string | Printed)[], result: (count: () => Value) => Value<Type>): Value<Type> {
    const steps = this.#steps;
    for (const part of parts) steps.add(typeof part === "string" ? this.#put({ text: part }) : this.#directive(part));
    while (this.#next < this.#arguments.length) steps.add(steps.at(this.#first + this.#next++));
    if (this.#isBuffer) steps.add(callInC(this.#call, "__terminate", this.#destination()));
    return steps.giving(this.#call.use === Use.Discarded ? nothing() : result(() => this.#count));
  }

  get #count(): Value {
    return this.#steps.read(COUNT, WIDEST);
  }

  /** The buffer, its room, and the count so far. */
  #destination(): Value<Type>[] {
    return [this.#steps.at(0), this.#steps.at(1), this.#count];
  }

  /** The literals that a pointer may be, and the position of the one that it is. */
  #literalsIn(operand: Value<Type>): { texts: string[]; which: Value } | undefined {
    const texts: string[] = [];
    const position = (expr: Syntax): Syntax | undefined => {
      if (expr.tag === "ChoosePointer" && texts.length < MOST_LITERALS) {
        const [yes, no] = expr.args.slice(1).map((branch) => position(branch as Syntax));
        return yes && no && node("Choose", expr.args[0], yes, no);
      }
      const text = bytesOf(this.#call, { ...operand, expr });
      return text === undefined ? undefined : node("Const", texts.push(text) - 1);
    };
    const expr = operand.type.kind === "pointer" ? position(operand.expr) : undefined;
    return expr && { texts, which: value(INT, expr, operand.effect, operand.temporaries) };
  }

  /** The next argument. If it is missing or of another kind, C leaves the call undefined, and it is anything. */
  #take<T extends ScalarType>(type: T): Value<T> {
    const { frame, site } = this.#call;
    const original: Value<Type> | undefined = this.#arguments[this.#next++];
    const anything = indeterminate(frame.tokens, `argument of ${site.text}`, type, site.first) as Value<T>;
    if (original === undefined) return anything;
    const kept = this.#steps.at(this.#first + this.#next - 1), { kind } = original.type;
    const isNarrow = kind === "integer" && type.kind === "integer" &&
      Math.max(original.type.bits, INT.bits) < type.bits;
    const isNull = type.kind === "pointer" && original.constant === 0;
    if ((kind !== type.kind && !isNull) || (isNarrow && original.constant === undefined)) return after(kept, anything);
    return convert(frame, kept.type === original.type ? kept : this.#rebuilt(original, kept), type, site);
  }

  /** A choice among literals again, from the position that was kept. */
  #rebuilt(original: Value<Type>, which: Value<Type>): Value<Type> {
    const leaves = (expr: Syntax): Syntax[] =>
      expr.tag === "Static" ? [expr] : expr.args.slice(1).flatMap((branch) => leaves(branch as Syntax));
    return this.#among(which, leaves(original.expr).map((expr) => value(original.type, expr, Effect.None)));
  }

  #among(which: Value<Type>, branches: readonly Value<Type>[]): Value<Type> {
    return branches.reduceRight((rest, branch, index) =>
      choice(comparison(this.#call.frame, "==", again(which) as Value, int(index)), branch, rest)
    );
  }

  #amount(spelling: string, absent: number): Value {
    return spelling === "*" ? this.#take(INT) : int(spelling === "" ? absent : Math.min(Number(spelling), 2 ** 31 - 1));
  }

  #directive(directive: Printed): Value<Type> {
    const { frame, site } = this.#call;
    const { spelling, flags, width, precision, length, letter } = directive;
    if (/[m$CS]/.test(letter) || (/[cs]/.test(letter) && length !== "")) {
      frame.tokens.refuse(`the directive \`${spelling}\` of \`${site.text}\``, site.first, site.last);
    }
    if (!/[diouxXcspnfFeEgGaA]/.test(letter)) {
      frame.assume("invalid-argument", `that \`${site.text}\` writes ${JSON.stringify(spelling)} as it is`, site);
      return this.#put({ text: spelling });
    }
    const [least, places] = [this.#amount(width, 0), this.#amount(precision, -1)];
    if (letter === "s") return this.#string(least, places, flags.includes("-"));
    const type: IntegerType = letter === "c" ? ofRank(1, false) : integerOf(frame.model, length, /[din]/.test(letter));
    if (letter === "n") {
      const place = placeAt(this.#take(pointerTo(type)) as Value<PointerType>, site);
      return store(frame, place, convert(frame, this.#count, type, site));
    }
    const operand = letter === "p"
      ? convert(frame, this.#take(VOID_POINTER), frame.model.size, site)
      : this.#take(/[fega]/i.test(letter) ? DOUBLE : letter === "c" && !this.#isBuffer ? INT : type);
    const bits = [...FLAGS].reduce((sum, flag, bit) => sum + (Number(flags.includes(flag)) << bit), 0);
    const fixed = `%${flags}${width}${precision && `.${precision}`}${letter}`;
    return this.#put({ directive: fixed.includes("*") ? `%*${letter}` : fixed }, operand, [places, least, int(bits)]);
  }

  #string(width: Value, precision: Value, isLeft: boolean): Value<Type> {
    const original = this.#arguments[this.#next];
    const literals = original && this.#literalsIn(original);
    if (literals !== undefined && width.constant !== undefined && precision.constant !== undefined) {
      const [least, most] = [Number(width.constant), Number(precision.constant)];
      const padded = (text: string): string =>
        isLeft || least < 0 ? text.padEnd(Math.abs(least)) : text.padStart(least);
      if (Math.abs(least) <= WIDEST_PADDING) {
        const puts = literals.texts.map((text) => this.#put({ text: padded(most < 0 ? text : text.slice(0, most)) }));
        return this.#among(this.#steps.at(this.#first + this.#next++), puts);
      }
    }
    const own = [this.#take(VOID_POINTER), precision, width, int(Number(isLeft))];
    const made = this.#isBuffer
      ? callInC(this.#call, "__store_string", [...this.#destination(), ...own], this.#asValue)
      : callInC(this.#call, "__print_string", [this.#steps.at(0), ...own], this.#asValue);
    return this.#counted(made);
  }

  get #asValue(): Partial<Call> {
    return { use: this.#call.use === Use.Unevaluated ? Use.Unevaluated : Use.Value };
  }

  /** Adds a length to the count, if that is needed. */
  #counted(length: Value<Type>): Value<Type> {
    if (!this.#counts) return inTurn([length]);
    return inTurn([
      this.#steps.assigning(COUNT, { ...this.#count, expr: node("Arith", "+", length.expr, this.#count.expr) }),
    ]);
  }

  #put(
    conversion: Conversion,
    operand: Value<Type> = int(0),
    amounts: readonly Value[] = [int(0), int(0), int(0)],
  ): Value<Type> {
    const call = this.#call;
    if (this.#isBuffer) {
      const name = operand.type.kind === "float"
        ? "__store_real"
        : (operand.type as IntegerType).signed
        ? "__store_signed"
        : "__store_unsigned";
      return this.#counted(
        callInC(call, name, [...this.#destination(), { ...operand, expr: fitted(operand) }, ...amounts], {
          ...this.#asValue,
          conversion,
        }),
      );
    }
    const isPacked = "directive" in conversion && conversion.directive.includes("*");
    const whole = (): Syntax => again(packed(conversion, operand, amounts)).expr;
    const shown = this.#steps.at(0) as Value;
    const printing = value(
      VOID,
      atCall(call, "Print", conversion, isPacked ? whole() : operand.expr),
      Effect.Observable,
    );
    const effects = inTurn([operand, ...amounts].map(again));
    const step = shown.constant === undefined
      ? choice(shown, printing, effects)
      : shown.constant === 0
      ? effects
      : printing;
    if (!this.#counts) return step;
    const length = "text" in conversion
      ? node("Const", conversion.text.length)
      : atCall(call, "Formatted", conversion, whole(), node("Const", LENGTH));
    return inTurn([step, this.#counted(value(INT, length, Effect.None))]);
  }
}

/** The most literals in one choice, and the widest field that one is padded to ahead of a run. */
const MOST_LITERALS = 16;
const WIDEST_PADDING = 1024;

/** The count as an `int`, or -1 if that cannot hold it or if the call may fail and does. */
function countOrFailure(call: Call, count: () => Value, mayFail: boolean): Value<Type> {
  const { frame } = call;
  const isLong = comparison(frame, ">", count(), int(INT.limits.high));
  return choice(mayFail ? logical(frame, "||", fails(call), isLong) : isLong, int(-1), { ...count(), type: INT });
}

/** `printf` to a destination, with the format at a position. */
function formatted(shape: string, at: number, destination: (call: Call) => Destination): Lowering {
  return shaped(
    shape,
    settingErrno((call) => {
      const to = destination(call), format = bytesOf(call, call.actuals[at]);
      if (format === undefined) {
        const rest = call.actuals.slice(at).map((_, index) => argument(call, at + index));
        return callInC(call, to.length === 2 ? "__store_any" : rest.length > 1 ? "__print_any" : "__print_text", [
          ...to,
          ...rest,
        ]);
      }
      const parts = printedIn(format);
      const counts = call.use !== Use.Discarded ||
        parts.some((part) => typeof part !== "string" && part.letter === "n");
      return new Writer(call, to, at + 1, counts).write(parts, (count) => countOrFailure(call, count, to.length === 1));
    }),
  );
}

/** Writes the first argument alone, by a format. The stream is the second argument, if there is one. */
function single(
  shape: string,
  format: string,
  result: (call: Call, count: () => Value) => Value<Type>,
  shown = 1,
): Lowering {
  return shaped(
    shape,
    settingErrno((call) => {
      const to = call.actuals.length > 1 ? isShown(call, 1) : int(shown);
      const writer = new Writer({ ...call, actuals: call.actuals.slice(0, 1) }, [to], 0, call.use !== Use.Discarded);
      return writer.write(printedIn(format), (count) => result(call, count));
    }),
  );
}

/** Gives the byte that it writes, or EOF. */
function character(shape: string): Lowering {
  return shaped(
    shape,
    settingErrno((call) => {
      const steps = new Steps(call.frame, [given(call, 0, INT), call.actuals.length > 1 ? isShown(call, 1) : int(1)]);
      const printing = value(VOID, atCall(call, "Print", { directive: "%c" }, steps.at(0).expr), Effect.Observable);
      const shown = steps.at(1) as Value, other = inTurn([steps.at(0)]);
      steps.add(
        shown.constant === undefined ? choice(shown, printing, other) : shown.constant === 0 ? other : printing,
      );
      if (call.use === Use.Discarded) return steps.giving(nothing());
      const byte = convert(call.frame, convert(call.frame, steps.at(0), ofRank(1, false), call.site), INT, call.site);
      return steps.giving(choice(fails(call), int(-1), byte));
    }),
  );
}

const NOT_NEGATIVE_OR_EOF = { ...INT.limits, low: -1 };

/** By the names of the functions. */
export const OUTPUT: Lowerings = {
  printf: formatted("p.>n", 0, () => [int(1)]),
  fprintf: formatted("pp.>n", 1, (call) => [isShown(call, 0)]),
  sprintf: formatted(
    "pp.>n",
    1,
    (call) => [given(call, 0, VOID_POINTER), literal(call.frame.model.size, call.frame.model.size.limits.high)],
  ),
  snprintf: formatted("pnp.>n", 2, (call) => [given(call, 0, VOID_POINTER), given(call, 1, call.frame.model.size)]),
  vprintf: shaped("pp>n", settingErrno((call) => callInC(call, "__vprint", [int(1), ...call.actuals]))),
  vfprintf: shaped(
    "ppp>n",
    settingErrno((call) => callInC(call, "__vprint", [isShown(call, 0), ...call.actuals.slice(1)])),
  ),
  fwrite: shaped(
    "pnnp>n",
    settingErrno((call) => callInC(call, "__write", [...call.actuals.slice(0, 3), isShown(call, 3)])),
  ),
  puts: single("p>n", "%s\n", (call, count) => usually(call, { ...count(), type: INT }, NOT_NEGATIVE_OR_EOF)),
  fputs: single("pp>n", "%s", (call) => usually(call, int(1), NOT_NEGATIVE_OR_EOF)),
  perror: (call) => call.actuals[0]?.constant === 0 ? undefined : single("p>v", "%s", nothing, 0)(call),
  putchar: character("n>n"),
  putc: character("np>n"),
  fputc: character("np>n"),
};
