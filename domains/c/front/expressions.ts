import type { Integer } from "../../../lib/mod.ts";
import { checkInMacroExpression } from "./checks.ts";
import { assumeDouble } from "./floats.ts";
import type { Operand } from "./initialisers.ts";
import { integer, scalar } from "./operations.ts";
import { Parts, type Surroundings } from "./parts.ts";
import { load, type Place } from "./places.ts";
import { selected } from "./queries.ts";
import { Hazard, type Variable } from "./scope.ts";
import { type Evaluator, TypeReader } from "./specifiers.ts";
import type { Tokens } from "./tokens.ts";
import { type Expression, postorder, ungrouped } from "./tree.ts";
import {
  INT,
  LONG,
  LONG_DOUBLE,
  MATHEMATICAL,
  type Qualified,
  type ScalarType,
  type Type,
  unqualified,
} from "./types.ts";
import type { Frame, Note } from "./unit.ts";
import { discarded, literal, settled, Use, type Value } from "./values.ts";
import { LIST_FUNCTIONS } from "./variadic.ts";

/** Added to a `Use`, these say that an lvalue is not to be read: never, or not if it is an array. */
const AS_PLACE = 4;
const ARRAY_AS_PLACE = 8;
const USE = 3;

/** How the operand `index` is wanted, given how its parent is. */
function wantOfOperand(parent: Expression, index: number, want: number, tokens: Tokens): number {
  const use: Use = want & USE;
  const own = use === Use.Unevaluated ? use : Use.Value;
  const dropped = use === Use.Unevaluated ? use : Use.Discarded;
  switch (parent.kind) {
    case "assignment":
    case "prefix":
    case "postfix":
    case "address":
    case "member":
    case "va_arg":
      return index === 0 ? own | AS_PLACE : own;
    case "sizeof":
    case "alignof":
      return Use.Unevaluated | AS_PLACE;
    case "index":
    case "list":
      return own | ARRAY_AS_PLACE;
    case "group":
      return want;
    case "comma":
      return index === 0 ? dropped : use;
    case "conditional":
      return index === 0 ? own : use;
    case "cast": {
      const { first, declarator } = parent.type!;
      return tokens.texts[first] === "void" && declarator.derivations.length === 0 ? dropped : own;
    }
    case "call":
      return index === 0 && LIST_FUNCTIONS.has(parent.text) ? own | AS_PLACE : own;
    default:
      return own;
  }
}

function assigns({ kind }: Expression): boolean {
  return kind === "assignment" || kind === "prefix" || kind === "postfix";
}

/** Translates the expressions of one function, from the leaves up, on a stack of its own. */
export class Expressions implements Evaluator {
  /** Reads the types in this function. */
  readonly types: TypeReader;
  readonly #frame: Frame;
  readonly #tokens: Tokens;
  readonly #parts: Parts;
  /** The parts still to visit, and those to translate. An expression within a type uses the space above them. */
  readonly #pending: (Expression | number)[] = [];
  readonly #agenda: (Expression | number)[] = [];
  /** Up to `#noteCount`: the parts that do something, each followed by its `Hazard`s and its `Note`. */
  readonly #notes: (Expression | number | Note | undefined)[] = [];
  #noteCount = 0;
  /** For a call whose result is at once converted: the cast or the assignment that does so, or the type. */
  readonly #consumers = new Map<Expression, Expression | Type>();
  /** The operands of `_Generic` that are not chosen. */
  readonly #unchosen = new Set<Expression>();
  #inAnnotation = false;
  #inDirective = false;

  /** For the function of `frame`. There are no `surroundings` outside functions. */
  constructor(frame: Frame, surroundings?: Surroundings) {
    this.#frame = frame;
    this.#tokens = frame.tokens;
    this.types = new TypeReader(frame, this);
    this.#parts = new Parts(frame, this.types, this, (call) => this.#expected(call), surroundings);
  }

