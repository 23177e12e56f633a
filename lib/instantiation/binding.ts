import { describeHere } from "../values/describe.ts";
import { Lattices } from "../values/lattices.ts";
import type { Lifted } from "../values/lifted.ts";
import { showValue } from "../values/show.ts";
import { InputError } from "../model/input_error.ts";
import type { Program } from "../model/program.ts";
import type { Span } from "../model/source.ts";
import type { Variant } from "../model/value.ts";
import type { Numeric } from "../values/path.ts";
import type { ValueDeclaration } from "../skel/core.ts";
import { showType } from "../skel/types.ts";
import type { PrimitiveUse, Routine } from "../staging/code.ts";
import { signatureOf } from "../staging/lower.ts";
import type { Sort } from "../model/sort.ts";
import type { Stage } from "../staging/stage.ts";
import type { Instantiation, Primitive, Resolver, Settings, Signature, Updates, UpdatesItem } from "./instantiation.ts";
import type { BaseType } from "../values/base_type.ts";
import type { Manner } from "../values/manner.ts";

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

const TYPE_METHODS = ["leq", "join", "widen", "abstract", "contains", "show", "describe"] as const;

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
  readonly lattices: Lattices;
  readonly latticeOf: (sort: Sort) => Lifted;
  readonly #instantiation: Instantiation;
  readonly #settings: Settings;
  readonly #types = new Map<Sort, BaseType>();
  /** The types whose items are being made. */
  readonly #underWay = new Set<Sort>();
  readonly #manners = new Map<Sort, Manner>();
  readonly #shared = new Map<unknown, unknown>();
  readonly #primitives = new Map<PrimitiveUse, Primitive>();
  #hasAllTypes = false;

  /** Throws one `InputError` that lists every missing, surplus and misshapen item. */
  constructor(stage: Stage, instantiation: Instantiation, settings: Settings, fit: Fit) {
    this.stage = stage;
    this.#instantiation = instantiation;
    this.#settings = settings;
    this.programSorts = stage.programSorts;
    const { programSorts, typeOf } = this;
    this.lattices = new Lattices({
      typeOf,
      mannerOf: (sort) => this.#mannerOf(sort),
      programSorts,
      numeric: () => this.#numeric(),
      hasClaims: () => this.hasRefinable,
      work: settings.work,
    });
    this.latticeOf = this.lattices.of;
    this.#check(fit);
  }

  readonly typeOf = (sort: Sort): BaseType => {
    let type = this.#types.get(sort);
    if (type !== undefined) return type;
    const { name, span } = sort.declaration ?? this.stage.erased!;
    const item = own(this.#instantiation.types, name);
    if (item === undefined) throw new InputError("instantiation error", `missing: the type \`${name}\``, span);
    const misfit = (cause: string): never => {
      throw new Misfit(`misshapen: the type \`${name}\` ${cause}`, span);
    };
    this.#underWay.add(sort);
    type = typeof item === "function" ? item(this.#resolver(misfit), sort) : item;
    this.#underWay.delete(sort);
    const absent = [...type?.top === undefined ? ["top"] : [], ...lacking(type, TYPE_METHODS)];
    if (absent.length > 0) misfit(`has no ${quoted(absent)}`);
    this.#types.set(sort, type);
    return type;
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
    primitive = typeof item === "function" ? item({ ...this.#resolver(misfit), parameters, result }) : item;
    const absent = lacking(primitive, ["concrete", "abstract"]);
    if (absent.length > 0) misfit(`has no ${quoted(absent)}`);
    const taken = Math.max(primitive.concrete.length, primitive.abstract.length);
    if (taken > parameters.length + 1) {
      misfit(`takes ${taken} arguments, but is given ${parameters.length} and a context`);
    }
    this.#primitives.set(use, primitive);
    return primitive;
  }

  /** Whether some type has a `refine` of its own. */
  get hasRefinable(): boolean {
    return this.#declaredTypes().some(({ refine, numeric }) => refine && !numeric);
  }

  /** The update functions of a routine: the instantiation's, or else `fallback`. */
  updatesOf(routine: Routine, fallback?: UpdatesItem): Updates | undefined {
    const item = routine.role === "named" ? own(this.#instantiation.updates, routine.name) ?? fallback : undefined;
    if (typeof item !== "function") return item;
    const misfit = (cause: string): never => {
      throw new Misfit(`misshapen: the update functions of \`${routine.name}\` ${cause}`);
    };
    const signature: Signature = {
      ...this.#resolver(misfit),
      parameters: routine.parameters.map(({ sort }) => sort),
      result: routine.result,
    };
    return item(signature);
  }

  /** A concrete value, as text. */
  show(sort: Sort, value: unknown, program: Program): string {
    return showValue(sort, value, (partSort, part, nested) => {
      if (partSort.kind !== "leaf") return this.#mannerOf(partSort).show?.(part as Variant, program);
      const type = this.typeOf(partSort);
      return nested && type.isStore ? `{${type.show(part, program)}}` : type.show(part, program);
    });
  }

  /** The sort of a declared type that has no parameter. */
  sortNamed(name: string): Sort | undefined {
    const declaration = this.stage.semantics.types.get(name);
    return declaration?.parameters.length === 0 ? this.stage.sorts.named(declaration, []) : undefined;
  }

  #mannerOf(sort: Sort): Manner {
    let manner = this.#manners.get(sort);
    if (manner !== undefined) return manner;
    const { name = "", span } = sort.declaration ?? {};
    const item = sort.kind === "variant" ? own(this.#instantiation.manners, name) : undefined;
    const misfit = (cause: string): never => {
      throw new InputError("instantiation error", `the manner of the type \`${name}\` ${cause}`, span);
    };
    this.#manners.set(sort, manner = item?.(this.#resolver(misfit), sort) ?? {});
    return manner;
  }

  /** The numeric domain of the first type that has integers. */
  #numeric(): Numeric | undefined {
    const make = this.#declaredTypes().find(({ numeric }) => numeric)?.numeric;
    return make && this.#share(make);
  }

  /** The instantiated types that have no parameter, those that a primitive takes, and any others that have been asked for. */
  #declaredTypes(): BaseType[] {
    if (this.#hasAllTypes) return [...this.#types.values()];
    for (const { name, kind } of this.stage.semantics.types.values()) {
      const sort = kind === "unspecified" && own(this.#instantiation.types, name) ? this.sortNamed(name) : undefined;
      if (sort !== undefined && !this.#underWay.has(sort)) this.typeOf(sort);
    }
    for (const sort of this.stage.primitives.flatMap(({ parameters }) => parameters)) {
      const isInstantiated = sort.kind === "leaf" && own(this.#instantiation.types, sort.declaration?.name ?? "");
      if (isInstantiated && !this.#underWay.has(sort)) this.typeOf(sort);
    }
    this.#hasAllTypes = this.#underWay.size === 0;
    return [...this.#types.values()];
  }

  #share<T>(make: (settings: Settings) => T): T {
    if (!this.#shared.has(make)) this.#shared.set(make, make(this.#settings));
    return this.#shared.get(make) as T;
  }

  #valueItem({ name, type, span }: ValueDeclaration): NonNullable<Instantiation["values"]>[string] {
    const item = own(this.#instantiation.values, name);
    if (item === undefined) throw new Misfit(`missing: the value \`${name} : ${showType(type)}\``, span);
    return item;
  }

  #resolver(misfit: (cause: string) => never): Resolver {
    const baseType = (sort: Sort): BaseType | undefined => sort.kind === "leaf" ? this.typeOf(sort) : undefined;
    return {
      settings: this.#settings,
      shared: (make) => this.#share(make),
      sort: (name) =>
        this.sortNamed(name) ?? misfit(`names the type \`${name}\`, which the semantics does not declare`),
      baseType,
      leaf: baseType,
      typeItem: ({ declaration }) => declaration && own(this.#instantiation.types, declaration.name),
      lattice: this.latticeOf,
      show: (sort, value, program) => this.show(sort, value, program),
      describe: (sort, value, program) => describeHere(this.latticeOf(sort), value, program),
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
      if (type.parameters.length === 0) attempt(() => this.typeOf(sorts.named(type, [])));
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
      for (const [name, item] of fit === "exact" ? Object.entries(table ?? {}) : []) {
        if (!item?.isOptional && !known.some((each) => each.name === name)) {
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
