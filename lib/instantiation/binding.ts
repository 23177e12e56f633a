import { describe } from "../abstract/describe.ts";
import { liftLattices } from "../abstract/lattices.ts";
import { joinEither, type Lifted } from "../abstract/lifted.ts";
import { showValue } from "../concrete/show.ts";
import { InputError } from "../model/input_error.ts";
import type { Program } from "../model/program.ts";
import type { Span } from "../model/source.ts";
import type { Variant } from "../model/value.ts";
import type { ValueDeclaration } from "../skel/core.ts";
import { showType } from "../skel/types.ts";
import type { PrimitiveUse, Routine } from "../staging/code.ts";
import { signatureOf } from "../staging/lower.ts";
import { type Sort, sortsWithin } from "../staging/sort.ts";
import type { Stage } from "../staging/stage.ts";
import type { Instantiation, Primitive, Settings, Signature, Updates, UpdatesItem, Workshop } from "./instantiation.ts";
import type { Leaf } from "./leaf.ts";

/** How closely an instantiation must fit: exactly, with items to spare, or only where the stage needs it. */
export type Fit = "exact" | "covering" | "as needed";

/** An item is missing or misshapen. The message says which, and is listed once however many items it stops. */
class Misfit extends Error {
  readonly span?: Span;

  constructor(message: string, span?: Span) {
    super(message);
    this.span = span;
  }
}

const LEAF_METHODS = ["leq", "join", "widen", "abstract", "contains", "show", "describe"] as const;

function own<T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return table !== undefined && Object.hasOwn(table, name) ? table[name] : undefined;
}

function lacking(item: unknown, methods: readonly string[]): string[] {
  return methods.filter((method) => typeof (item as Record<string, unknown> | null)?.[method] !== "function");
}

function quoted(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(", ");
}

/** An instantiation, checked against a stage and made for one choice of settings. */
export class Binding {
  readonly stage: Stage;
  /** The variants that programs are made of. */
  readonly programSorts: ReadonlySet<Sort>;
  readonly latticeOf: (sort: Sort) => Lifted;
  readonly #instantiation: Instantiation;
  readonly #settings: Settings;
  readonly #leaves = new Map<Sort, Leaf>();
  readonly #primitives = new Map<PrimitiveUse, Primitive>();

  /** Throws one `InputError` that lists every missing, surplus and misshapen item. */
  constructor(stage: Stage, instantiation: Instantiation, settings: Settings, programSort: Sort | undefined, fit: Fit) {
    this.stage = stage;
    this.#instantiation = instantiation;
    this.#settings = settings;
    const within = programSort === undefined ? [] : [programSort, ...sortsWithin(programSort)];
    this.programSorts = new Set(within.filter((sort) => sort.kind === "variant"));
    this.latticeOf = liftLattices(this.leafOf, this.programSorts, settings.work);
    this.#check(fit);
  }

