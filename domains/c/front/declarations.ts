import { exact, type Integer } from "../../../lib/mod.ts";
import type { Expressions } from "./expressions.ts";
import { Header } from "./headers.ts";
import type { Entity, Qualified, Routine, Variable } from "./scope.ts";
import { declared, derived, readAttributes, type Specified, specified, typeOf } from "./specifiers.ts";
import type { Tokens } from "./tokens.ts";
import type { Declaration, Declarator, Enumeration, Expression, Specifier, StaticAssertion, Typed } from "./tree.ts";
import { holds, INT, type IntegerType, UNSIGNED, VOID } from "./types.ts";
import type { Unit } from "./unit.ts";
import { converted } from "./values.ts";

/** The parameters of a function's declarator. `(void)` has none. */
export function parametersOf(unit: Unit, { derivations: [derivation] }: Declarator): readonly Typed[] {
  const parameters = derivation.kind === "function" ? derivation.parameters : [];
  return parameters.length === 1 && typeOf(unit, parameters[0]).type === VOID ? [] : parameters;
}

/** Enters declarations in the scope. */
export class Declarations {
  readonly #unit: Unit;
  readonly #tokens: Tokens;
  readonly #expressions: Expressions;

  /** `expressions` evaluates the constants. */
  constructor(unit: Unit, expressions: Expressions) {
    this.#unit = unit;
    this.#tokens = unit.tokens;
    this.#expressions = expressions;
  }

  /** Declares each name in turn. `onAutomatic` is called for each variable that lives only as long as its block. */
  declare(declaration: Declaration, onAutomatic?: (variable: Variable, value: Expression | null) => void): void {
    const tokens: Tokens = this.#tokens;
    const base = this.specify(declaration.specifiers);
    if (declaration.items.length === 0 && base.type.kind === "foreign") {
      tokens.refuse(base.type.name, declaration.first);
    }
    for (const { declarator, value } of declaration.items) {
      const at = declarator.name!;
      const isFunction = declarator.derivations[0]?.kind === "function";
      if (value && (isFunction || base.storage === "typedef")) tokens.invalid("only a variable has an initialiser", at);
      if (base.storage === "typedef") this.#alias(at, declared(tokens, base, declarator));
      else if (isFunction) this.routine(base, declarator);
      else if (this.#unit.scope.atFileLevel || base.storage === "extern" || base.storage === "static") {
        this.#lasting(at, declared(tokens, base, declarator), base.storage, value);
      } else onAutomatic!(this.automatic(at, declared(tokens, base, declarator)), value);
    }
  }

  /** Reads specifiers, and defines the enumeration among them. */
  specify(specifiers: readonly Specifier[]): Specified {
    for (const specifier of specifiers) if (specifier.kind === "enum") this.#enumerate(specifier);
    return specified(this.#unit, specifiers);
  }

  /** Declares a local variable or a parameter. */
  automatic(at: number, meaning: Qualified): Variable {
    const variable = this.#unit.variable(at, this.#integer(at, meaning), false);
    this.#bind(at, variable);
    return variable;
  }

  /** Declares a function. Its types may be anything, so long as it is not called. */
  routine(base: Specified, declarator: Declarator): Routine {
    const unit = this.#unit;
    const at = declarator.name!;
    const routine = unit.routine(this.#tokens.texts[at]);
    const result = derived(base.type, declarator.derivations[1]);
    const parameters = parametersOf(unit, declarator).map((parameter) => typeOf(unit, parameter).type);
    if (!routine.definition && (parameters.length > 0 || !routine.signature)) {
      routine.signature = { result, parameters };
    }
    if (readAttributes(this.#tokens, declarator.attributes) || base.noreturn) routine.noreturn = true;
    if (base.storage === "static") routine.internal = true;
    if (this.#isInHeader(at)) routine.inLibrary = true;
    this.#bind(at, routine);
    return routine;
  }

  /** Checks a `_Static_assert`. */
  verify({ value, first, last }: StaticAssertion): void {
    const { constant } = this.#expressions.constant(value, "the condition of `static_assert`");
    if (constant === 0) this.#tokens.invalid("this static assertion is false", first, last);
  }

  #isInHeader(at: number): boolean {
    return this.#tokens.sources[this.#tokens.files[at]] instanceof Header;
  }

  #bind(at: number, entity: Entity, text: string = this.#tokens.texts[at]): void {
    const earlier = this.#unit.scope.findInBlock(text);
    if (earlier === undefined) this.#unit.scope.bind(text, entity, at);
    else if (earlier !== entity) this.#tokens.invalid(`\`${text}\` is already declared`, at);
  }

  #integer(at: number, meaning: Qualified): Qualified<IntegerType> {
    const { kind, name } = meaning.type;
    if (kind === "void") this.#tokens.invalid("a variable cannot be `void`", at);
    if (kind !== "integer") this.#tokens.refuse(`${name} (\`${this.#tokens.texts[at]}\`)`, at);
    return meaning as Qualified<IntegerType>;
  }

  #alias(at: number, meaning: Qualified): void {
    // A header's other types are refused only where they are used.
    if (meaning.type !== VOID && !this.#isInHeader(at)) this.#integer(at, meaning);
    const earlier = this.#unit.scope.findInBlock(this.#tokens.texts[at]);
    if (earlier?.kind !== "type" || earlier.meaning.type.name !== meaning.type.name) {
      this.#bind(at, { kind: "type", meaning });
    }
  }

  #lasting(at: number, qualified: Qualified, storage: string | undefined, value: Expression | null): void {
    const unit = this.#unit;
    const text = this.#tokens.texts[at];
    const meaning = this.#integer(at, qualified);
    const isGlobal = unit.scope.atFileLevel || storage === "extern";
    const variable = (isGlobal ? unit.globals.get(text) : undefined) ?? unit.variable(at, meaning, true);
    if (variable.type !== meaning.type || variable.volatile !== meaning.volatile) {
      this.#tokens.invalid(`\`${text}\` is already declared with another type`, at);
    }
    if (isGlobal) unit.globals.set(text, variable);
    variable.external ??= isGlobal && storage !== "static";
    if (text === "errno" && this.#isInHeader(at)) unit.errno = variable;
    this.#bind(at, variable);
    variable.defined ||= storage !== "extern" || value !== null;
    if (value === null) return;
    if (variable.initial !== undefined) this.#tokens.invalid(`\`${text}\` is already initialised`, at);
    const { initial, overflows } = this.#expressions.initialiser(value);
    const { constant, expr } = converted(initial, variable.type);
    variable.initial = constant;
    if (overflows) variable.overflowing = expr;
  }

  /** As in gcc, the members are `int`, and the type is unsigned unless one of them is negative. */
  #enumerate(enumeration: Enumeration): void {
    const { tag, members } = enumeration;
    if (!members) return;
    let type = UNSIGNED;
    let value: Integer = -1;
    for (const member of members) {
      value = member.value ? this.#expressions.constant(member.value, "an enumerator").constant : exact.add(value, 1);
      if (!holds(INT, value)) this.#tokens.refuse("an enumerator that does not fit in `int`", member.name);
      if (value < 0) type = INT;
      this.#bind(member.name, { kind: "constant", value });
    }
    this.#unit.enumerations.set(enumeration, type);
    const meaning = { type, volatile: false, readOnly: false };
    if (tag !== null) this.#bind(tag, { kind: "type", meaning }, `enum ${this.#tokens.texts[tag]}`);
  }
}
