/** Checks patterns. */
import { buildList } from "../model/list_shape.ts";
import type { Span } from "../model/source.ts";
import type { Pattern, Type, Variable } from "./core.ts";
import { refuse } from "./errors.ts";
import { expectType, type Inference, memberType } from "./inference.ts";
import { type OfKind, type PatternSyntax, showReference } from "./syntax_tree.ts";
import { UNIT } from "./types.ts";
import { describe, FAULTY, known, unknown } from "./unify.ts";

/** The variables of the pattern being checked. */
interface Bindings {
  /** Those met so far on the way through it. */
  readonly bound: Map<string, Variable>;
  /** Every one made, so that the sides of an or-pattern share them. */
  readonly made: Map<string, Variable>;
}

/** Checks a pattern against the type of what it matches, and brings its variables into scope. */
export function bindPattern(inference: Inference, syntax: PatternSyntax, type: Type): Pattern {
  const bound = new Map<string, Variable>();
  const pattern = check(inference, syntax, type, { bound, made: new Map() });
  for (const variable of bound.values()) inference.bind(variable);
  return pattern;
}

/** What a pattern's annotations say of its type. `otherwise` gives the type of a part that has none. */
export function annotatedType(
  inference: Inference,
  syntax: PatternSyntax,
  otherwise: (part: PatternSyntax) => Type = unknown,
): Type {
  if (syntax.kind === "annotated") return inference.type(syntax.type);
  if (syntax.kind !== "tuple") return otherwise(syntax);
  return { kind: "tuple", items: syntax.items.map((item) => annotatedType(inference, item, otherwise)) };
}

function mismatch(own: string, matched: string): string {
  return `this pattern has type ${own} but the value that it matches has type ${matched}`;
}

function namesIn(syntax: PatternSyntax): string[] {
  switch (syntax.kind) {
    case "wildcard":
      return [];
    case "variable":
      return [syntax.name];
    case "annotated":
      return namesIn(syntax.inner);
    case "construct":
      return syntax.payload === null ? [] : namesIn(syntax.payload);
    case "record":
      return syntax.fields.flatMap(({ value }) => namesIn(value));
    default:
      return (syntax.kind === "or" ? syntax.choices : syntax.items).flatMap(namesIn);
  }
}

/** A pattern with an error still binds its names, so that their uses are no errors. */
function check(inference: Inference, syntax: PatternSyntax, type: Type, bindings: Bindings): Pattern {
  return inference.attempt(() => checkForm(inference, syntax, type, bindings), () => {
    for (const name of namesIn(syntax)) bindings.bound.set(name, { name, type: FAULTY });
    return { kind: "wildcard", type, span: syntax.span };
  });
}

function checkForm(inference: Inference, syntax: PatternSyntax, type: Type, bindings: Bindings): Pattern {
  const { span } = syntax;
  switch (syntax.kind) {
    case "list":
      return list(inference, syntax, type, bindings);
    case "wildcard":
      return inference.node({ kind: "wildcard", type, span });
    case "variable":
      return inference.node({ kind: "variable", variable: variable(inference, syntax, type, bindings), type, span });
    case "annotated":
      expectType(inference.type(syntax.type), type, span, mismatch);
      return check(inference, syntax.inner, type, bindings);
    case "tuple": {
      const types = itemTypes(type, syntax.items.length, span);
      const items: Pattern[] = [];
      for (const item of syntax.items) items.push(check(inference, item, types[items.length], bindings));
      return inference.node({ kind: "tuple", items, type, span });
    }
    case "construct":
      return construct(inference, syntax, type, bindings);
    case "record":
      return record(inference, syntax, type, bindings);
    case "or":
      return choice(inference, syntax, type, bindings);
  }
}

function itemTypes(type: Type, length: number, span: Span): readonly Type[] {
  const head = known(type);
  if (head.kind === "tuple" && head.items.length === length) return head.items;
  const items = Array.from({ length }, unknown);
  expectType({ kind: "tuple", items }, type, span, mismatch);
  return items;
}

