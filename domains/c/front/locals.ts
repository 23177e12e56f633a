import type { Name, Syntax } from "../../../lib/mod.ts";
import { type Blocks, forget } from "./blocks.ts";
import { Declarations } from "./declarations.ts";
import type { Expressions } from "./expressions.ts";
import { complete, initialiseAutomatic, startWith } from "./initial_values.ts";
import { contentsOf, type Operand } from "./initialisers.ts";
import { forgetting, initialising, placeOf } from "./places.ts";
import { incomplete, sizeOf } from "./pointers.ts";
import type { Variable } from "./scope.ts";
import { bind } from "./tags.ts";
import type { Declaration, Definition, Expression } from "./tree.ts";
import { INT, type Qualified, type Type, VOID, VOID_POINTER } from "./types.ts";
import type { Frame } from "./unit.ts";
import { assignVariable } from "./updates.ts";
import { Effect, effectsOf, literal, node, reading, type Value, value } from "./values.ts";

/** A parameter of a `Callable`. */
export interface Parameter {
  /** What a call assigns. */
  readonly name: Name;
  /** As declared. A structure is given by its address. */
  readonly type: Type;
  /** As the program calls it. */
  readonly text: string;
  /** The token that declares it. */
  readonly at: number;
  /** Absent if the parameter is hidden. */
  readonly variable?: Variable;
}

/** An initialiser that has been translated. */
interface Initialiser {
  readonly source: Expression;
  readonly operand: Operand;
  /** Whether a constant in it overflows. */
  readonly overflows: boolean;
}

/** Takes the statements that the declarations so far have made, and how many temporaries they use. */
export type Emit = (steps: readonly Syntax[], temporaries: number) => void;

/** Declares the parameters and the automatic variables of one function. */
export class Locals {
  readonly #frame: Frame;
  readonly #expressions: Expressions;
  readonly #blocks: Blocks;
  readonly #declarations: Declarations;

  /** The variables go in the innermost of `blocks`. */
  constructor(frame: Frame, expressions: Expressions, blocks: Blocks) {
    this.#frame = frame;
    this.#expressions = expressions;
    this.#blocks = blocks;
    this.#declarations = new Declarations(frame, expressions);
  }