  readonly leafOf = (sort: Sort): Leaf => {
    let leaf = this.#leaves.get(sort);
    if (leaf !== undefined) return leaf;
    const { name, span } = sort.declaration ?? this.stage.erased!;
    const item = own(this.#instantiation.types, name);
    if (item === undefined) throw new InputError("instantiation error", `missing: the type \`${name}\``, span);
    const misfit = (cause: string): never => {
      throw new Misfit(`misshapen: the type \`${name}\` ${cause}`, span);
    };
    leaf = typeof item === "function" ? item(this.#workshop(misfit), sort) : item;
    const absent = [...leaf?.top === undefined ? ["top"] : [], ...lacking(leaf, LEAF_METHODS)];
    if (absent.length > 0) misfit(`has no ${quoted(absent)}`);
    this.#leaves.set(sort, leaf);
    return leaf;
  };

  primitiveOf(use: PrimitiveUse): Primitive {
    let primitive = this.#primitives.get(use);
    if (primitive !== undefined) return primitive;
    const { declaration, parameters, result } = use;
    const { name, type, span } = declaration;
    const misfit = (cause: string): never => {
      throw new Misfit(`misshapen: the value \`${name} : ${showType(type)}\` ${cause}`, span);
    };
    const item = this.#valueItem(declaration);
    primitive = typeof item === "function" ? item({ ...this.#workshop(misfit), parameters, result }) : item;
    const absent = lacking(primitive, ["concrete", "abstract"]);
    if (absent.length > 0) misfit(`has no ${quoted(absent)}`);
    const taken = Math.max(primitive.concrete.length, primitive.abstract.length);
    if (taken > parameters.length + 1) {
      misfit(`takes ${taken} arguments, but is given ${parameters.length} and a context`);
    }
    this.#primitives.set(use, primitive);
    return primitive;
  }

  /** The abstract side of a primitive, called once for each alternative of the program points among its arguments. */
  abstractOf(use: PrimitiveUse): (...args: unknown[]) => unknown {
    const single = this.primitiveOf(use).abstract as (...args: unknown[]) => unknown;
    const points = [...use.parameters.keys()].filter((i) => this.programSorts.has(use.parameters[i]));
    const each = (...args: unknown[]): unknown => {
      const at = points.find((i) => (args[i] as Variant).next !== null);
      if (at === undefined) return single(...args);
      const results = (args[at] as Variant).alternatives().map((point) => each(...args.with(at, point)));
      return results.reduce((a, b) => joinEither(this.latticeOf(use.result), a, b));
    };
    return points.length === 0 ? single : each;
  }

  /** The update functions of a routine: the instantiation's, or else `fallback`. */
  updatesOf(routine: Routine, fallback?: UpdatesItem): Updates | undefined {
    const item = routine.role === "named" ? own(this.#instantiation.updates, routine.name) ?? fallback : undefined;
    if (typeof item !== "function") return item;
    const misfit = (cause: string): never => {
      throw new Misfit(`misshapen: the update functions of \`${routine.name}\` ${cause}`);
    };
    const signature: Signature = {
      ...this.#workshop(misfit),
      parameters: routine.parameters.map(({ sort }) => sort),
      result: routine.result,
    };
    return item(signature);
  }

  /** A concrete value, as text. */
  show(sort: Sort, value: unknown, program: Program): string {
    return showValue(sort, value, (leafSort, part, nested) => {
      const leaf = this.leafOf(leafSort);
      return nested && leaf.isStore ? `{${leaf.show(part, program)}}` : leaf.show(part, program);
    });
  }

  /** The sort of a declared type that has no parameter. */
  sortNamed(name: string): Sort | undefined {
    const declaration = this.stage.semantics.types.get(name);
    return declaration?.parameters.length === 0 ? this.stage.sorts.named(declaration, []) : undefined;
  }

  #valueItem({ name, type, span }: ValueDeclaration): NonNullable<Instantiation["values"]>[string] {
    const item = own(this.#instantiation.values, name);
    if (item === undefined) throw new Misfit(`missing: the value \`${name} : ${showType(type)}\``, span);
    return item;
  }

  #workshop(misfit: (cause: string) => never): Workshop {
    return {
      settings: this.#settings,
      sort: (name) =>
        this.sortNamed(name) ?? misfit(`names the type \`${name}\`, which the semantics does not declare`),
      leaf: (sort) => sort.kind === "leaf" ? this.leafOf(sort) : undefined,
      lattice: this.latticeOf,
      show: (sort, value, program) => this.show(sort, value, program),
      describe: (sort, value, program) => describe(this.latticeOf(sort), value, program),
      misfit: (expected) => misfit(`does not fit: its instantiation expects ${expected}`),
    };
  }

  #check(fit: Fit): void {
    const { semantics, sorts, primitives, routines } = this.stage;
    const problems = new Map<string, Span | undefined>();
    const attempt = (action: () => unknown): void => {
      try {
        action();
      } catch (error) {
        const isMisfit = error instanceof Misfit ||
          (error instanceof InputError && error.kind === "instantiation error");
        if (!isMisfit) throw error;
        problems.set(error.message, error.span);
      }
    };
    const types = [...semantics.types.values()].filter(({ kind }) => kind === "unspecified");
    const values = [...semantics.values.values()].filter(({ body }) => body === undefined);
    for (const type of fit === "as needed" ? [] : types) {
      if (type.parameters.length === 0) attempt(() => this.leafOf(sorts.named(type, [])));
      else if (!own(this.#instantiation.types, type.name)) {
        problems.set(`missing: the type \`${type.name}\``, type.span);
      }
    }
    for (const use of primitives) attempt(() => this.primitiveOf(use));
    for (const declaration of fit === "as needed" ? [] : values) {
      if (primitives.some((use) => use.declaration === declaration)) continue;
      if (declaration.parameters.length > 0) attempt(() => this.#valueItem(declaration));
      else attempt(() => this.primitiveOf({ kind: "primitive", declaration, ...signatureOf(declaration, sorts, []) }));
    }
    for (const routine of routines) attempt(() => this.updatesOf(routine));
    const surplus = (table: object | undefined, known: readonly { name: string }[], what: string): void => {
      for (const name of fit === "exact" ? Object.keys(table ?? {}) : []) {
        if (!known.some((each) => each.name === name)) {
          problems.set(`surplus: \`${name}\` is no ${what} of the semantics`, undefined);
        }
      }
    };
    surplus(this.#instantiation.types, types, "unspecified type");
    surplus(this.#instantiation.values, values, "unspecified value");
    surplus(
      this.#instantiation.updates,
      [...semantics.values.values()].filter(({ body }) => body),
      "specified function",
    );
    if (problems.size === 0) return;
    const list = [...problems.keys()].map((problem) => `\n  ${problem}`).join("");
    const span = [...problems.values()].find((each) => each !== undefined);
    throw new InputError(
      "instantiation error",
      `the instantiation does not fit ${semantics.source.file}:${list}`,
      span,
    );
  }
}
