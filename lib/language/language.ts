import { Binding, type Fit } from "../instantiation/binding.ts";
import type { Overflow, Settings } from "../instantiation/instantiation.ts";
import { InputError } from "../model/input_error.ts";
import { load } from "../model/load.ts";
import { Program } from "../model/program.ts";
import type { ReadBeside, Source } from "../model/source.ts";
import type { ParseOptions } from "../model/syntax.ts";
import { readTerm } from "../model/term_parser.ts";
import { UNIT, Variant } from "../model/value.ts";
import { checkSemantics } from "../skel/check.ts";
import type { Semantics } from "../skel/core.ts";
import type { BaseType } from "../values/base_type.ts";
import type { Routine } from "../staging/code.ts";
import { firstConstant, showSort, type Sort } from "../model/sort.ts";
import { restore } from "../staging/snapshot.ts";
import { type Stage, stage } from "../staging/stage.ts";
import { DEFAULT_DOMAIN } from "../values/settings.ts";
import type { LanguageDefinition } from "./definition.ts";
import { checkTaken, parseOptionsIn } from "./parse_options.ts";

/** The settings under which programs are loaded and run. */
const PLAIN: Settings = {
  domain: DEFAULT_DOMAIN,
  context: 0,
  cases: 0,
  overflow: "assume",
  lookahead: false,
  note() {},
  work() {},
};

/** A program's text, or the text with its file name. */
export type Text = string | Source;

/** How a language differs from its definition. */
interface Variation {
  readonly fit: Fit;
  /** A closed skeleton that is evaluated in place of a program. */
  readonly skeleton?: Source;
}

/** A language. Its semantics is checked and compiled when it is first used. */
export class Language {
  /** What it was made from. */
  readonly definition: LanguageDefinition;
  /** @internal The URL of this module. Only the copy of the library that made a language can run it. */
  readonly home: string = import.meta.url;
  #variation: Variation = { fit: "exact" };
  #semantics?: Semantics;
  #stage?: Stage;
  #binding?: Binding;
  #constructors?: ReadonlySet<string>;

  /** Checks nothing yet; see `check`. */
  constructor(definition: LanguageDefinition) {
    this.definition = definition;
  }

  /** The language of one closed skeleton, over a semantics that leaves nothing unspecified that it needs. */
  static ofSkeleton(semantics: Source, skeleton: Text, modules?: ReadBeside): Language {
    return new Language({ name: "skel", semantics, modules, entry: "" }).withSkeleton(skeleton);
  }

  /** Its name. */
  get name(): string {
    return this.definition.name;
  }

  /** @internal Its type-checked semantics. */
  get semantics(): Semantics {
    return this.#semantics ??= checkSemantics(this.definition.semantics, this.definition.modules);
  }

  /** The same parser and primitives, under an edited semantics. */
  withSemantics(semantics: Source, modules?: ReadBeside): Language {
    const edited = new Language({ ...this.definition, semantics, modules });
    edited.#variation = { ...this.#variation, fit: this.#variation.skeleton ? "as needed" : "covering" };
    return edited;
  }

  /** The same language, with a reader for the modules that its semantics requires. */
  withModules(modules: ReadBeside): Language {
    const served = new Language({ ...this.definition, modules });
    served.#variation = this.#variation;
    return served;
  }

