import type { Integer } from "../../../lib/mod.ts";
import { call, check, integer, Use } from "./calls.ts";
import { checkInMacroExpression } from "./checks.ts";
import { characterLiteral, numberLiteral } from "./literals.ts";
import { arithmetic, choice, comparison, logical, unary } from "./operators.ts";
import { Hazard, type Routine, type Variable } from "./scope.ts";
import { typeOf } from "./specifiers.ts";
import type { Tokens } from "./tokens.ts";
import { type Expression, postorder, ungrouped } from "./tree.ts";
import { commonType, INT, LONG, MATHEMATICAL, SIZE, STRING, TEXT, type Type, VOID } from "./types.ts";
import type { Frame } from "./unit.ts";
import {
  after,
  anyValue,
  assignment,
  converted,
  Effect,
  literal,
  node,
  nothing,
  settled,
  type Value,
  value,
} from "./values.ts";

/** Names that mean something even where nothing declares them. */
const TRUTH_VALUES = new Map([["true", 1], ["false", 0], ["\\true", 1], ["\\false", 0]]);

function useOfOperand(parent: Expression, index: number, use: Use, tokens: Tokens): Use {
  if (use === Use.Unevaluated) return use;
  switch (parent.kind) {
    case "sizeof":
      return Use.Unevaluated;
    case "group":
      return use;
    case "comma":
      return index === 0 ? Use.Discarded : use;
    case "conditional":
      return index === 0 ? Use.Value : use;
    case "cast":
      return tokens.texts[parent.type!.first] === "void" ? Use.Discarded : Use.Value;
    default:
      return Use.Value;
  }
}

/** Whether a cast is `(void *)0`. */
function isNullPointer({ texts }: Tokens, { type, operands: [operand] }: Expression): boolean {
  const { derivations } = type!.declarator;
  return texts[type!.first] === "void" && derivations[0]?.kind === "pointer" && operand.text === "0";
}

/** Translates the expressions of one function, from the leaves up, on a stack of its own. */
export class Expressions {
  readonly #frame: Frame;
  readonly #tokens: Tokens;
  /** Empty between expressions: the parts still to visit, those to translate, and their results. */
  readonly #pending: (Expression | Use)[] = [];
  readonly #agenda: (Expression | Use)[] = [];
  readonly #results: Value<Type>[] = [];
  /** The parts of the current expression that assign, call a function with a body, or may end the run. */
  #changes = 0;
  /** Up to `#hazardCount`: the parts of the current expression that have hazards, each followed by those. */
  readonly #hazards: (Expression | number)[] = [];
  #hazardCount = 0;
  #inAnnotation = false;
  #inDirective = false;

  /** For the function of `frame`. */
  constructor(frame: Frame) {
    this.#frame = frame;
    this.#tokens = frame.tokens;
  }

