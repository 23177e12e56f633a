import type { InputError } from "../../../lib/mod.ts";
import { type Attributes, refuseStartup } from "./attributes.ts";
import { compatible } from "./compatibility.ts";
import type { Expressions } from "./expressions.ts";
import { Header, isLibraryName } from "./headers.ts";
import { complete, initialiseLasting } from "./initial_values.ts";
import { contentsOf } from "./initialisers.ts";
import { valueType } from "./queries.ts";
import type { Routine, Variable } from "./scope.ts";
import type { Specified } from "./specifiers.ts";
import { bind, type Declared, isRefusal } from "./tags.ts";
import type { Tokens } from "./tokens.ts";
import type { Declaration, Declarator, Definition, Expression, External, Parameters, Typed } from "./tree.ts";
import { type FunctionType, type Qualified, VOID } from "./types.ts";
import type { Frame } from "./unit.ts";

/** Enters declarations in the scope: all but those of automatic variables. */
export class Declarations {
  readonly #frame: Frame;
  readonly #tokens: Tokens;
  readonly #expressions: Expressions;

  /** `expressions` reads the types and the initialisers. */
  constructor(frame: Frame, expressions: Expressions) {
    this.#frame = frame;
    this.#tokens = frame.tokens;
    this.#expressions = expressions;
  }