  /** The language whose one program is a closed skeleton over this semantics. Any text loads as that program. */
  withSkeleton(skeleton: Text): Language {
    const evaluator = new Language(this.definition);
    evaluator.#variation = {
      fit: "as needed",
      skeleton: typeof skeleton === "string" ? { file: "--eval", text: skeleton } : skeleton,
    };
    evaluator.#semantics = this.#semantics;
    return evaluator;
  }

  /** Checks the semantics, and the instantiation against it. One `InputError` lists every item that does not fit. */
  check(): this {
    this.startingValues(() => UNIT, () => UNIT);
    return this;
  }

  /** Parses a program, and checks that it is a term of the semantics. `read` serves the files that it includes. */
  load(text: Text, read: ReadBeside = () => undefined, given?: ParseOptions): Program {
    const options = parseOptionsIn(given);
    checkTaken(this.definition, options);
    const source = typeof text === "string" ? { file: "program", text } : text;
    const { programSort, binding, constructors } = this;
    if (programSort === undefined) return Program.empty(source);
    const parsed = this.definition.parse?.(source, { read, constructors, options }) ?? readTerm(source);
    return load(source, parsed, programSort, (sort, raw, loading) => {
      const type = binding.typeOf(sort);
      return type.load === undefined ? raw : type.load(raw, loading);
    });
  }

  /** @internal */
  get stage(): Stage {
    const { skeleton } = this.#variation;
    const entry = skeleton ?? { file: `the entry of ${this.name}`, text: this.definition.entry };
    if (this.#stage !== undefined) return this.#stage;
    const { snapshot, semantics: source } = this.definition;
    return this.#stage = (snapshot && !skeleton ? restore(snapshot, source, entry) : undefined) ??
      stage(this.semantics, this.semantics.skeleton(entry), skeleton === undefined);
  }

  /** @internal The sort of programs; absent if a skeleton is evaluated alone. */
  get programSort(): Sort | undefined {
    const sort = this.stage.entry.parameters.find((each) => each.sort.kind === "variant")?.sort;
    if (sort !== undefined || this.#variation.skeleton !== undefined) return sort;
    throw new InputError("instantiation error", `the entry \`${this.definition.entry}\` takes no program`);
  }

  /** @internal The constructors that programs are made of. */
  get constructors(): ReadonlySet<string> {
    return this.#constructors ??= new Set(
      [...this.stage.programSorts].flatMap(({ cases }) => cases.map(({ name }) => name)),
    );
  }

  /** @internal The instantiation under which programs are loaded and run. */
  get binding(): Binding {
    return this.#binding ??= this.bind(PLAIN);
  }

  /** @internal The same, for runs that treat overflow in another way. */
  bindingFor(overflow: Overflow): Binding {
    return overflow === PLAIN.overflow ? this.binding : this.bind({ ...PLAIN, overflow });
  }

  /** @internal */
  bind(settings: Settings): Binding {
    const cause = this.#variation.skeleton ? undefined : this.definition.refuses?.(settings, this.constructors);
    if (cause !== undefined) throw new InputError("unsupported", `${this.definition.semantics.file} ${cause}`);
    return new Binding(this.stage, this.definition, settings, this.#variation.fit);
  }

  /** @internal The routines whose arguments and results are the values at a point. */
  get observed(): Set<Routine> {
    const { observe } = this.definition;
    const { programSort, binding } = this;
    return new Set(this.stage.routines.filter(({ role, name, parameters }) => {
      const point = parameters.find(({ sort }) => binding.programSorts.has(sort));
      return role === "named" && point !== undefined && (observe ? observe.includes(name) : point.sort === programSort);
    }));
  }

  /** @internal The arguments of the entry routine. */
  startingValues(
    program: () => unknown,
    initial: (sort: Sort, type: BaseType) => unknown,
    binding: Binding = this.binding,
  ): unknown[] {
    const { parameters } = this.stage.entry;
    const start = (sort: Sort): unknown => {
      if (sort.kind === "tuple") return sort.items.length === 0 ? UNIT : sort.items.map(start);
      if (sort.kind === "leaf" && binding.typeOf(sort).initial !== undefined) {
        return initial(sort, binding.typeOf(sort));
      }
      const constant = firstConstant(sort);
      if (constant !== undefined) return new Variant(constant.tag, UNIT);
      throw new InputError(
        "instantiation error",
        `the entry \`${this.definition.entry}\` takes a ${showSort(sort)}, which has no \`initial\` value; ` +
          "give it one, or write the entry as a λ that supplies it",
      );
    };
    const at = parameters.findIndex(({ sort }) => sort === this.programSort);
    return parameters.map(({ sort }, i) => i === at ? program() : start(sort));
  }
}
