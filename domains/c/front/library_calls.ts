/** What the translations of library calls share: the functions that are written in C, and values that are kept. */
import type { Integer } from "../../../lib/mod.ts";
import type { Interval } from "../../numeric/mod.ts";
import { fileDefining } from "../library/files.ts";
import { convert } from "./operations.ts";
import { inputName } from "./outside_calls.ts";
import { argument, callWithBody } from "./passing.ts";
import type { Routine } from "./scope.ts";
import { again, holding } from "./temporaries.ts";
import { BOOL, INT, isArithmetic, type ScalarType, type Type, VOID } from "./types.ts";
import type { Call, Frame } from "./unit.ts";
import {
  after,
  anyValue,
  assigning,
  Effect,
  inputOf,
  inTurn,
  literal,
  node,
  reading,
  Use,
  type Value,
  value,
} from "./values.ts";

/** Translates a call of a function that the program does not define, or gives `undefined` to decline. */
export type Lowering = (call: Call) => Value<Type> | undefined;

/** Lowerings, by the names of their functions. */
export type Lowerings = Readonly<Record<string, Lowering>>;

/** The letter of a type in a shape. */
export function letterOf(type: Type): string {
  return isArithmetic(type) ? "n" : type.kind[0];
}

/**
 * Whether the call is of the library's function with a shape such as `pn>p`: its parameters and its result, each a
 * number, a pointer, a record or void, with `.` for further arguments. If not, it is of another function of that name.
 */
export function hasShape({ actuals, routine: { signature }, use }: Call, shape: string): boolean {
  const [, parameters, rest, result] = /^(\w*)(\.?)>(\w)$/.exec(shape)!;
  const takes = (letter: string, { type, constant }: Value<Type>): boolean =>
    letterOf(type) === letter || (letter === "p" && constant === 0);
  return (rest ? actuals.length >= parameters.length : actuals.length === parameters.length) &&
    [...parameters].every((letter, index) => takes(letter, actuals[index])) &&
    (signature === undefined || letterOf(signature.result) === result || use === Use.Discarded);
}

/** A lowering of just the calls that have a shape. */
export function shaped(shape: string, lowering: Lowering): Lowering {
  return (call) => hasShape(call, shape) ? lowering(call) : undefined;
}

/** An argument, converted as the program has declared it, and then to the type that the library takes. */
export function given<T extends Type>(call: Call, index: number, type: T): Value<T> {
  return convert(call.frame, argument(call, index), type, call.site.operands[index]);
}

/** A node that stands at the call. */
export function atCall({ frame, site }: Call, tag: string, ...args: unknown[]): Value["expr"] {
  return frame.tokens.node(tag, args, site.first, site.last);
}

/** The function of that name in the library's C, whose file is read when it is first needed. */
export function definitionOf({ linker }: Frame, name: string): Routine | undefined {
  const file = fileDefining(name);
  return file && linker.libraryUnit?.(file).routines.get(name);
}

/** Calls a function of the library's C in place of `call`. */
export function callInC(call: Call, name: string, actuals: readonly Value<Type>[], more?: Partial<Call>): Value<Type> {
  const { frame, site } = call;
  const operands = actuals.map((_, index) => site.operands[index] ?? site.operands[0] ?? site);
  const routine = definitionOf(frame, name)!;
  return callWithBody({ ...call, ...more, routine, actuals, site: { ...site, operands } });
}

/** An input within some limits, named after the call. A run first tries `first`. */
export function usually<T extends ScalarType>(
  call: Call,
  first: Value<T>,
  limits: Interval,
  name = inputName(call),
): Value<T> {
  const format = first.type.kind === "float" ? first.type.format : undefined;
  const expr = atCall(call, "Volatile", inputOf(name, { limits, range: limits, format }), first.expr);
  return value(first.type, expr, Math.max(first.effect, Effect.Observable), first.temporaries);
}

/** The input that says whether the call fails. A run first takes it not to. */
export function fails(call: Call): Value {
  const { frame, site } = call;
  return value(
    BOOL,
    anyValue(frame.tokens, `${inputName(call)} fails`, BOOL, site.first, site.last),
    Effect.Observable,
  );
}

/** An `int`. */
export function int(constant: Integer): Value {
  return literal(INT, constant);
}

/** Assigns to `errno`, if the program has it as a variable. */
export function assigningErrno({ frame, routine }: Call, next: (old: Value) => Value): Value<Type> {
  const { errno, layouts } = frame.linker;
  if (errno === undefined) return inTurn([]);
  // As the effect of a call, it does not clash with that of another call.
  frame.writes(errno);
  frame.runs(routine);
  routine.touched.add(errno);
  routine.written.add(errno);
  if (!errno.inMemory) return assigning(errno.name!, next(reading(errno.name!, INT)));
  const [scalar, place] = [layouts.scalar(INT), (): Value["expr"] => node("Static", errno.origin)];
  const { expr, temporaries } = next(value(INT, node("Load", scalar, place()), Effect.Observable));
  return value(VOID, node("Store", scalar, place(), expr), Effect.Changes, temporaries);
}

/** Lets `errno` be anything. A run first leaves it as it is. */
export function mayHaveSetErrno(call: Call): Value<Type> {
  return assigningErrno(call, (old) => usually(call, old, INT.limits, `errno after ${call.site.text}`));
}

/** The same lowering, of a function that may set `errno`. */
export function settingErrno(lowering: Lowering): Lowering {
  return (call) => {
    const { frame, use } = call;
    if (frame.linker.errno === undefined || frame.unit.isLibrary || use === Use.Unevaluated) return lowering(call);
    const result = lowering(call);
    if (result === undefined) return undefined;
    const setting = mayHaveSetErrno(call);
    if (use === Use.Discarded || result.type === VOID) return inTurn([result, setting]);
    const { setup, held: [kept] } = holding(frame, [result]);
    return after(after(setup, setting), kept);
  };
}

/** The calls that are made from one lowering have fewer arguments than this, and so use only the temporaries below it. */
const FOR_CALLS = 10;

/** Some values, evaluated once and in order, and the steps that then use them. */
export class Steps {
  readonly #frame: Frame;
  readonly #held: readonly Value<Type>[];
  readonly #steps: Value<Type>[];
  readonly #free: number;
  readonly #top: number;

  /** Keeps room for so many `variables`. */
  constructor(frame: Frame, values: readonly Value<Type>[], variables = 0) {
    const { setup, held } = holding(frame, values, FOR_CALLS);
    this.#frame = frame;
    this.#held = held;
    this.#steps = [setup];
    this.#free = Math.max(setup.temporaries, FOR_CALLS);
    this.#top = this.#free + variables;
  }

  /** One of the values. */
  at(index: number): Value<Type> {
    return { ...again(this.#held[index]), temporaries: this.#top };
  }

  /** What a variable holds. */
  read<T extends Type>(variable: number, type: T): Value<T> {
    return reading(this.#frame.temporary(this.#free + variable, type), type, this.#top);
  }

  /** The step that assigns a variable. */
  assigning(variable: number, from: Value<Type>): Value<Type> {
    return { ...assigning(this.#frame.temporary(this.#free + variable, from.type), from), temporaries: this.#top };
  }

  /** Adds a step. */
  add(step: Value<Type>): void {
    this.#steps.push(step);
  }

  /** All the steps, and then a result. */
  giving<T extends Type>(result: Value<T>): Value<T> {
    return after(inTurn(this.#steps), result);
  }
}
