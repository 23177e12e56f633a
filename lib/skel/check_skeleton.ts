/** Checks skeletons, and spells out `;` and binders. */
import type { Span } from "../model/source.ts";
import { annotatedType, bindPattern } from "./check_pattern.ts";
import { faultyTerm, isConstruction, subject, TermChecker } from "./check_term.ts";
import type { Arm, Skeleton, Term, Type } from "./core.ts";
import { count, refuse } from "./errors.ts";
import { expectType, type Inference } from "./inference.ts";
import type { BinderUse, Expression, OfKind, Step } from "./syntax_tree.ts";
import { partsOf, sameType } from "./types.ts";
import { describe, FAULTY, isUnknown, known, unify, unknown } from "./unify.ts";

/** How a binder's function takes its two arguments. */
interface BinderShape {
  readonly paired: boolean;
  readonly computation: Type;
  readonly continuation: OfKind<Type, "arrow">;
  readonly result: Type;
}

/** A checked step of a chain, waiting for what follows it. */
interface OpenStep {
  /** The type that what follows must have. */
  readonly expected: Type | undefined;
  close(rest: Skeleton, span: Span): Skeleton;
}

/** Stands for a binder that has an error. */
const FAULTY_BINDER: BinderShape = {
  paired: false,
  computation: FAULTY,
  continuation: { kind: "arrow", from: FAULTY, to: FAULTY },
  result: FAULTY,
};

function hasFault(type: Type): boolean {
  return type === FAULTY || partsOf(type).some(hasFault);
}

/** The shape of a function that a binder can stand for. Refuses any other. */
export function binderShape(type: Type, span: Span): BinderShape {
  const shapes: BinderShape[] = [];
  const consider = (paired: boolean, computation: Type, second: Type, result: Type): void => {
    const continuation = known(second);
    if (continuation.kind === "arrow") shapes.push({ paired, computation, continuation, result });
  };
  const head = known(type);
  if (hasFault(head)) return FAULTY_BINDER;
  if (head.kind === "arrow") {
    const [from, to] = [known(head.from), known(head.to)];
    if (from.kind === "tuple" && from.items.length === 2) consider(true, from.items[0], from.items[1], to);
    if (to.kind === "arrow") consider(false, from, to.from, to.to);
  }
  if (shapes.length === 0) {
    const forms = "(m, a -> n) -> r or m -> (a -> n) -> r";
    refuse(`a binder needs a function of type ${forms}, but this has type ${describe(type, span)}`, span);
  }
  // A monad of pairs or of continuations fits both ways; a bind gives what its continuation gives.
  return shapes.find(({ continuation, result }) => sameType(continuation.to, result)) ?? shapes[0];
}

function resultType(type: Type, arity: number): Type | undefined {
  for (let given = 0; given < arity; given++) {
    if (type.kind !== "arrow") return undefined;
    type = type.to;
  }
  return type;
}

/** Checks the skeletons of one body. */
export class SkeletonChecker {
  /** Checks its terms. */
  readonly terms: TermChecker;
  readonly #inference: Inference;

  /** The caller finishes `inference` afterwards. */
  constructor(inference: Inference) {
    this.#inference = inference;
    this.terms = new TermChecker(inference, this.check.bind(this));
  }

  /** A skeleton of the `expected` type, if there is one. */
  check(syntax: Expression, expected: Type | undefined): Skeleton {
    const { span } = syntax;
    return this.#inference.attempt(() => this.#check(syntax, expected), () => ({ kind: "exists", type: FAULTY, span }));
  }

