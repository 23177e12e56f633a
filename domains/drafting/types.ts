/** Guesses what each unspecified type is: first from the values that take and give it, and then from its name. */
import type { Semantics, Type, TypeDeclaration } from "../../lib/skel/core.ts";
import { partsOf } from "../../lib/skel/types.ts";
import { item, made, type Named, says } from "./items.ts";

/** A value, with its arguments and the parts of its result each in one list. */
interface Shape {
  readonly name: string;
  readonly takes: readonly Type[];
  readonly gives: readonly Type[];
}

const BY_NAME = [
  ["locations", "loc|location|addr|address|ref|reference|ptr|pointer"],
  ["heaps", "heap|mem|memory"],
  ["sets", "set"],
  ["maps", "f?map|dict|dictionary|table"],
  ["closures", "clos|closure"],
  ["environments", "env|environment|context|ctx|scope"],
  ["stores", "store|state|frame"],
  ["booleans", "v?bool|boolean"],
  ["strings", "v?str|v?string|text"],
  ["floats", "v?float|double|real"],
  ["names", "id|ident|identifier|v?name|var|variable|label|field|symbol|sym|key|atom|register|reg"],
  ["literals", "lit|literal|numeral|intlit"],
  ["integers", "v?int|integer|num|number|nat|natural|z|word|index"],
] as const;

type Kind = typeof BY_NAME[number][0];

function spread(type: Type): readonly Type[] {
  return type.kind === "tuple" ? type.items : [type];
}

export function shapeOf({ name, type }: { name: string; type: Type }): Shape {
  const takes: Type[] = [];
  for (; type.kind === "arrow"; type = type.to) takes.push(...spread(type.from));
  return { name, takes, gives: spread(type) };
}

export function headOf(type: Type | undefined): TypeDeclaration | undefined {
  return type?.kind === "named" ? type.declaration : undefined;
}

function has(types: readonly Type[], declaration: TypeDeclaration): boolean {
  return types.some((type) => headOf(type) === declaration);
}

/** The declared types that a value of a type may hold, itself included. */
export function declarationsIn(root: Type): Set<TypeDeclaration> {
  const found = new Set<TypeDeclaration>();
  const pending = [root];
  for (const type of pending) {
    pending.push(...partsOf(type));
    if (type.kind !== "named" || found.has(type.declaration)) continue;
    found.add(type.declaration);
    pending.push(...type.declaration.members.map((member) => member.type));
  }
  return found;
}

class Guesses {
  readonly kinds = new Map<TypeDeclaration, Kind>();
  /** What each container holds. */
  readonly contents = new Map<TypeDeclaration, TypeDeclaration | undefined>();
  readonly #semantics: Semantics;
  readonly #shapes: readonly Shape[];
  readonly #inPrograms: ReadonlySet<TypeDeclaration>;

