import { check, translateCall } from "./calls.ts";
import { callThrough } from "./indirect_calls.ts";
import { complete, initialiseAutomatic, initialiseLasting } from "./initial_values.ts";
import { contentsOf, type Operand } from "./initialisers.ts";
import { standardStream } from "./library_streams.ts";
import { characterLiteral, numberLiteral, stringLiteral } from "./literals.ts";
import { binary, compare, conditional, convert, prefixed, scalar } from "./operations.ts";
import { logical } from "./operators.ts";
import { requireCount } from "./passing.ts";
import {
  addressOf,
  dereference,
  element,
  load,
  member,
  type Place,
  placeAt,
  placeOf,
  placeOfRoutine,
  placeOfString,
} from "./places.ts";
import { alignment, areCompatible, offset, size } from "./queries.ts";
import type { Variable } from "./scope.ts";
import type { Evaluator, TypeReader } from "./specifiers.ts";
import { again, holding } from "./temporaries.ts";
import type { Tokens } from "./tokens.ts";
import type { Expression } from "./tree.ts";
import { INT, pointerTo, type ScalarType, type Type } from "./types.ts";
import type { Frame } from "./unit.ts";
import { update } from "./updates.ts";
import { after, Effect, literal, node, Use, type Value, value } from "./values.ts";
import { LIST_FUNCTIONS, nextArgument, onList } from "./variadic.ts";

/** What an expression needs of the statements around it. */
export interface Surroundings {
  /** Makes an automatic object that lasts as long as the innermost block. */
  keep(variable: Variable): void;
  /** Translates a statement expression. */
  statements(part: Expression, use: Use): Value<Type>;
}

/** Names that mean something even where nothing declares them. */
const TRUTH_VALUES = new Map([["true", 1], ["false", 0], ["\\true", 1], ["\\false", 0]]);

/** Translates one part of an expression at a time, from the translations of its operands. */
export class Parts {
  /** The translated operands. Those of a part are the last here, and are taken from the last to the first. */
  readonly results: Operand[] = [];
  readonly #frame: Frame;
  readonly #tokens: Tokens;
  readonly #types: TypeReader;
  readonly #evaluator: Evaluator;
  readonly #expected: (call: Expression) => Type | undefined;
  readonly #surroundings: Surroundings | undefined;

  /** `expected` gives the type that the result of a call is converted to. */
  constructor(
    frame: Frame,
    types: TypeReader,
    evaluator: Evaluator,
    expected: (call: Expression) => Type | undefined,
    surroundings?: Surroundings,
  ) {
    this.#frame = frame;
    this.#tokens = frame.tokens;
    this.#types = types;
    this.#evaluator = evaluator;
    this.#expected = expected;
    this.#surroundings = surroundings;
  }