  #variable(at: number, meaning: Qualified): Variable {
    const frame = this.#frame;
    const { scope, addressed } = frame.unit;
    const variable = frame.variable(
      scope.displayText(frame.tokens.texts[at]),
      at,
      meaning,
      false,
      addressed.locals.has(at),
    );
    bind(frame, at, variable);
    return variable;
  }

  /** Makes an object of a fixed size that lasts as long as the innermost block. */
  keep({ name, origin, type, at }: Variable): void {
    this.#blocks.keep({ name: name!, origin: origin!, size: sizeOf(this.#frame, type, { first: at, last: at }).expr });
  }

  /** Declares the parameters, the hidden ones too. `emit` is given what must be done on entry. */
  parameters(definition: Definition, emit: Emit): Parameter[] {
    const frame = this.#frame;
    const { result, isVariadic } = frame.routine!.signature!;
    const hidden = (text: string, type: Type): Parameter => ({
      name: frame.hidden(text, type),
      type,
      text,
      at: definition.first,
    });
    const parameters = result.kind === "record" ? [hidden("result", result)] : [];
    frame.returned = parameters[0]?.name;
    const steps: Value<Type>[] = [];
    for (const formal of this.#declarations.formals(definition)) {
      const at = formal.declarator.name!;
      const where = { first: at, last: at };
      const meaning = this.#expressions.types.parameter(formal);
      const { type } = meaning;
      steps.push(...frame.lengths.splice(0));
      if (type.kind === "record" && !type.body) incomplete(frame, type, where);
      const variable = this.#variable(at, meaning);
      const text = frame.tokens.texts[at];
      // A structure is already the caller's copy. A scalar whose address is taken is copied into an object.
      const name = variable.inMemory && type.kind !== "record" ? frame.hidden(text, type) : variable.name!;
      parameters.push({ name, type, text, at, variable });
      if (name === variable.name) continue;
      this.keep(variable);
      steps.push(initialising(frame, placeOf(frame, variable, where), reading(name, type)));
    }
    if (isVariadic) parameters.push(hidden("...", VOID_POINTER));
    frame.rest = isVariadic ? parameters.at(-1)!.name : undefined;
    flush(steps, emit);
    return parameters;
  }

  /** Declares each name in turn. `mayBeSkipped` says that a jump may pass the declaration, or come to it again. */
  declare(declaration: Declaration, mayBeSkipped: boolean, emit: Emit): void {
    const frame = this.#frame;
    const steps: Value<Type>[] = [];
    const outer = frame.lengths.splice(0);
    const base = this.#expressions.types.specified(declaration.specifiers, declaration.items.length === 0);
    for (const { declarator, value: source } of declaration.items) {
      const at = declarator.name!;
      const isInferred = base.isInferred && base.storage === undefined && source !== null && source.kind !== "list";
      const given = isInferred ? this.#expressions.initialiser(source, VOID) : undefined;
      const own = given ? { ...base, type: (given.operand as Value<Type>).type, isInferred: false } : base;
      const meaning = this.#declarations.declare(own, declarator, source);
      const variable = meaning && this.#variable(at, meaning);
      const size = variable?.inMemory && !source ? sizeOf(frame, variable.type, { first: at, last: at }) : undefined;
      const isSized = size !== undefined && size.constant === undefined;
      if (isSized || frame.lengths.length > 0) {
        steps.push(...frame.lengths.splice(0));
        flush(steps, emit);
        this.#blocks.restrict(
          at,
          isSized ? { name: variable!.name!, origin: variable!.origin!, size: size.expr } : undefined,
        );
      }
      if (!variable || isSized) continue;
      const initial = source && { source, ...given ?? this.#expressions.initialiser(source, variable.type) };
      if (variable.inMemory) this.#object(variable, initial, mayBeSkipped, steps);
      else this.#scalar(variable, initial, steps);
    }
    flush(steps, emit);
    frame.lengths.push(...outer);
  }

  #scalar(variable: Variable, initial: Initialiser | null, steps: Value<Type>[]): void {
    const frame = this.#frame;
    const { name, type } = variable;
    this.#blocks.declare(variable);
    if (!initial || variable.mentioned) steps.push(value(VOID, forget(variable), Effect.Changes));
    if (!initial) return;
    const { operand, source } = initial;
    const given = "expr" in operand
      ? operand
      : contentsOf(frame, this.#expressions, type, operand, source).entries.at(-1)?.value ?? literal(INT, 0);
    steps.push(assignVariable(frame, name!, type, given, source));
  }

  #object(variable: Variable, initial: Initialiser | null, mayBeSkipped: boolean, steps: Value<Type>[]): void {
    const frame = this.#frame;
    const where = { first: variable.at, last: variable.at };
    if (initial) {
      const { operand, source, overflows } = initial;
      const contents = contentsOf(frame, this.#expressions, variable.type, operand, source);
      complete(frame, variable, contents.type);
      const isFixed = !mayBeSkipped && contents.size === frame.model.sizeOf(contents.type);
      if (!isFixed || !startWith(frame, variable, contents, overflows)) {
        steps.push(initialiseAutomatic(frame, variable, contents, where));
      }
    } else if (this.#blocks.hasLabel) steps.push(forgetting(placeOf(frame, variable, where).address!));
    this.keep(variable);
  }
}

/** Emits the steps, if there are any, and empties their list. */
function flush(steps: Value<Type>[], emit: Emit): void {
  if (steps.length === 0) return;
  const temporaries = steps.reduce((most, step) => Math.max(most, step.temporaries), 0);
  emit(steps.splice(0).map((step) => node("Eval", effectsOf(step))), temporaries);
}