function variable(
  inference: Inference,
  { name, span }: OfKind<PatternSyntax, "variable">,
  type: Type,
  { bound, made }: Bindings,
): Variable {
  if (bound.has(name)) refuse(`\`${name}\` is bound twice in this pattern`, span);
  const result = made.get(name) ?? inference.variable(name, type, span);
  expectType(
    type,
    result.type,
    span,
    (here, there) => `\`${name}\` has type ${here} here but ${there} before the \`|\``,
  );
  bound.set(name, result);
  made.set(name, result);
  return result;
}

function construct(
  inference: Inference,
  { reference, payload: written, span }: OfKind<PatternSyntax, "construct">,
  matched: Type,
  bindings: Bindings,
): Pattern {
  const { type, index } = inference.variant(reference, matched, written === null);
  expectType(type, matched, span, mismatch);
  const payloadType = memberType(type, index);
  if (written === null) {
    expectType(UNIT, payloadType, span, () => {
      const name = showReference(reference);
      return `\`${name}\` takes ${describe(payloadType, span)}; write \`${name} _\` to match any`;
    });
  }
  const payload = check(inference, written ?? { kind: "tuple", items: [], span }, payloadType, bindings);
  return inference.node({ kind: "construct", index, payload, type, span });
}

function list(
  inference: Inference,
  { items, span }: OfKind<PatternSyntax, "list">,
  matched: Type,
  bindings: Bindings,
): Pattern {
  const { type, shape, components, member } = inference.list(matched, span);
  expectType(type, matched, span, mismatch);
  const link = (index: number, items: Pattern[]): Pattern => {
    const payload = inference.node({
      kind: "tuple",
      items,
      type: items.length === 0 ? UNIT : memberType(type, index),
      span,
    });
    return inference.node({ kind: "construct", index, payload, type, span });
  };
  const partsOf = (pattern: Pattern): readonly Pattern[] => {
    if (components.length === 1) return [pattern];
    if (pattern.kind === "tuple") return pattern.items;
    if (pattern.kind !== "wildcard") {
      refuse(`a member of this list is matched by a tuple of ${components.length}, or by \`_\``, pattern.span);
    }
    return components.map((part) => inference.node({ ...pattern, type: part }));
  };
  const members = items.map((item) => partsOf(check(inference, item, member, bindings)));
  return buildList(
    shape,
    members,
    link(shape.empty, []),
    (rest, parts) => link(shape.link, parts.toSpliced(shape.rest, 0, rest)),
  );
}

function record(
  inference: Inference,
  { fields, span }: OfKind<PatternSyntax, "record">,
  matched: Type,
  bindings: Bindings,
): Pattern {
  const { type, indices } = inference.record(fields, matched);
  expectType(type, matched, span, mismatch);
  const written = new Map(indices.map((index, place) => [index, fields[place].value]));
  const items = type.declaration.members.map((_, index) =>
    check(inference, written.get(index) ?? { kind: "wildcard", span }, memberType(type, index), bindings)
  );
  return inference.node({ kind: "tuple", items, type, span });
}

function choice(
  inference: Inference,
  { choices }: OfKind<PatternSyntax, "or">,
  type: Type,
  { bound, made }: Bindings,
): Pattern {
  let first: Map<string, Variable> | undefined;
  const patterns = choices.map((syntax) => {
    const own = new Map<string, Variable>();
    const pattern = check(inference, syntax, type, { bound: own, made });
    first ??= own;
    for (const name of [...first.keys(), ...own.keys()]) {
      if (!first.has(name) || !own.has(name)) refuse(`\`${name}\` must be bound on every side of \`|\``, syntax.span);
      if (bound.has(name)) refuse(`\`${name}\` is bound twice in this pattern`, syntax.span);
    }
    return pattern;
  });
  first?.forEach((each, name) => bound.set(name, each));
  // Halved, so that a long list of choices stays shallow.
  const join = (from: number, to: number): Pattern => {
    if (to - from === 1) return patterns[from];
    const middle = (from + to) >> 1;
    const span = { ...choices[from].span, end: choices[to - 1].span.end };
    return inference.node({ kind: "or", left: join(from, middle), right: join(middle, to), type, span });
  };
  return join(0, patterns.length);
}
