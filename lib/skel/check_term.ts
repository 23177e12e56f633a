/** Checks terms. */
import { buildList } from "../model/list_shape.ts";
import type { Span } from "../model/source.ts";
import { annotatedType, bindPattern } from "./check_pattern.ts";
import type { Skeleton, Term, Type } from "./core.ts";
import { Consequence, count, refuse } from "./errors.ts";
import { expectType, type Inference, memberType, type NamedType } from "./inference.ts";
import {
  type Expression,
  type Field,
  isConstructor,
  type OfKind,
  type Reference,
  showReference,
} from "./syntax_tree.ts";
import { UNIT } from "./types.ts";
import { describe, FAULTY, isUnknown, known, unify } from "./unify.ts";

/** Checks the body of a `λ`. */
type CheckSkeleton = (syntax: Expression, expected: Type | undefined) => Skeleton;

const NOT_TERMS = { chain: "`let` or `;`", exists: "`let`", branch: "`branch`", match: "`match`", apply: "call" };

/** How a message refers to an expression. */
export function subject(syntax: Expression): string {
  return syntax.kind === "reference" ? `\`${showReference(syntax)}\`` : "this";
}

/** Whether an application builds a value, as `C x` does, instead of calling a function. */
export function isConstruction({ callee }: OfKind<Expression, "apply">): boolean {
  return callee.kind === "reference" && isConstructor(callee);
}

/** Whether an expression has the form of a term, on the outside. */
export function isTerm(syntax: Expression): boolean {
  return !(syntax.kind in NOT_TERMS) || syntax.kind === "apply" && isConstruction(syntax);
}

/** Stands for a term that has an error. */
export function faultyTerm(span: Span): Term {
  return { kind: "variable", variable: { name: "_", type: FAULTY }, type: FAULTY, span };
}

/** Checks the terms of one body. */
export class TermChecker {
  readonly #inference: Inference;
  readonly #skeleton: CheckSkeleton;

  /** `skeleton` checks the skeletons inside terms. */
  constructor(inference: Inference, skeleton: CheckSkeleton) {
    this.#inference = inference;
    this.#skeleton = skeleton;
  }

