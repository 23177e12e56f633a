/** `scanf` and its family, and the other functions that read a stream. A stream holds anything, and a run first finds its end. */
import type { Interval } from "../../numeric/mod.ts";
import { type Scanned, scannedIn, scannedType } from "./formats.ts";
import {
  callInC,
  fails,
  given,
  int,
  type Lowering,
  type Lowerings,
  mayHaveSetErrno,
  settingErrno,
  shaped,
  Steps,
  usually,
} from "./library_calls.ts";
import { bytesOf, lengthOf } from "./library_memory.ts";
import { isShown } from "./library_streams.ts";
import { convert } from "./operations.ts";
import { choice, comparison, logical } from "./operators.ts";
import { outcome } from "./outcomes.ts";
import { inputName } from "./outside_calls.ts";
import { argument } from "./passing.ts";
import { load, placeAt, placeOfString, store } from "./places.ts";
import { nullPointer } from "./pointers.ts";
import { CHAR, INT, ofRank, pointerTo, type Type, VOID_POINTER } from "./types.ts";
import type { Call } from "./unit.ts";
import { after, anyValue, Effect, inTurn, literal, node, nothing, Use, type Value, value, valuesOf } from "./values.ts";

/** The directives of the format at a position, each with the position of the pointer that it stores at. */
function directivesOf(call: Call, at: number): (Scanned & { readonly target: number })[] {
  const { frame: { tokens, model }, site: { text, first, last }, actuals } = call;
  const format = bytesOf(call, actuals[at]) ??
    tokens.refuse(`\`${text}\` with a format that is not a literal`, first, last);
  let next = at + 1;
  return scannedIn(format).map((directive) => {
    const { spelling, letter, length, assigns } = directive;
    if (!scannedType(model, directive) && !(/[cs[ =]/.test(letter) && length === "")) {
      tokens.refuse(`the directive \`${spelling}\` of \`${text}\``, first, last);
    }
    if (assigns && actuals[next]?.type.kind !== "pointer") {
      tokens.invalid(`\`${spelling}\` needs a pointer to store at`, first, last);
    }
    return { ...directive, target: assigns ? next++ : -1 };
  });
}

function when(test: Value, step: Value<Type>): Value<Type> {
  return choice(test, inTurn([step]), nothing());
}

function asValue({ use }: Call): Partial<Call> {
  return { use: use === Use.Unevaluated ? use : Use.Value };
}

/** How a witness names what is stored at an argument. */
function targetName({ frame, site }: Call, index: number): string {
  const { source, start, end } = frame.tokens.span(site.operands[index].first, site.operands[index].last);
  const text = source.text.slice(start, end).replace(/\s+/g, " ");
  return text.startsWith("&") ? text.slice(1) : `*${text}`;
}

/** Does `onSuccess` and gives `full` if the test holds. If not, it does `onFailure` and gives `less`. */
function either<T extends Type>(
  call: Call,
  test: Value,
  [onSuccess, full]: [Value<Type>, Value<T>],
  [onFailure, less]: [Value<Type>, Value<T>],
): Value<T> {
  const succeeds = logical(call.frame, "&&", test, after(onSuccess, int(1)));
  const result = choice(logical(call.frame, "||", succeeds, after(onFailure, int(0))), full, less);
  return { ...result, expr: outcome(result.expr) };
}

/** From a stream: any number of the directives succeed, and each of those stores anything. */
function scanStream(at: number): Lowering {
  return (call) => {
    const { frame, site, actuals } = call;
    const stored = directivesOf(call, at).filter(({ assigns }) => assigns);
    const values = actuals.map((_, index) =>
      index > at ? argument(call, index) : index < at ? isShown(call, index) : int(0)
    );
    const steps = new Steps(frame, values, 1);
    const most = stored.filter(({ letter }) => letter !== "n").length;
    steps.add(mayHaveSetErrno(call));
    steps.add(steps.assigning(0, usually(call, int(-1), { low: -1, high: most })));
    const count = (operator: string, bound: number): Value =>
      comparison(frame, operator, steps.read(0, INT), int(bound));
    const storing = (directive: (typeof stored)[number]): Value<Type> => {
      const { letter, width, target } = directive, type = scannedType(frame.model, directive);
      if (type === undefined) {
        const size = int(width || (letter === "c" ? 1 : INT.limits.high));
        return callInC(call, letter === "c" ? "__receive" : "__receive_string", [steps.at(target), size]);
      }
      const input = anyValue(frame.tokens, targetName(call, target), valuesOf(type), site.first, site.last);
      const place = placeAt(convert(frame, steps.at(target), pointerTo(type), site), site);
      return store(frame, place, value(type, input, Effect.Observable));
    };
    const stores = (): Value<Type> => {
      let done = 0;
      return inTurn(stored.map((directive) => {
        const { letter, width } = directive, before = letter === "n" ? done : done++;
        // The count does not tell whether a `%n` was reached, nor whether a `%c` that failed has stored some bytes.
        const isOpen = letter === "n" || (letter === "c" && width > 1);
        const perhaps = (): Value => logical(frame, "&&", before === 0 ? int(1) : count(">=", before), fails(call));
        return when(
          isOpen ? logical(frame, "||", count(">", before), perhaps()) : count(">", before),
          storing(directive),
        );
      }));
    };
    if (call.use === Use.Discarded || !stored.some(({ letter }) => /[s[]/.test(letter))) {
      return steps.giving(after(stores(), steps.read(0, INT)));
    }
    return either(call, steps.giving(count("==", most)), [stores(), int(most)], [stores(), steps.read(0, INT)]);
  };
}

/** The outcomes of `fgets`. After an error, the buffer holds anything. */
const [AT_END, LINE, ERROR] = [0, 1, 2];

function fgets(call: Call): Value<Type> {
  const { frame } = call;
  const steps = new Steps(frame, [given(call, 0, VOID_POINTER), given(call, 1, INT), isShown(call, 2)], 1);
  steps.add(mayHaveSetErrno(call));
  steps.add(
    steps.assigning(0, usually(call, int(AT_END), { low: AT_END, high: ERROR }, `the outcome of ${inputName(call)}`)),
  );
  const is = (kind: number): Value =>
    logical(
      frame,
      "&&",
      comparison(frame, "==", steps.read(0, INT), int(kind)),
      comparison(frame, ">", steps.at(1) as Value, int(0)),
    );
  const filling = (name: string): Value<Type> => callInC(call, name, [steps.at(0), steps.at(1)]);
  return either<Type>(call, steps.giving(is(LINE)), [filling("__receive_line"), steps.at(0)], [
    when(is(ERROR), filling("__receive")),
    nullPointer(VOID_POINTER),
  ]);
}

/** The variables of `sscanf`: the length of its string, its place there, and how many directives have stored. */
const [END, PLACE, STORED] = [0, 1, 2];

/** The place after the string has ended too early. Any negative place makes the later steps do nothing. */
const ENDED = -2;

const BASES: Readonly<Record<string, number>> = { i: 0, o: 8, x: 16, X: 16 };

/** From a string: each directive is a call in `../library/scanning.c`, which gives the next place. */
function scanString(call: Call): Value<Type> {
  const { frame, site, actuals } = call;
  const { model } = frame, wide = ofRank(5, true);
  const directives = directivesOf(call, 1);
  const steps = new Steps(frame, actuals.map((_, index) => index === 1 ? int(0) : argument(call, index)), 3);
  steps.add(steps.assigning(END, lengthOf(call, steps.at(0))));
  steps.add(steps.assigning(PLACE, literal(wide, 0)));
  steps.add(steps.assigning(STORED, int(0)));
  const goesOn = (): Value => comparison(frame, ">=", steps.read(PLACE, wide), int(0));
  for (const directive of directives) {
    const { letter, width, target, set, assigns } = directive, type = scannedType(model, directive);
    const to = assigns ? steps.at(target) : int(0);
    if (letter === "n") {
      if (!assigns) continue;
      const place = placeAt(convert(frame, to, pointerTo(type!), site), site);
      steps.add(when(goesOn(), store(frame, place, convert(frame, steps.read(PLACE, wide), type!, site))));
      continue;
    }
    const field = [int(Math.min(width, 2 ** 31 - 1)), int(Number(assigns)), to];
    const members = (): Value<Type> => {
      const units = [...set].map((byte) => byte.charCodeAt(0) << 24 >> 24);
      return load(frame, placeOfString(frame, { type: CHAR, units }, site));
    };
    const [name, ...own]: [string, ...Value<Type>[]] = type?.kind === "integer"
      ? ["integer", ...field, int(type.size), int(BASES[letter] ?? 10), int(Number(type.signed))]
      : type !== undefined
      ? ["real", ...field, int(type.format / 8)]
      : letter === " "
      ? ["spaces"]
      : letter === "="
      ? ["byte", int(set.charCodeAt(0))]
      : letter === "["
      ? ["set", ...field, members()]
      : [letter === "c" ? "bytes" : "word", ...field];
    const state = [steps.at(0), steps.read(END, model.size), steps.read(PLACE, wide)];
    steps.add(steps.assigning(PLACE, callInC(call, `__scan_${name}`, [...state, ...own], asValue(call))));
    const more = {
      ...steps.read(STORED, INT),
      expr: node("Arith", "+", steps.read(STORED, INT).expr, node("Const", 1)),
    };
    if (assigns) steps.add(when(goesOn(), steps.assigning(STORED, more)));
  }
  const [hasEnded, isEmpty] = [[steps.read(PLACE, wide), ENDED], [steps.read(STORED, INT), 0]]
    .map(([variable, constant]) => comparison(frame, "==", variable as Value, int(constant as number)));
  return steps.giving(choice(logical(frame, "&&", hasEnded, isEmpty), int(-1), steps.read(STORED, INT)));
}

/** Checks the stream, which is the first argument if there is any, and gives a value. A run first tries `first`. */
function onStream(shape: string, limits?: Interval, first = 0, takesNull = false): Lowering {
  return shaped(
    shape,
    settingErrno((call) => {
      const { actuals, use } = call;
      if (takesNull && actuals[0].constant === 0) return undefined;
      const effects = inTurn(actuals.map((_, index) => index === 0 ? isShown(call, 0) : argument(call, index)));
      const type = limits && limits.high > INT.limits.high ? call.frame.model.long : INT;
      return limits === undefined || use === Use.Discarded
        ? effects
        : after(effects, usually(call, literal(type, first), limits));
    }),
  );
}

const BYTE_OR_EOF = { low: -1, high: 255 };
const NOT_NEGATIVE = { ...INT.limits, low: 0 };

/** Gives back its character, or EOF if it fails. What is read afterwards is any input. */
function ungetc(call: Call): Value<Type> {
  const steps = new Steps(call.frame, [given(call, 0, INT), isShown(call, 1)]);
  const isRefused = logical(call.frame, "||", comparison(call.frame, "==", steps.at(0) as Value, int(-1)), fails(call));
  const byte = convert(call.frame, steps.at(0), ofRank(1, false), call.site);
  return steps.giving(choice(isRefused, int(-1), convert(call.frame, byte, INT, call.site)));
}

/** `setbuf` and `setvbuf`. The library goes on using a buffer that it is given, which is left to an assumption. */
function buffering(lowering: Lowering): Lowering {
  return (call) => call.actuals[1]?.constant === 0 ? lowering(call) : undefined;
}

/** Calls a function in C on all but the last argument, which is a stream. */
function reading(shape: string, name: string): Lowering {
  return shaped(
    shape,
    settingErrno((call) => {
      const last = call.actuals.length - 1;
      const steps = new Steps(
        call.frame,
        call.actuals.map((_, index) => index < last ? argument(call, index) : isShown(call, last)),
      );
      return steps.giving(callInC(call, name, call.actuals.slice(0, last).map((_, index) => steps.at(index))));
    }),
  );
}

function refused({ frame, site }: Call): never {
  return frame.tokens.refuse(`\`${site.text}\``, site.first, site.last);
}

/** By the names of the functions. */
export const INPUT: Lowerings = {
  scanf: shaped("p.>n", scanStream(0)),
  fscanf: shaped("pp.>n", scanStream(1)),
  sscanf: shaped("pp.>n", settingErrno(scanString)),
  vscanf: refused,
  vfscanf: refused,
  vsscanf: refused,
  freopen: refused,
  fgets: shaped("pnp>p", fgets),
  fread: reading("pnnp>n", "__read"),
  getchar: onStream(">n", BYTE_OR_EOF, -1),
  getc: onStream("p>n", BYTE_OR_EOF, -1),
  fgetc: onStream("p>n", BYTE_OR_EOF, -1),
  feof: onStream("p>n", NOT_NEGATIVE, 1),
  ferror: onStream("p>n", NOT_NEGATIVE),
  fflush: onStream("p>n", { low: -1, high: 0 }, 0, true),
  fseek: onStream("pnn>n", INT.limits),
  ftell: (call) => onStream("p>n", { ...call.frame.model.long.limits, low: -1 })(call),
  ungetc: shaped("np>n", settingErrno(ungetc)),
  setbuf: buffering(onStream("pp>v")),
  setvbuf: buffering(onStream("ppnn>n", INT.limits)),
  rewind: onStream("p>v"),
  clearerr: onStream("p>v"),
};