  /** Declares an item at the top of a file. What is outside the subset is refused only where its name is used. */
  declareAtTop(item: External): void {
    const { types } = this.#expressions;
    if (item.kind === "static assertion") return types.verify(item);
    const items = item.kind === "definition" ? [{ declarator: item.declarator, value: null }] : item.items;
    for (const { declarator } of items) refuseStartup(this.#tokens, [...item.specifiers, ...declarator.attributes]);
    const base = this.#attempt(
      item,
      items.map(({ declarator }) => declarator),
      () => types.specified(item.specifiers, items.length === 0),
    );
    for (const { declarator, value } of base ? items : []) {
      this.#attempt(
        item,
        [declarator],
        () => item.kind === "definition" ? this.#define(base!, item) : this.declare(base!, declarator, value),
      );
    }
  }

  /** Runs `read`. If that is refused, so is each use of what the declarators and the item's enumeration name. */
  #attempt<T>(item: Declaration | Definition, declarators: readonly Declarator[], read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const { texts } = this.#tokens;
      for (const { name, derivations } of declarators) {
        const isStatic = item.specifiers.some(({ at }) => texts[at] === "static");
        if (derivations[0]?.kind === "function") this.#frame.unit.routine(texts[name!], isStatic).refusal = error;
        const variable = this.#frame.unit.globals.get(texts[name!]) ??
          (isStatic ? undefined : this.#frame.linker.globals.get(texts[name!]));
        if (variable) variable.refusal = error;
        else if (!isStatic) this.#frame.linker.refusals.set(texts[name!], error);
        this.#refuse(name!, error);
      }
      for (const specifier of item.specifiers) {
        if (specifier.kind !== "enum") continue;
        for (const { name } of specifier.members ?? []) this.#refuse(name, error);
      }
    }
  }

  #refuse(at: number, { message }: InputError): void {
    const { scope } = this.#frame.unit;
    const text = this.#tokens.texts[at];
    if (!scope.findInBlock(text)) scope.bind(text, { kind: "refused", message }, at);
  }

  /** Declares one name. For an automatic variable it declares nothing, and gives the type. */
  declare(base: Specified, declarator: Declarator, value: Expression | null): Qualified | undefined {
    const tokens: Tokens = this.#tokens;
    const at = declarator.name!;
    const { storage } = base;
    if (base.isInferred && declarator.derivations.length > 0) tokens.invalid("`__auto_type` needs a plain name", at);
    const meaning = this.#expressions.types.declared(
      base.isInferred ? this.#inferred(base, at, value) : base,
      declarator,
    );
    const { type, volatile, readOnly, attributes: { aligned } } = meaning;
    if (value && (type.kind === "function" || storage === "typedef")) {
      tokens.invalid("only a variable has an initialiser", at);
    }
    const qualified = aligned === undefined ? meaning : { type, volatile, readOnly, alignment: aligned };
    if (storage === "typedef") this.#alias(at, qualified);
    else if (type.kind === "function") this.#routine(base, meaning, at);
    else if (type === VOID && storage !== "extern") tokens.invalid("a variable cannot be `void`", at);
    else if (this.#frame.unit.scope.atFileLevel || storage === "extern" || storage === "static") {
      this.#lasting(at, qualified, storage, meaning.attributes, value);
    } else return qualified;
  }

  #inferred(base: Specified, at: number, value: Expression | null): Specified {
    if (!value || value.kind === "list") return this.#tokens.invalid("`__auto_type` needs an expression", at);
    return { ...base, type: valueType(this.#expressions.typeOf(value)) };
  }

  /** The parameters of a definition, with the types that old-style declarations give them. */
  formals({ declarator, oldStyle }: Definition): Typed[] {
    const tokens: Tokens = this.#tokens;
    const later = new Map<string, Typed>();
    for (const { specifiers, items, first } of oldStyle) {
      for (const item of items) {
        if (item.value) tokens.invalid("a parameter has no initialiser", item.value.first);
        later.set(tokens.texts[item.declarator.name!], { first, specifiers, declarator: item.declarator });
      }
    }
    const parameters = this.#expressions.types.parametersOf(declarator.derivations[0] as Parameters).map(
      (parameter) => {
        const text =
          tokens.texts[parameter.declarator.name ?? tokens.invalid("a parameter needs a name", parameter.first)];
        const typed = later.get(text) ?? parameter;
        later.delete(text);
        return typed;
      },
    );
    for (const [text, { first }] of later) tokens.invalid(`\`${text}\` is not a parameter`, first);
    return parameters;
  }

  #define(base: Specified, definition: Definition): void {
    const { unit, linker } = this.#frame;
    const { types } = this.#expressions;
    const at = definition.declarator.name!;
    const meaning = types.declared(base, definition.declarator);
    const declared = meaning.type as FunctionType;
    const formals = this.formals(definition);
    const routine = this.#routine(base, meaning, at);
    // With optimisation, glibc's headers add inline copies of its functions, written on the compiler's built-ins.
    if (base.isInline && base.storage === "extern" && isLibraryName(routine.text)) return;
    const isPrototype = formals.length > 0 && routine.signature!.isPrototype;
    const signature = declared.isPrototype
      ? declared
      : { ...declared, parameters: types.prototype(formals), isPrototype };
    const isWeak = (base.isInline && !routine.internal) || meaning.attributes.weak;
    const earlier = linker.homes.get(routine)?.unit;
    if (earlier && isWeak && earlier !== unit) return;
    if (earlier && !routine.isWeak) {
      this.#tokens.invalid(`\`${routine.text}\` is already defined${this.#elsewhere(earlier.tokens)}`, at);
    }
    Object.assign(routine, { definition, signature, isWeak });
    linker.homes.set(routine, { unit });
    unit.views.delete(routine);
  }

  #elsewhere(tokens: Tokens): string {
    return tokens === this.#tokens ? "" : ` in ${tokens.sources[0].file}`;
  }

  #routine(base: Specified, { type, attributes }: Declared, at: number): Routine {
    const { unit, linker } = this.#frame;
    const routine = unit.routine(this.#tokens.texts[at], base.storage === "static");
    const signature = type as FunctionType;
    const tellsMore = signature.parameters.length > 0;
    if (linker.homes.get(routine)?.unit !== unit && (tellsMore || !unit.views.has(routine))) {
      unit.views.set(routine, signature);
    }
    if (!routine.definition && (tellsMore || !routine.signature)) routine.signature = signature;
    if (attributes.noreturn) routine.noreturn = true;
    if (attributes.weak && !routine.definition) routine.isWeak = true;
    this.#label(routine, attributes);
    if (base.storage === "static") routine.internal = true;
    if (this.#isInHeader(at)) routine.inLibrary = true;
    bind(this.#frame, at, routine);
    return routine;
  }

  #label(entity: Variable | Routine, { label }: Attributes): void {
    if (label !== undefined) this.#frame.unit.labelled.set(entity, label);
  }

  #isInHeader(at: number): boolean {
    return this.#tokens.sources[this.#tokens.files[at]] instanceof Header;
  }

  #alias(at: number, { type, volatile, readOnly, alignment }: Qualified): void {
    const earlier = this.#frame.unit.scope.findInBlock(this.#tokens.texts[at]);
    if (earlier?.kind === "type" && compatible(earlier.meaning.type, type)) return;
    bind(this.#frame, at, { kind: "type", meaning: { type, volatile, readOnly, alignment } });
  }

  /** The variable that a declaration is of, which an earlier one may have made. */
  #variable(at: number, meaning: Qualified, storage: string | undefined): Variable {
    const frame = this.#frame;
    const { unit, linker } = frame;
    const text = this.#tokens.texts[at];
    if (!unit.scope.atFileLevel && storage !== "extern") {
      return frame.variable(unit.scope.displayText(text), at, meaning, true, unit.addressed.locals.has(at));
    }
    const own = unit.globals.get(text);
    const external = own?.external ?? storage !== "static";
    const isAddressed = (external ? linker.units : [unit]).some(({ addressed }) => addressed.globals.has(text));
    const variable = own ?? (external ? linker.globals.get(text) : undefined) ??
      Object.assign(frame.variable(unit.scope.displayText(text), at, meaning, true, isAddressed), { external });
    const { type } = meaning;
    const known = unit.views.get(variable) ?? variable.type;
    if (
      !compatible(known, type, !own) || variable.volatile !== meaning.volatile || variable.readOnly !== meaning.readOnly
    ) {
      this.#tokens.invalid(
        `\`${text}\` is already declared with another type${own ? "" : this.#elsewhere(variable.tokens)}`,
        at,
      );
    }
    if (type.kind === "array" && type.length !== undefined) complete(frame, variable, type);
    else if (external && !own) unit.views.set(variable, type);
    unit.globals.set(text, variable);
    if (external) linker.globals.set(text, variable);
    if (external) variable.refusal ??= linker.refusals.get(text);
    return variable;
  }

  #lasting(
    at: number,
    meaning: Qualified,
    storage: string | undefined,
    attributes: Attributes,
    value: Expression | null,
  ): void {
    const frame = this.#frame;
    const tokens: Tokens = this.#tokens;
    const text = tokens.texts[at];
    if (frame.lengths.length > 0) tokens.invalid(`\`${text}\` is not automatic, so its length must be a constant`, at);
    const variable = this.#variable(at, meaning, storage);
    if (text === "errno" && this.#isInHeader(at)) frame.linker.errno = variable;
    bind(frame, at, variable);
    this.#label(variable, attributes);
    if (storage === "extern" && value === null) {
      if (attributes.weak) tokens.refuse("a weak `extern` variable, which may not exist,", at);
      return;
    }
    const { definedIn = tokens } = variable;
    if (definedIn !== tokens && !this.#isInHeader(at)) {
      if (attributes.weak) tokens.refuse("a weak variable that another file defines too", at);
      tokens.invalid(`\`${text}\` is already defined${this.#elsewhere(definedIn)}`, at);
    }
    variable.definedIn = tokens;
    const type = frame.unit.views.get(variable) ?? variable.type;
    if (value === null) {
      return void (variable.type = type.kind === "array" && type.length === undefined ? variable.type : type);
    }
    if (variable.isInitialised) tokens.invalid(`\`${text}\` is already initialised`, at);
    variable.isInitialised = true;
    const mark = frame.assumptions.length;
    const { operand, overflows } = this.#expressions.initialiser(value, type);
    initialiseLasting(frame, variable, contentsOf(frame, this.#expressions, type, operand, value), overflows);
    variable.assumptions = frame.assumptions.splice(mark);
  }
}
