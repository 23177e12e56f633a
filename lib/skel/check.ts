/** The front end of Skel: from the text of a semantics and its modules to the typed core. */
import { InputError } from "../model/input_error.ts";
import type { ReadBeside, Source, Span } from "../model/source.ts";
import { armWarnings } from "./arms.ts";
import { checkDeclarations } from "./check_declarations.ts";
import { SkeletonChecker } from "./check_skeleton.ts";
import type { Semantics, Skeleton, TypeDeclaration, ValueDeclaration } from "./core.ts";
import { type Dependency, dependencyOrder } from "./dependency_order.ts";
import { attempt, Faults } from "./errors.ts";
import { Inference } from "./inference.ts";
import { parseDeclarations, parseSkeleton } from "./parse.ts";
import { Scope } from "./scope.ts";
import type { Declaration } from "./syntax_tree.ts";

interface Module {
  /** Empty for the main file. */
  readonly name: string;
  readonly declarations: readonly Declaration[];
}

function importsOf({ declarations }: Module): Declaration[] {
  return declarations.filter(({ kind }) => kind === "require" || kind === "open");
}

/** Every module once, each after those that it needs, and the main file last. */
function loadModules(main: Source, read: ReadBeside | undefined): Module[] {
  const loaded = new Map<string, Module>();
  const load = (name: string, span: Span): Module => {
    const source = read?.(`${name}.sk`, span.source.file);
    if (source === undefined) {
      throw new InputError("module error", `there is no file ${name}.sk beside ${span.source.file}`, span);
    }
    const module = { name, declarations: parseDeclarations(source) };
    loaded.set(name, module);
    return module;
  };
  const needs = (module: Module): Dependency<Module>[] =>
    importsOf(module).map(({ name: { text, span } }) => ({ target: loaded.get(text) ?? load(text, span), span }));
  return dependencyOrder([{ name: "", declarations: parseDeclarations(main) }], needs, (cycle, span) => {
    throw new InputError("module error", `modules cannot need each other in a cycle (${cycle})`, span);
  });
}

function checkModules(source: Source, read: ReadBeside | undefined, faults?: Faults): Semantics {
  const types = new Map<string, TypeDeclaration>();
  const values = new Map<string, ValueDeclaration>();
  const scopes = new Map<string, Scope>();
  const scopeOf = (name: string): Scope => scopes.get(name) as Scope;
  for (const module of loadModules(source, read)) {
    const imports = importsOf(module);
    const scope = new Scope(
      module.name === "" ? "" : `${module.name}::`,
      new Map(imports.map(({ name }) => [name.text, scopeOf(name.text)])),
      imports.filter(({ kind }) => kind === "open").map(({ name }) => scopeOf(name.text)),
      faults,
    );
    scopes.set(module.name, scope);
    const declared = checkDeclarations(scope, module.declarations);
    for (const type of declared.types) types.set(type.name, type);
    for (const value of declared.values) values.set(value.name, value);
  }
  const skeleton = (text: Source): Skeleton => {
    const inference = new Inference(scopeOf(""), []);
    const checked = new SkeletonChecker(inference).check(parseSkeleton(text), undefined);
    inference.finish();
    return checked;
  };
  return { source, types, values, skeleton };
}

/** Parses and checks a semantics. `read` finds its modules. Throws an `InputError` at the first fault. */
export function checkSemantics(source: Source, read?: ReadBeside): Semantics {
  return checkModules(source, read);
}

/** Each once, by file and then by place. */
function inOrder(found: readonly InputError[]): InputError[] {
  const distinct = new Map(found.map((each) => [`${each.file}:${each.span?.start}:${each.message}`, each]));
  return [...Map.groupBy(distinct.values(), ({ file }) => file).values()]
    .flatMap((own) => own.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0)));
}

/**
 * Every type error of a semantics or, if it has none, the warnings about its arms. A syntax error or a missing module
 * ends the check, and is then the only error.
 */
export function diagnose(source: Source, read?: ReadBeside): { errors: InputError[]; warnings: InputError[] } {
  const faults = new Faults();
  const values = attempt(faults, () => [...checkModules(source, read, faults).values.values()], () => []);
  const errors = inOrder(faults.found);
  return { errors, warnings: errors.length > 0 ? [] : inOrder(values.flatMap(armWarnings)) };
}