  /** A full expression whose value is needed, and is then converted to `expected` if that is given. */
  any(root: Expression, expected?: Type): Value<Type> {
    if (expected) this.#expects(root, expected);
    return this.#translate(root, Use.Value) as Value<Type>;
  }

  /** One that must be an integer. */
  value(root: Expression): Value {
    return integer(this.#tokens, this.any(root), root);
  }

  /** One that is tested. */
  test(root: Expression): Value<ScalarType> {
    return scalar(this.#tokens, this.any(root), root);
  }

  /** A full expression that is evaluated for its effects. Its `expr` is of the semantics' type `expr`. */
  effects(root: Expression): Value<Type> {
    const result = this.#translate(root, Use.Discarded) as Value<Type>;
    return result.type.kind === "integer" ? result : discarded(result);
  }

  /** An ACSL assertion, whose integers are mathematical. */
  annotation(root: Expression): Value<Type> {
    for (const { kind, at, first, last } of postorder(root)) {
      if (kind === "call" || kind === "indirect") this.#tokens.refuse("a call in an annotation", first, last);
      if (/^(?:assignment|prefix|postfix|statements)$/.test(kind)) {
        this.#tokens.invalid("an annotation cannot assign", at);
      }
    }
    this.#inAnnotation = true;
    const result = this.effects(root);
    this.#inAnnotation = false;
    return result;
  }

  /** The initialiser of a variable of `type`, and whether a constant in it overflows. */
  initialiser(root: Expression, type: Type): { operand: Operand; overflows: boolean } {
    const before = this.#frame.constantOverflows;
    this.#expects(root, type);
    const operand = this.#translate(root, Use.Value | (type.kind === "array" ? ARRAY_AS_PLACE : 0));
    return { operand, overflows: this.#frame.constantOverflows > before };
  }

  constant(root: Expression, role: string): Value & { readonly constant: Integer } {
    const before = this.#frame.constantOverflows;
    const { type, constant } = this.any(root);
    const { first, last } = root;
    if (constant === undefined || type.kind !== "integer") {
      return this.#tokens.invalid(`${role} must be an integer constant`, first, last);
    }
    if (this.#frame.constantOverflows > before) {
      this.#tokens.assume("signed-overflow", "that this constant wraps, as in gcc", first, last);
    }
    return { ...literal(type, constant), constant };
  }

  typeOf(root: Expression): Qualified {
    const operand = this.#translate(root, Use.Unevaluated | AS_PLACE) as Place | Value<Type>;
    return "source" in operand
      ? { type: operand.type, volatile: operand.volatile, readOnly: operand.readOnly }
      : unqualified(operand.type);
  }

  /** Whether the condition of an `#if` holds. In it every integer is as wide as `long`. */
  directive(root: Expression): boolean {
    this.#inDirective = true;
    return this.constant(root, "the condition of `#if`").constant !== 0;
  }

  #expects(operand: Expression, consumer: Expression | Type): void {
    const inner = ungrouped(operand);
    if (inner.kind === "call" || inner.kind === "indirect") this.#consumers.set(inner, consumer);
  }

  /** Needs the arguments of the call to have been taken, so that the target of an assignment is the last result. */
  #expected(call: Expression): Type | undefined {
    const consumer = this.#consumers.get(call);
    if (consumer === undefined || !("operands" in consumer)) return consumer;
    if (consumer.kind === "cast") return this.types.written(consumer).meaning.type;
    return (this.#parts.results.at(-1) as Place).type;
  }

  /** Lists the parts of an expression on the agenda, so that each is taken after its operands. */
  #plan(root: Expression, rootWant: number): void {
    const pending = this.#pending;
    const floor = pending.length;
    for (pending.push(root, rootWant); pending.length > floor;) {
      const want = pending.pop() as number;
      let part = pending.pop() as Expression;
      const { kind } = part;
      if (want === Use.Discarded && (kind === "conditional" || kind === "logical")) {
        part = checkInMacroExpression(this.#frame.unit, part) ?? part;
      } else if (kind === "generic" || (kind === "call" && part.text === "__builtin_choose_expr")) {
        const chosen = selected(this.#frame, this.types, this, part);
        for (const operand of part.operands) if (operand !== chosen) this.#unchosen.add(operand);
        pending.push(chosen, want);
        continue;
      } else if (kind === "cast" || (kind === "assignment" && part.text === "=")) {
        this.#expects(part.operands[part.operands.length - 1], part);
      }
      this.#agenda.push(part, want);
      const { operands } = part;
      for (let index = 0; index < operands.length; index++) {
        pending.push(operands[index], wantOfOperand(part, index, want, this.#tokens));
      }
    }
  }

  #translate(root: Expression, rootWant: number): Operand {
    const agenda = this.#agenda;
    const frame = this.#frame;
    const { results } = this.#parts;
    const { hazards, note } = frame;
    const floor = agenda.length;
    const firstNote = this.#noteCount;
    // The parts that assign, call a function with a body, or may end the run.
    let changes = 0;
    let isApproximate = false;
    this.#plan(root, rootWant);
    while (agenda.length > floor) {
      const want = agenda.pop() as number;
      const part = agenda.pop() as Expression;
      const use: Use = want & USE;
      frame.hazards = 0;
      frame.note = undefined;
      let result = this.#parts.combine(part, use, want > USE);
      if ("source" in result && !(want & AS_PLACE) && !(want & ARRAY_AS_PLACE && result.type.kind === "array")) {
        result = load(frame, result);
      }
      if (use !== Use.Unevaluated) {
        if (assigns(part) || part.kind === "va_arg") changes++;
        if (frame.hazards !== 0 || frame.note !== undefined) changes += this.#record(part, root);
        if ("expr" in result) {
          isApproximate ||= result.type === LONG_DOUBLE;
          if (this.#inAnnotation) result = mathematical(result);
          else if (this.#inDirective && result.type === INT) result = { ...result, type: LONG };
        }
      }
      results.push(result);
    }
    if (changes > Number(assigns(ungrouped(root)))) this.#suspect(root, firstNote);
    if (isApproximate) assumeDouble(frame, root);
    this.#noteCount = firstNote;
    frame.hazards = hazards;
    frame.note = note;
    return results.pop()!;
  }

  /** Keeps what the frame says of a part. Gives 1 if that may make the order of evaluation matter, and else 0. */
  #record(part: Expression, root: Expression): number {
    const { hazards, note } = this.#frame;
    this.#notes[this.#noteCount++] = part;
    this.#notes[this.#noteCount++] = hazards;
    this.#notes[this.#noteCount++] = note;
    this.#frame.risks(hazards);
    if (assigns(part)) return 0;
    const mayStop = (hazards & (Hazard.Quits | Hazard.Asserts)) !== 0 && part !== root;
    return Number(mayStop || (hazards & Hazard.Stores) !== 0 || (note !== undefined && note.runs.length > 0));
  }

  /** Keeps the expression for sequencing.ts, which can judge it only once all functions are known. */
  #suspect(root: Expression, firstNote: number): void {
    const frame = this.#frame;
    const variables = new Map<Expression, Variable>();
    for (const part of postorder(root, (parent) => !this.#unchosen.has(parent))) {
      const isName = (part.kind === "name" || part.kind === "call") && !this.#unchosen.has(part);
      const entity = isName ? frame.unit.scope.find(part.text, part.at) : undefined;
      if (entity?.kind === "variable" && !entity.inMemory) variables.set(part, entity);
    }
    const notes = new Map<Expression, Note>();
    for (let at = firstNote; at < this.#noteCount; at += 3) {
      const note = this.#notes[at + 2] as Note | undefined ?? { hazards: 0, reads: [], writes: [], runs: [] };
      note.hazards = this.#notes[at + 1] as number;
      notes.set(this.#notes[at] as Expression, note);
    }
    frame.linker.suspects.push({ root, frame, variables, notes });
  }
}

function mathematical(result: Value<Type>): Value<Type> {
  return result.type.kind === "integer" ? { ...settled(result), type: MATHEMATICAL } : result;
}