  #check(syntax: Expression, expected: Type | undefined): Skeleton {
    const { span } = syntax;
    switch (syntax.kind) {
      case "chain":
        return this.#chain(syntax, expected);
      case "match":
        return this.#match(syntax, expected);
      case "branch":
        return this.#branch(syntax, expected);
      case "exists":
        return this.#inference.node({ kind: "exists", type: expected ?? unknown(), span });
      case "annotated": {
        const type = this.#inference.type(syntax.type);
        this.#expect(type, expected, span, (is, not) => `this has type ${is} but ${not} is expected`);
        return this.check(syntax.inner, type);
      }
      case "apply":
        if (!isConstruction(syntax)) return this.#apply(syntax, expected);
    }
    const term = this.terms.check(syntax, expected);
    return this.#inference.node({ kind: "return", term, type: term.type, span });
  }

  /** A mismatch here leaves the rest to be checked. */
  #expect(type: Type, expected: Type | undefined, span: Span, explain: (is: string, not: string) => string): void {
    if (expected) this.#inference.attempt(() => expectType(type, expected, span, explain), () => {});
  }

  #apply(syntax: OfKind<Expression, "apply">, expected: Type | undefined): Skeleton {
    const { span } = syntax;
    const callee = this.terms.infer(syntax.callee, undefined);
    if (expected !== undefined && callee.kind === "global" && callee.typeArgs.length > 0) {
      // The result may settle type arguments, and so constructors among the arguments. A mismatch is reported below.
      const result = resultType(callee.type, syntax.args.length);
      if (result !== undefined) unify(result, expected, span);
    }
    const args: Term[] = [];
    let type = callee.type;
    for (const written of syntax.args) {
      if (isUnknown(known(type))) unify(type, { kind: "arrow", from: unknown(), to: unknown() }, span);
      const arrow: Type = known(type) === FAULTY ? { kind: "arrow", from: FAULTY, to: FAULTY } : known(type);
      if (arrow.kind !== "arrow") {
        const has = `${subject(syntax.callee)} has type ${describe(callee.type, span)}`;
        refuse(`${has}, so it takes ${count(args.length, "argument")} but is given ${syntax.args.length}`, span);
      }
      args.push(this.terms.argument(written, arrow.from, syntax.callee));
      type = arrow.to;
    }
    if (expected !== undefined && type !== expected) {
      expectType(type, expected, span, (is, not) => `this call gives ${is} but ${not} is expected`);
    }
    return this.#inference.node({ kind: "apply", callee, args, type, span });
  }

  #branch(syntax: OfKind<Expression, "branch">, expected: Type | undefined): Skeleton {
    const branches: Skeleton[] = [];
    for (const written of syntax.branches) {
      branches.push(this.check(written, expected));
      expected ??= branches[0].type;
    }
    return this.#inference.node({ kind: "branch", branches, type: expected ?? unknown(), span: syntax.span });
  }

  #match(syntax: OfKind<Expression, "match">, expected: Type | undefined): Skeleton {
    const inference = this.#inference;
    const scrutinee = this.check(syntax.scrutinee, undefined);
    const arms: Arm[] = [];
    for (const arm of syntax.arms) {
      const mark = inference.mark();
      const pattern = bindPattern(inference, arm.pattern, scrutinee.type);
      const body = this.check(arm.body, expected);
      inference.leave(mark);
      expected ??= body.type;
      arms.push({ pattern, body });
    }
    return inference.node({ kind: "match", scrutinee, arms, type: expected ?? unknown(), span: syntax.span });
  }

  /** Two loops, down the chain and back, so that its length is no depth of the stack. */
  #chain({ steps, last, span }: OfKind<Expression, "chain">, expected: Type | undefined): Skeleton {
    const mark = this.#inference.mark();
    const open: OpenStep[] = [];
    for (const step of steps) {
      const checked = step.binder === null ? this.#let(step, expected) : this.#bind(step, step.binder, expected);
      expected = checked.expected;
      open.push(checked);
    }
    let rest = this.check(last, expected);
    this.#inference.leave(mark);
    for (let index = steps.length - 1; index >= 0; index--) {
      rest = open[index].close(rest, { source: span.source, start: steps[index].span.start, end: span.end });
    }
    return rest;
  }

  #let(step: Step, expected: Type | undefined): OpenStep {
    const inference = this.#inference;
    const annotation = step.pattern.kind === "annotated" ? annotatedType(inference, step.pattern) : undefined;
    const bound = this.check(step.bound, annotation);
    const pattern = bindPattern(inference, step.pattern, bound.type);
    return {
      expected,
      close: (body, span) => inference.node({ kind: "let", pattern, bound, body, type: body.type, span }),
    };
  }

  /** `let p =@ S1 in S2` is `let m = S1 in bind m (λ p → S2)`, where `m` has the very span of S1. */
  #bind(step: Step, binder: BinderUse, expected: Type | undefined): OpenStep {
    const inference = this.#inference;
    const find = (): Term =>
      binder.kind === "function"
        ? inference.value(binder.target)
        : inference.global(inference.scope.find("binder", { module: null, ...binder }), binder.span);
    const callee = inference.attempt(find, () => faultyTerm(binder.span));
    const shape = inference.attempt(() => binderShape(callee.type, binder.span), () => FAULTY_BINDER);
    const { paired, computation, continuation, result: type } = shape;
    this.#expect(type, expected, binder.span, (is, not) => `this binder gives ${is} but ${not} is expected`);
    const bound = this.check(step.bound, computation);
    const parameter = bindPattern(inference, step.pattern, continuation.from);
    const held = { variable: inference.variable("m", computation, bound.span), type: computation, span: bound.span };
    const close = (body: Skeleton, span: Span): Skeleton => {
      const items: Term[] = [
        inference.node({ kind: "variable", ...held }),
        inference.node({ kind: "lambda", parameter, body, type: continuation, span }),
      ];
      const pair: Type = { kind: "tuple", items: [computation, continuation] };
      const args: Term[] = paired ? [inference.node({ kind: "tuple", items, type: pair, span })] : items;
      const call = inference.node({ kind: "apply", callee, args, type, span });
      return inference.node({
        kind: "let",
        pattern: inference.node({ kind: "variable", ...held }),
        bound,
        body: call,
        type,
        span,
      });
    };
    return { expected: continuation.to, close };
  }
}