  /** A term of the `expected` type, if there is one. */
  check(syntax: Expression, expected: Type | undefined): Term {
    const term = this.infer(syntax, expected);
    if (expected === undefined || term.type === expected) return term;
    return this.#held(
      term,
      expected,
      syntax.span,
      (is, not) => `${subject(syntax)} has type ${is} but ${not} is expected`,
    );
  }

  /** The argument of a function, a constructor or a field that `takes` this type. */
  argument(syntax: Expression, takes: Type, taker: Expression): Term {
    const term = this.infer(syntax, takes);
    if (term.type === takes) return term;
    return this.#held(term, takes, syntax.span, (given, not) => `${subject(taker)} takes ${not} but is given ${given}`);
  }

  #held(term: Term, type: Type, span: Span, explain: (actual: string, expected: string) => string): Term {
    return this.#inference.attempt(() => (expectType(term.type, type, span, explain), term), () => faultyTerm(span));
  }

  /** A term with its own type. The caller must then hold it to `wanted`, which here only resolves names. */
  infer(syntax: Expression, wanted: Type | undefined): Term {
    return this.#inference.attempt(() => this.#infer(syntax, wanted), () => faultyTerm(syntax.span));
  }

  #infer(syntax: Expression, wanted: Type | undefined): Term {
    switch (syntax.kind) {
      case "list":
        return this.#list(syntax, wanted);
      case "reference":
        return isConstructor(syntax) ? this.#construct(syntax, [], wanted, syntax.span) : this.#inference.value(syntax);
      case "tuple":
        return this.#tuple(syntax, wanted && known(wanted));
      case "record":
        return this.#record(syntax, wanted);
      case "field":
        return this.#field(syntax);
      case "component":
        return this.#component(syntax);
      case "update":
        return this.#update(syntax, wanted);
      case "lambda":
        return this.#lambda(syntax, wanted && known(wanted));
      case "annotated":
        return this.check(syntax.inner, this.#inference.type(syntax.type));
      case "apply":
        if (isConstruction(syntax)) {
          return this.#construct(syntax.callee as Reference, syntax.args, wanted, syntax.span);
        }
    }
    const advice = "name its result first, with `let x = ... in`";
    return refuse(`a term can hold no ${NOT_TERMS[syntax.kind]}; ${advice}`, syntax.span);
  }

  #construct(reference: Reference, args: readonly Expression[], wanted: Type | undefined, span: Span): Term {
    if (args.length > 1) {
      const advice = `write \`${showReference(reference)} (a, b)\`, or bracket its argument`;
      refuse(`a constructor takes one argument but is given ${args.length}; ${advice}`, span);
    }
    const { type, index } = this.#inference.variant(reference, wanted, args.length === 0);
    const payload = this.argument(args[0] ?? { kind: "tuple", items: [], span }, memberType(type, index), reference);
    return this.#inference.node({ kind: "construct", index, payload, type, span });
  }

  #tuple({ items: written, span }: OfKind<Expression, "tuple">, wanted: Type | undefined): Term {
    const hints = wanted?.kind === "tuple" && wanted.items.length === written.length ? wanted.items : undefined;
    const items: Term[] = [];
    let fits = true;
    for (let index = 0; index < written.length; index++) {
      const item = this.infer(written[index], wanted === FAULTY ? FAULTY : hints?.[index]);
      // What one item shows helps with the next. The caller reports a mismatch, for the whole tuple.
      fits &&= hints !== undefined && unify(item.type, hints[index], item.span);
      items.push(item);
    }
    const type: Type = fits && hints && wanted ? wanted : { kind: "tuple", items: items.map((item) => item.type) };
    return this.#inference.node({ kind: "tuple", items, type, span });
  }

  #list({ items, span }: OfKind<Expression, "list">, wanted: Type | undefined): Term {
    const inference = this.#inference;
    const { type, shape, components, member } = inference.list(wanted, span);
    const construct = (index: number, items: Term[]): Term => {
      const payload = inference.node({
        kind: "tuple",
        items,
        type: items.length === 0 ? UNIT : memberType(type, index),
        span,
      });
      return inference.node({ kind: "construct", index, payload, type, span });
    };
    return buildList(shape, items.map((item) => this.check(item, member)), construct(shape.empty, []), (list, term) => {
      const whole = (): Term => term.kind === "tuple" ? term : this.#copy(term);
      const parts = components.length === 1
        ? [term]
        : components.map((part, i) => this.#project(whole(), i, part, term.span));
      return construct(shape.link, parts.toSpliced(shape.rest, 0, list));
    });
  }

  /** A record of these fields, and of what `missing` gives for the others. */
  #fill(
    { type, indices }: { type: NamedType; indices: readonly number[] },
    fields: readonly Field<Expression>[],
    span: Span,
    missing: (index: number) => Term,
  ): Term {
    const given = new Map<number, Term>();
    for (const { field, value } of fields) {
      const index = indices[given.size];
      given.set(index, this.argument(value, memberType(type, index), field));
    }
    const items = type.declaration.members.map((_, index) => given.get(index) ?? missing(index));
    return this.#inference.node({ kind: "tuple", items, type, span });
  }

  #record({ fields, span }: OfKind<Expression, "record">, wanted: Type | undefined): Term {
    const record = this.#inference.record(fields, wanted, true);
    const { name, members } = record.type.declaration;
    return this.#fill(
      record,
      fields,
      span,
      (index) => refuse(`the field \`${members[index].name}\` of ${name} is missing`, span),
    );
  }

  /** The record type of `target`, which must have these fields. */
  #recordOf(target: Term, fields: readonly { field: Reference }[]): { type: NamedType; indices: number[] } {
    const record = this.#inference.record(fields, target.type);
    const { name } = fields[0].field;
    expectType(
      target.type,
      record.type,
      target.span,
      (is, not) => `\`${name}\` is a field of ${not} but this has type ${is}`,
    );
    return record;
  }

  #field(syntax: OfKind<Expression, "field">): Term {
    const target = this.infer(syntax.target, undefined);
    const { type, indices: [index] } = this.#recordOf(target, [syntax]);
    return this.#project(target, index, memberType(type, index), syntax.span);
  }

  #component({ target: written, position, span }: OfKind<Expression, "component">): Term {
    const target = this.infer(written, undefined);
    const type = known(target.type);
    if (type === FAULTY) throw new Consequence();
    if (isUnknown(type)) refuse("the type of this tuple is not known here; annotate it", written.span);
    if (type.kind !== "tuple") refuse(`${subject(written)} has type ${describe(type, span)}, which is no tuple`, span);
    if (position < 1 || position > type.items.length) {
      refuse(`${describe(type, span)} has ${count(type.items.length, "component")}, counted from 1`, span);
    }
    return this.#project(target, position - 1, type.items[position - 1], span);
  }

  #update({ target: written, fields, span }: OfKind<Expression, "update">, wanted: Type | undefined): Term {
    const target = this.infer(written, wanted);
    const record = this.#recordOf(target, fields);
    const kept = (index: number): Term =>
      this.#project(target.kind === "tuple" ? target : this.#copy(target), index, memberType(record.type, index), span);
    return this.#fill(record, fields, span, kept);
  }

  /** A written tuple gives up its item, so only paths such as `r.f.g` are projected, and updates copy little. */
  #project(tuple: Term, index: number, type: Type, span: Span): Term {
    if (tuple.kind === "tuple") return tuple.items[index];
    return this.#inference.node({ kind: "project", tuple, index, type, span });
  }

  /** Keeps the core a tree. */
  #copy(path: Term): Term {
    return this.#inference.node(path.kind === "project" ? { ...path, tuple: this.#copy(path.tuple) } : { ...path });
  }

  #lambda(syntax: OfKind<Expression, "lambda">, wanted: Type | undefined): Term {
    const inference = this.#inference;
    const { span } = syntax;
    const from = annotatedType(inference, syntax.parameter);
    if (wanted === FAULTY) wanted = { kind: "arrow", from: FAULTY, to: FAULTY };
    const result = wanted?.kind === "arrow" && unify(from, wanted.from, span) ? wanted.to : undefined;
    const mark = inference.mark();
    const parameter = bindPattern(inference, syntax.parameter, from);
    const body = this.#skeleton(syntax.body, result);
    inference.leave(mark);
    return inference.node({ kind: "lambda", parameter, body, type: { kind: "arrow", from, to: body.type }, span });
  }
}
