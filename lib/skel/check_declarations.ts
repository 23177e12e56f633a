/** Checks the declarations of one file. Their order is free: types come first, then signatures, then bodies. */
import { LineIndex, type Span } from "../model/source.ts";
import { annotatedType } from "./check_pattern.ts";
import { binderShape, SkeletonChecker } from "./check_skeleton.ts";
import { isTerm } from "./check_term.ts";
import type { Member, Term, Type, TypeDeclaration, ValueDeclaration } from "./core.ts";
import { type Dependency, dependencyOrder } from "./dependency_order.ts";
import { attempt, refuse } from "./errors.ts";
import { Inference } from "./inference.ts";
import type { Scope, TypeEntry } from "./scope.ts";
import type { Declaration, Expression, OfKind, PatternSyntax, TypeSyntax, Word } from "./syntax_tree.ts";
import { UNIT } from "./types.ts";
import { FAULTY, Settler } from "./unify.ts";

type TypeSource = OfKind<Declaration, "type">;
type ValueSource = OfKind<Declaration, "value">;

/** A value whose body is still to be set. */
type OpenValue = Omit<ValueDeclaration, "body"> & { body?: Term };

/** Goes on after an error in `action`, if the check does. */
function guarded(scope: Scope, action: () => void): void {
  attempt(scope.faults, action, () => {});
}

function refuseRepeats(scope: Scope, noun: string, names: readonly Word[]): void {
  const seen = new Map<string, Span>();
  for (const { text, span } of names) {
    const first = seen.get(text);
    if (first === undefined) seen.set(text, span);
    else {
      const { line } = new LineIndex(span.source.text).position(first.start);
      guarded(scope, () => refuse(`the ${noun} \`${text}\` is already declared, on line ${line}`, span));
    }
  }
}

function parameterNames(scope: Scope, { parameters }: TypeSource | ValueSource): string[] {
  if (parameters.length > 1) refuseRepeats(scope, "type parameter", parameters.filter(({ text }) => text !== "_"));
  return parameters.map(({ text }) => text);
}

interface Alias {
  readonly syntax: TypeSyntax;
  readonly parameters: readonly string[];
}

function expandAliases(scope: Scope, aliases: ReadonlyMap<TypeEntry, Alias>): void {
  const uses = (entry: TypeEntry): Dependency<TypeEntry>[] => {
    const { syntax, parameters } = aliases.get(entry) as Alias;
    const found: Dependency<TypeEntry>[] = [];
    const visit = (part: TypeSyntax): void => {
      if (part.kind === "arrow") return [part.from, part.to].forEach(visit);
      if (part.kind === "tuple") return part.items.forEach(visit);
      const { module, name, typeArgs, span } = part.reference;
      const target = module === null && !parameters.includes(name) ? scope.own.type.get(name) : undefined;
      if (target !== undefined && aliases.has(target)) found.push({ target, span });
      typeArgs?.forEach(visit);
    };
    visit(syntax);
    return found;
  };
  const cyclic = (cycle: string, span: Span): never =>
    refuse(`an alias cannot stand for itself (${cycle}); only a variant or a record can be recursive`, span);
  for (const entry of dependencyOrder(aliases.keys(), uses, cyclic)) {
    const { syntax, parameters } = aliases.get(entry) as Alias;
    entry.type = scope.type(syntax, parameters);
  }
}

function declareTypes(scope: Scope, sources: readonly TypeSource[]): TypeDeclaration[] {
  const aliases = new Map<TypeEntry, Alias>();
  const declared = new Map<TypeDeclaration & { members: Member[] }, TypeSource>();
  for (const source of sources) {
    const { name: { text, span }, definition } = source;
    const parameters = parameterNames(scope, source);
    const entry: TypeEntry = { name: text, arity: parameters.length, type: FAULTY };
    // Which of two declarations of a name a use means is anyone's guess, so it fits both.
    scope.own.type.set(text, scope.own.type.has(text) ? { ...entry } : entry);
    if (definition.kind === "alias") {
      aliases.set(entry, { syntax: definition.type, parameters });
      continue;
    }
    const declaration = { kind: definition.kind, name: scope.prefix + text, parameters, members: [], span };
    const args = parameters.map((name, index): Type => ({ kind: "parameter", index, name }));
    entry.type = { kind: "named", declaration, args };
    declared.set(declaration, source);
  }
  if (aliases.size > 0) guarded(scope, () => expandAliases(scope, aliases));
  for (const [owner, { definition }] of declared) {
    if (!("members" in definition)) continue;
    refuseRepeats(
      scope,
      definition.kind === "record" ? "field" : "constructor",
      definition.members.map(({ name }) => name),
    );
    for (const { name: { text }, type } of definition.members) {
      const namesakes = scope.own.member.get(text) ?? [];
      namesakes.push({ owner, index: owner.members.length });
      scope.own.member.set(text, namesakes);
      owner.members.push({ name: text, type: type === null ? UNIT : scope.type(type, owner.parameters) });
    }
  }
  return [...declared.keys()];
}