  constructor(semantics: Semantics, inPrograms: ReadonlySet<TypeDeclaration>) {
    this.#semantics = semantics;
    this.#inPrograms = inPrograms;
    this.#shapes = [...semantics.values.values()].filter(({ body }) => body === undefined).map(shapeOf);
    const open = [...semantics.types.values()].filter(({ kind }) => kind === "unspecified");
    for (const type of open) {
      const [kind] = BY_NAME.find(([, pattern]) => says(type.name, pattern)) ?? [];
      if (kind !== undefined) this.kinds.set(type, kind);
    }
    for (const type of open) this.#asHeap(type);
    for (const type of open) this.#asClosure(type);
    for (const type of open) this.#asTable(type);
    for (const type of open) this.#asNumber(type);
    for (const type of open) if (!this.kinds.has(type) && inPrograms.has(type)) this.kinds.set(type, "names");
    // A literal that is computed with is an integer.
    for (const type of open) {
      const isMade = this.#shapes.some(({ takes, gives }) =>
        has(gives, type) && !takes.some((each) => headOf(each)?.kind === "variant")
      );
      if (this.kinds.get(type) === "literals" && isMade) this.kinds.set(type, "integers");
    }
  }

  #is(type: TypeDeclaration | undefined, ...kinds: (Kind | undefined)[]): boolean {
    return type?.kind === "unspecified" && kinds.includes(this.kinds.get(type));
  }

  /** A heap is taken, and given back beside a new address. */
  #asHeap(type: TypeDeclaration): void {
    for (const { takes, gives } of this.#shapes) {
      const address = gives.map(headOf).find((each) => each !== type);
      const allocates = gives.length === 2 && has(takes, type) && has(gives, type) && address && !has(takes, address);
      if (!allocates || !this.#is(address, "locations", undefined)) continue;
      this.kinds.set(type, "heaps").set(address, "locations");
      // What it holds is written into it, and read from it.
      const uses = this.#shapes.filter((each) => has(each.takes, type) && has(each.takes, address));
      const written = [...uses.filter((each) => has(each.gives, type)), { takes }].flatMap((each) => each.takes);
      const read = uses.flatMap((each) => each.gives).map(headOf).filter((each) => each && each !== type);
      const ranked = read.filter((each) => has(written, each!)).sort((a, b) =>
        +this.#is(a, "integers") - +this.#is(b, "integers")
      );
      this.contents.set(type, ranked[0] ?? read[0]);
    }
  }

  /** A closure is made of some code and an environment, and opened into the same. */
  #asClosure(type: TypeDeclaration): void {
    const opened = this.#shapes.find(({ takes, gives }) => takes.length === 1 && has(takes, type) && gives.length > 1);
    const parts = opened?.gives.map(headOf) ?? [];
    const environment = parts.find((part) =>
      part && !this.#inPrograms.has(part) && this.#is(part, "environments", "stores", "maps", undefined)
    );
    if (environment === undefined || !parts.some((part) => part?.kind === "variant")) return;
    this.kinds.set(type, "closures").set(environment, "environments");
  }

  /** A table is taken with a key and a value, and given back. */
  #asTable(type: TypeDeclaration): void {
    if (!this.#is(type, "environments", "stores", "maps", "heaps", undefined) || this.contents.has(type)) return;
    const uses = this.#shapes.filter(({ takes }) => has(takes, type));
    const writer = uses.find(({ takes, gives }) => takes.length === 3 && gives.length === 1 && has(gives, type));
    if (writer === undefined) return;
    const others = writer.takes.filter((each) => headOf(each) !== type);
    if (others.length !== 2) return;
    const reader = uses.find(({ takes, gives }) => takes.length === 2 && !has(gives, type));
    const keyAt = reader !== undefined && !reader.takes.some((each) => headOf(each) === headOf(others[0])) ? 1 : 0;
    const [key, value] = [headOf(others[keyAt]), headOf(others[1 - keyAt])];
    if (this.#is(key, undefined) && this.#inPrograms.has(key!)) this.kinds.set(key!, "names");
    this.contents.set(type, value);
    const isCaptured = [...this.kinds.values()].includes("closures") && this.#is(type, "environments");
    // A store or an environment can only be written and read, by names.
    const isPlain = type.parameters.length === 0 && this.#is(key, "names") &&
      uses.every((use) => use.takes.length !== 2 || headOf(use.gives[0]) === value);
    const isHeld = value !== undefined && value.members.some((member) => declarationsIn(member.type).has(type));
    if (!isCaptured) {
      this.kinds.set(type, !isPlain ? "maps" : isHeld || !this.#isThreaded(type) ? "environments" : "stores");
    }
  }

  /** Whether some specified function takes a program and gives a value that holds the type. */
  #isThreaded(type: TypeDeclaration): boolean {
    return [...this.#semantics.values.values()].some((value) => {
      const { takes, gives } = shapeOf(value);
      const isEvaluator = takes.some((each) => headOf(each)?.kind === "variant" && this.#inPrograms.has(headOf(each)!));
      return value.body !== undefined && isEvaluator && gives.some((each) => declarationsIn(each).has(type));
    });
  }

  /** What comes of a literal, or is added up, is an integer. */
  #asNumber(type: TypeDeclaration): void {
    if (this.kinds.has(type) || type.parameters.length > 0) return;
    const isNumber = (each: Type): boolean => this.#is(headOf(each), "integers", "literals");
    const isArithmetic = (name: string): boolean => says(name, "add|plus|sum|sub|minus|mul|times|succ");
    const converts = this.#shapes.find(({ takes, gives }) =>
      takes.length === 1 && gives.length === 1 && has(takes, type)
    );
    if (
      this.#shapes.some(({ name, takes, gives }) =>
        gives.length === 1 && has(gives, type) && (isArithmetic(name) || (takes.length === 1 && isNumber(takes[0])))
      )
    ) this.kinds.set(type, "integers");
    else if (this.#inPrograms.has(type) && converts !== undefined) {
      const target = headOf(converts.gives[0]);
      const isComputed = this.#shapes.some(({ name, gives }) => isArithmetic(name) && target && has(gives, target));
      if (this.#is(target, "integers") || isComputed) this.kinds.set(type, "literals");
      else if (this.#is(target, "strings", "floats", "booleans")) this.kinds.set(type, this.kinds.get(target!)!);
    }
  }
}

/** An item for each unspecified type. `inPrograms` are the types that programs are made of. */
export function guessTypes(semantics: Semantics, inPrograms: ReadonlySet<TypeDeclaration>): Map<string, Named> {
  const { kinds, contents } = new Guesses(semantics, inPrograms);

  function itemOf(type: TypeDeclaration): Named | undefined {
    const kind = kinds.get(type);
    const held = contents.get(type);
    const holding = held?.parameters.length === 0 ? held.name : undefined;
    if (kind === "heaps" || kind === "maps") {
      return type.parameters.length > 0 || holding ? made(kind, holding) : undefined;
    }
    if (kind === "stores" || kind === "environments") return holding === undefined ? undefined : made(kind, holding);
    return kind === "closures" ? made(kind) : kind && item(kind);
  }

  const open = [...semantics.types.values()].filter(({ kind }) => kind === "unspecified");
  return new Map(open.map((type) => [type.name, itemOf(type) ?? item("gapType")]));
}