  #value(): Value<Type> {
    return this.results.pop() as Value<Type>;
  }

  #either(): Place | Value<Type> {
    return this.results.pop() as Place | Value<Type>;
  }

  #all(count: number): Value<Type>[] {
    return this.results.splice(this.results.length - count) as Value<Type>[];
  }

  #scalar(parent: Expression, index: number): Value<ScalarType> {
    return scalar(this.#tokens, this.#value(), parent.operands[index]);
  }

  #place({ text, operands: [{ first, last }] }: Expression, purpose: string): Place {
    const operand = this.#either();
    return "source" in operand ? operand : this.#tokens.invalid(`\`${text}\` needs a variable ${purpose}`, first, last);
  }

  /** An lvalue gives a place, though a variable may give its value at once unless `wantsPlace`. */
  combine(part: Expression, use: Use, wantsPlace: boolean): Operand {
    const frame = this.#frame;
    const tokens: Tokens = this.#tokens;
    switch (part.kind) {
      case "name":
        return this.#name(part, wantsPlace);
      case "number":
        return numberLiteral(tokens, frame.model, part.at);
      case "character":
        return characterLiteral(tokens, frame.model, part.at);
      case "string":
        return placeOfString(
          frame,
          stringLiteral(tokens, frame.model, part.first, part.last, frame.routine?.text),
          part,
        );
      case "group":
        return this.results.pop()!;
      case "unary":
        return prefixed(frame, this.#value(), part);
      case "binary": {
        const right = this.#value();
        return binary(frame, part.text, this.#value(), right, part);
      }
      case "comparison": {
        const right = this.#value();
        return compare(frame, this.#value(), right, part);
      }
      case "logical": {
        const right = this.#scalar(part, 1);
        return logical(frame, part.text, this.#scalar(part, 0), right);
      }
      case "assignment":
      case "prefix":
      case "postfix": {
        const right = part.kind === "assignment" ? this.#value() : literal(INT, 1);
        return update(frame, this.#place(part, "to change"), right, part, use);
      }
      case "call":
        return this.#call(part, use);
      case "conditional":
        return this.#conditional(part);
      case "comma": {
        const last = this.#value();
        return after(this.#value(), last);
      }
      case "assert":
      case "check":
      case "assume":
        return check(frame, part.kind, this.#scalar(part, 0), part);
      default:
        return this.#rarer(part, use);
    }
  }

  /** The parts that deal with types and with the memory. */
  #rarer(part: Expression, use: Use): Operand {
    const frame = this.#frame;
    const types = this.#types;
    switch (part.kind) {
      case "cast": {
        const { meaning, lengths } = types.written(part);
        return after(lengths, this.#cast(this.#value(), meaning.type, part));
      }
      case "sizeof":
        return size(frame, types, part, part.type ? undefined : this.#either());
      case "alignof":
        return alignment(frame, types, part, part.type ? undefined : this.#either());
      case "offsetof":
        return offset(frame, types, this.#evaluator, part);
      case "compatible":
        return areCompatible(types, part);
      case "va_arg":
        return nextArgument(frame, this.#either(), types.written(part).meaning.type, part);
      case "index":
        return this.#index(part);
      case "member": {
        const whole = this.#either();
        return member(
          frame,
          "source" in whole ? whole : placeAt({ ...whole, type: pointerTo(whole.type) }, part),
          part,
        );
      }
      case "dereference":
        return dereference(frame, this.#value(), part);
      case "address":
        return addressOf(frame, this.#place(part, "or a part of one"));
      case "list":
        return { items: this.#all(part.operands.length) };
      case "compound":
        return this.#compound(part, use);
      case "statements":
        return this.#surroundings?.statements(part, use) ??
          this.#tokens.invalid("a statement expression must be inside a function", part.first);
      case "indirect": {
        const actuals = this.#all(part.operands.length - 1);
        const callee = this.#value();
        const site = { ...part, text: "(*)", operands: part.operands.slice(1) };
        return callThrough({ frame, site, actuals, use, expected: this.#expected(part) }, callee);
      }
      default:
        return this.#tokens.refuse(part.text, part.at, part.last);
    }
  }

  #name(part: Expression, wantsPlace: boolean): Operand {
    const { text, at } = part;
    const tokens: Tokens = this.#tokens;
    const frame = this.#frame;
    const entity = frame.unit.scope.find(text, at);
    if (entity?.kind === "variable") {
      const { type, name } = entity;
      const stream = standardStream(frame, entity, part);
      if (stream) return stream;
      entity.mentioned = true;
      if (entity.refusal) tokens.fail("unsupported", entity.refusal.message, at);
      if (wantsPlace || type.kind !== "integer" || entity.inMemory || entity.volatile) {
        return placeOf(frame, entity, part);
      }
      frame.reads(entity);
      return value(type, node("Var", name), Effect.None, 0, entity.readOnly ? entity.initial : undefined);
    }
    if (entity?.kind === "constant") return literal(entity.type, entity.value);
    if (entity?.kind === "function") return placeOfRoutine(frame, entity, part);
    if (entity?.kind === "refused") tokens.fail("unsupported", entity.message, at);
    if (entity) tokens.invalid(`\`${text}\` is a type, not a value`, at);
    return literal(INT, TRUTH_VALUES.get(text) ?? tokens.invalid(`\`${text}\` is not declared`, at));
  }

  #cast(operand: Value<Type>, type: Type, part: Expression): Value<Type> {
    if (type.kind === "record" && type.isUnion && operand.type !== type) {
      this.#tokens.refuse("a cast to a union", part.first, part.last);
    }
    return convert(
      this.#frame,
      operand,
      type,
      type.kind === "integer" && operand.type.kind === "float" ? part : part.operands[0],
    );
  }

  #index(part: Expression): Place {
    const frame = this.#frame;
    const [right, left] = [this.#either(), this.#either()];
    if ("source" in left && !("source" in right)) return element(frame, left, right, part);
    if ("source" in right && !("source" in left)) return element(frame, right, left, part);
    const [a, b] = [left, right].map((operand) => "source" in operand ? load(frame, operand) : operand);
    if (a.type.kind !== "pointer" && b.type.kind !== "pointer") {
      this.#tokens.invalid("only an array or a pointer has elements", part.first, part.last);
    }
    return dereference(frame, binary(frame, "+", a, b, part), part);
  }

  #compound(part: Expression, use: Use): Place {
    const frame = this.#frame;
    const list = this.results.pop()!;
    const { meaning, lengths } = this.#types.written(part);
    const contents = contentsOf(frame, this.#evaluator, meaning.type, list, part.operands[0]);
    const variable = frame.variable("(literal)", part.at, meaning, this.#surroundings === undefined, true);
    if (variable.lasting) {
      variable.definedIn = this.#tokens;
      initialiseLasting(frame, variable, contents, frame.constantOverflows > 0);
      return placeOf(frame, variable, part);
    }
    complete(frame, variable, contents.type);
    if (use !== Use.Unevaluated) this.#surroundings!.keep(variable);
    const place = placeOf(frame, variable, part);
    return {
      ...place,
      address: after(after(lengths, initialiseAutomatic(frame, variable, contents, part)), place.address!),
    };
  }

  #call(site: Expression, use: Use): Value<Type> {
    const frame = this.#frame;
    const { text, at } = site;
    const actuals = this.#all(site.operands.length);
    if (LIST_FUNCTIONS.has(text)) {
      requireCount({ frame, site }, LIST_FUNCTIONS.get(text)!);
      return onList(frame, site, actuals);
    }
    const entity = frame.unit.scope.find(text, at);
    const expected = this.#expected(site);
    if (entity?.kind === "refused") this.#tokens.fail("unsupported", entity.message, at);
    if (entity?.kind === "variable" && entity.type.kind === "pointer") {
      const callee = load(frame, this.#name({ ...site, first: at, last: at }, true) as Place);
      return callThrough({ frame, site, actuals, use, expected }, callee);
    }
    if (entity && entity.kind !== "function") this.#tokens.invalid(`\`${text}\` is not a function`, at);
    return translateCall({ frame, site, routine: frame.unit.routine(text), actuals, use, expected });
  }

  #conditional(part: Expression): Value<Type> {
    const frame = this.#frame;
    const no = this.#value();
    if (part.text === "?") {
      const yes = this.#value();
      return conditional(frame, this.#scalar(part, 0), yes, no, part);
    }
    const test = this.#scalar(part, 0);
    const { setup, held: [kept] } = holding(frame, [test]);
    return after(setup, conditional(frame, kept, again(kept), no, part));
  }
}