function declareValue(scope: Scope, source: ValueSource): OpenValue {
  const { name: { text, span }, patterns } = source;
  const parameters = parameterNames(scope, source);
  const inference = new Inference(scope, parameters);
  const untyped = ({ span }: PatternSyntax): Type =>
    attempt(scope.faults, () => refuse("a parameter needs its type, as in `(x: t)`", span), () => FAULTY);
  const takes = patterns.map((pattern) => annotatedType(inference, pattern, untyped));
  const whole = takes.reduceRight((to, from): Type => ({ kind: "arrow", from, to }), inference.type(source.type));
  const type = takes.length === 0
    ? whole
    : attempt(scope.faults, () => new Settler().settle(whole, span), () => FAULTY);
  const value = { name: scope.prefix + text, parameters, type, span };
  scope.own.value.set(text, scope.own.value.has(text) ? { ...value, type: FAULTY } : value);
  return value;
}

function checkBody(scope: Scope, value: ValueDeclaration, { patterns }: ValueSource, body: Expression): Term {
  if (patterns.length === 0 && !isTerm(body)) {
    refuse("a value without parameters must be a term; to run this, give it the parameter `()`", body.span);
  }
  const inference = new Inference(scope, value.parameters);
  const whole = patterns.reduceRight(
    (inner, parameter): Expression => ({
      kind: "lambda",
      parameter,
      body: inner,
      span: { ...parameter.span, end: body.span.end },
    }),
    body,
  );
  const term = new SkeletonChecker(inference).terms.check(whole, value.type);
  inference.finish();
  return term;
}

/** Refuses a constant such as `val n : nat = S n`, which has no value. Under a `λ`, any recursion is fine. */
function refuseCyclicConstants(values: readonly ValueDeclaration[]): void {
  const uses = ({ body }: ValueDeclaration): Dependency<ValueDeclaration>[] => {
    const found: Dependency<ValueDeclaration>[] = [];
    const pending = body === undefined ? [] : [body];
    for (const term of pending) {
      if (term.kind === "global") found.push({ target: term.declaration, span: term.span });
      else if (term.kind === "construct") pending.push(term.payload);
      else if (term.kind === "project") pending.push(term.tuple);
      else if (term.kind === "tuple") term.items.forEach((item) => pending.push(item));
    }
    return found;
  };
  const constants = values.filter(({ body }) => body !== undefined && body.kind !== "lambda");
  dependencyOrder(constants, uses, (cycle, span) => refuse(`a constant cannot be defined by itself (${cycle})`, span));
}

/** Checks a file, fills its `scope`, and gives what it declares. */
export function checkDeclarations(
  scope: Scope,
  declarations: readonly Declaration[],
): { types: TypeDeclaration[]; values: ValueDeclaration[] } {
  const ofKind = <Kind extends Declaration["kind"]>(kind: Kind): OfKind<Declaration, Kind>[] => {
    const found = declarations.filter((each): each is OfKind<Declaration, Kind> => each.kind === kind);
    refuseRepeats(scope, kind, found.map(({ name }) => name));
    return found;
  };
  const types = declareTypes(scope, ofKind("type"));
  const sources = ofKind("value");
  const values = sources.map((source) => declareValue(scope, source));
  for (const { name, target } of ofKind("binder")) {
    const find = (): ValueDeclaration => {
      if (target.typeArgs !== null) {
        refuse("a binder's type arguments are inferred at each use; omit them", target.span);
      }
      const value = scope.find("value", target);
      binderShape(value.type, target.span);
      return value;
    };
    const faulty = { name: name.text, parameters: [], type: FAULTY, span: name.span };
    scope.own.binder.set(name.text, attempt(scope.faults, find, () => faulty));
  }
  sources.forEach((source, index) => {
    const { body } = source;
    if (body !== null) guarded(scope, () => values[index].body = checkBody(scope, values[index], source, body));
  });
  guarded(scope, () => refuseCyclicConstants(values));
  return { types, values };
}