  /** A full expression whose value is needed. */
  value(root: Expression): Value {
    return integer(this.#tokens, this.#translate(root, Use.Value), root);
  }

  /** A full expression that is evaluated for its effects. */
  effects(root: Expression): Value<Type> {
    return this.#notString(this.#translate(root, Use.Discarded), root);
  }

  /** An ACSL assertion, whose integers are mathematical. */
  annotation(root: Expression): Value<Type> {
    this.#inAnnotation = true;
    const result = this.effects(root);
    this.#inAnnotation = false;
    return result;
  }

  /** An expression that C needs to be constant. `role` names it in the message. */
  constant(root: Expression, role: string): Value & { readonly constant: Integer } {
    const { initial: { type, constant }, overflows } = this.initialiser(root, role);
    if (overflows) {
      this.#tokens.assume("signed-overflow", "that this constant wraps, as in gcc", root.first, root.last);
    }
    return { ...literal(type, constant!), constant: constant! };
  }

  /** The same with its translation, which tells what an overflow in it gives. */
  initialiser(
    root: Expression,
    role = "the initialiser of a global or static variable",
  ): { initial: Value; overflows: boolean } {
    const before = this.#frame.constantOverflows;
    const initial = this.value(root);
    if (initial.constant === undefined) {
      this.#tokens.invalid(`${role} must be an integer constant`, root.first, root.last);
    }
    return { initial, overflows: this.#frame.constantOverflows > before };
  }

  /** Whether the condition of an `#if` holds. In it every integer is as wide as `long`. */
  directive(root: Expression): boolean {
    this.#inDirective = true;
    return this.constant(root, "the condition of `#if`").constant !== 0;
  }

  #translate(root: Expression, rootUse: Use): Value<Type> {
    const pending = this.#pending;
    const agenda = this.#agenda;
    const results = this.#results;
    for (pending.push(root, rootUse); pending.length > 0;) {
      const use = pending.pop() as Use;
      let part = pending.pop() as Expression;
      if (use === Use.Discarded && (part.kind === "conditional" || part.kind === "logical")) {
        part = checkInMacroExpression(this.#frame.unit, part) ?? part;
      }
      agenda.push(part, use);
      const { operands } = part;
      for (let index = 0; index < operands.length; index++) {
        pending.push(operands[index], useOfOperand(part, index, use, this.#tokens));
      }
    }
    const frame = this.#frame;
    this.#changes = this.#hazardCount = 0;
    while (agenda.length > 0) {
      const use = agenda.pop() as Use;
      const part = agenda.pop() as Expression;
      frame.hazards = 0;
      const result = this.#combine(part, use);
      if (frame.hazards !== 0 && use !== Use.Unevaluated) {
        this.#hazards[this.#hazardCount++] = part;
        this.#hazards[this.#hazardCount++] = frame.hazards;
        if (frame.routine) frame.routine.hazards |= frame.hazards;
        if (frame.hazards & (Hazard.Quits | Hazard.Asserts) && part !== root) this.#changes++;
      }
      if (this.#inAnnotation && use !== Use.Unevaluated) results.push(mathematical(result));
      else results.push(this.#inDirective && result.type === INT ? { ...result, type: LONG } : result);
    }
    const { kind } = ungrouped(root);
    if (this.#changes > Number(kind === "assignment" || kind === "prefix" || kind === "postfix")) this.#suspect(root);
    return results.pop()!;
  }

  /** Keeps the expression for sequencing.ts, which can judge it only once all functions are known. */
  #suspect(root: Expression): void {
    const { unit } = this.#frame;
    const meanings = new Map<Expression, Variable | Routine>();
    for (const part of postorder(root)) {
      const entity = part.kind === "call"
        ? unit.routines.get(part.text)
        : part.kind === "name"
        ? unit.scope.find(part.text, part.at)
        : undefined;
      if (entity?.kind === "variable" || entity?.kind === "function") meanings.set(part, entity);
    }
    const hazards = new Map<Expression, number>();
    for (let at = 0; at < this.#hazardCount; at += 2) {
      hazards.set(this.#hazards[at] as Expression, this.#hazards[at + 1] as number);
    }
    unit.suspects.push({ root, within: this.#frame.routine, meanings, hazards });
  }

  /** Takes the result of the operand `index`. Operands are taken from the last to the first. */
  #operand(parent: Expression, index: number): Value {
    return integer(this.#tokens, this.#results.pop()!, parent.operands[index]);
  }

  #notString(operand: Value<Type>, source: Expression): Value<Type> {
    return operand.type.kind === "string" ? integer(this.#tokens, operand, source) : operand;
  }

  #anyOperand(parent: Expression, index: number): Value<Type> {
    return this.#notString(this.#results.pop()!, parent.operands[index]);
  }

  #combine(part: Expression, use: Use): Value<Type> {
    const frame = this.#frame;
    switch (part.kind) {
      case "name":
        return this.#name(part);
      case "number":
        return numberLiteral(this.#tokens, part.at);
      case "character":
        return characterLiteral(this.#tokens, part.at);
      case "string":
        return value(STRING, node("Const", 0), Effect.None);
      case "group":
        return this.#results.pop()!;
      case "unary":
        return unary(frame, this.#operand(part, 0), part);
      case "binary": {
        const right = this.#operand(part, 1);
        return arithmetic(frame, part.text, this.#operand(part, 0), right, part);
      }
      case "comparison":
      case "logical": {
        const right = this.#operand(part, 1);
        return (part.kind === "logical" ? logical : comparison)(frame, part.text, this.#operand(part, 0), right);
      }
      case "assignment":
      case "prefix":
      case "postfix":
        return this.#update(part, use);
      case "call":
        return this.#call(part, use);
      case "conditional":
        return this.#conditional(part);
      case "comma": {
        const last = this.#anyOperand(part, 1);
        return after(this.#anyOperand(part, 0), last);
      }
      case "cast": {
        if (isNullPointer(this.#tokens, part)) return { ...this.#operand(part, 0), type: TEXT, constant: undefined };
        const type = this.#writtenType(part);
        if (type.kind === "integer") return converted(this.#operand(part, 0), type);
        const { expr, effect, temporaries } = this.#anyOperand(part, 0);
        return value(VOID, expr, effect, temporaries);
      }
      case "sizeof": {
        const type = part.type ? this.#writtenType(part) : this.#operand(part, 0).type;
        if (type.kind !== "integer") this.#tokens.invalid("`void` has no size", part.first, part.last);
        return literal(SIZE, type.size);
      }
      case "assert":
      case "check":
      case "assume":
        return check(frame, part.kind, this.#operand(part, 0), part);
      case "foreign":
        return this.#tokens.refuse(part.text, part.at, part.last);
    }
  }

  #writtenType({ type: written, at }: Expression): Type {
    const { type } = typeOf(this.#frame.unit, written!);
    if (type.kind === "foreign") this.#tokens.refuse(type.name, at, written!.first);
    return type;
  }

  #name({ text, at }: Expression): Value<Type> {
    const tokens: Tokens = this.#tokens;
    const { unit, routine } = this.#frame;
    const entity = unit.scope.find(text, at);
    if (entity?.kind === "variable") {
      const { name, type, lasting } = entity;
      entity.mentioned = true;
      if (lasting) routine?.touched.add(entity);
      if (entity.volatile) return value(type, anyValue(tokens, name.text, type, at), Effect.Observable);
      return value(type, node("Var", name), Effect.None, 0, entity.readOnly ? entity.initial : undefined);
    }
    if (entity?.kind === "string") return value(TEXT, node("Const", 0), Effect.None);
    if (entity?.kind === "constant") return literal(INT, entity.value);
    if (entity?.kind === "function") tokens.refuse(`a function pointer (\`${text}\` is not called)`, at);
    if (entity?.kind === "foreign") tokens.refuse(`${entity.construct} (\`${text}\`)`, at);
    if (entity) tokens.invalid(`\`${text}\` is a type, not a value`, at);
    return literal(INT, TRUTH_VALUES.get(text) ?? tokens.invalid(`\`${text}\` is not declared`, at));
  }

  #target(part: Expression): Variable {
    const tokens: Tokens = this.#tokens;
    const { kind, text, at, first, last } = ungrouped(part.operands[0]);
    if (this.#inAnnotation) tokens.invalid("an annotation cannot assign", part.at);
    const entity = kind === "name" ? this.#frame.unit.scope.find(text, at) : undefined;
    if (entity?.kind !== "variable") tokens.invalid(`\`${part.text}\` needs a variable to change`, first, last);
    if (entity.readOnly) tokens.invalid(`\`${text}\` is const`, at);
    if (entity.lasting) this.#frame.routine?.written.add(entity);
    this.#changes++;
    return entity;
  }

  /** An assignment, `++` or `--`. */
  #update(part: Expression, use: Use): Value {
    const frame = this.#frame;
    const right = part.kind === "assignment" ? this.#operand(part, 1) : literal(INT, 1);
    let current = this.#operand(part, 0);
    const { name, type, volatile } = this.#target(part);
    const operator = part.text.slice(0, -1);
    const givesOld = part.kind === "postfix" && use !== Use.Discarded;
    // A signed step can be undone; one that is converted cannot, and needs the old value kept.
    const kept = givesOld && type.range === type.limits ? frame.temporary(0) : undefined;
    const keeping = kept && node("Assign", kept, current.expr);
    if (kept) current = value(type, node("Var", volatile ? kept : name), Effect.None);
    const updated = operator === "" ? right : arithmetic(frame, operator, current, right, part);
    let expr = assignment(name, type, updated);
    if (kept) return value(type, node("Comma", keeping, node("Comma", expr, node("Var", kept))), Effect.Changes, 1);
    if (givesOld) expr = node("Undo", type.limits, node("Arith", operator === "+" ? "-" : "+", expr, node("Const", 1)));
    else if (expr.tag !== "Assign" && use !== Use.Discarded) expr = node("Comma", expr, node("Var", name));
    return value(type, expr, Effect.Changes, updated.temporaries);
  }

  #call(part: Expression, use: Use): Value<Type> {
    const { unit } = this.#frame;
    const { text, at, operands } = part;
    if (this.#inAnnotation) this.#tokens.refuse("a call in an annotation", part.first, part.last);
    const entity = unit.scope.find(text, at);
    if (entity && entity.kind !== "function") this.#tokens.invalid(`\`${text}\` is not a function`, at);
    const routine = unit.routine(text);
    if (routine.callable) this.#changes++;
    return call(this.#frame, part, routine, this.#results.splice(this.#results.length - operands.length), use);
  }

  #conditional(part: Expression): Value<Type> {
    const no = this.#results.pop()!;
    const yes = this.#results.pop()!;
    const test = this.#operand(part, 0);
    if (yes.type.kind === "integer" && no.type.kind === "integer") {
      const type = commonType(yes.type, no.type);
      return choice(test, converted(yes as Value, type), converted(no as Value, type));
    }
    if (yes.type.kind === "string" && no.type.kind === "string") return after(test, { ...nothing(), type: STRING });
    const branch = (operand: Value<Type>, index: number): Value<Type> => ({
      ...this.#notString(operand, part.operands[index]),
      type: VOID,
    });
    return choice(test, branch(yes, 1), branch(no, 2));
  }
}

function mathematical(result: Value<Type>): Value<Type> {
  return result.type.kind === "integer" ? { ...settled(result), type: MATHEMATICAL } : result;
}
