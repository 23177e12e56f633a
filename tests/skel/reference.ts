/** The plainest evaluator of the core, as a witness that the checker's output means what the source says. */
import { substitute } from "../../lib/skel/types.ts";

class OutOfSteps extends Error {}

/** The bindings of a match, added to `environment`, or `undefined`. */
function match(pattern, value, environment) {
  switch (pattern.kind) {
    case "wildcard":
      return environment;
    case "variable":
      return new Map(environment).set(pattern.variable, value);
    case "or":
      return match(pattern.left, value, environment) ?? match(pattern.right, value, environment);
    case "construct":
      return pattern.index === value.index ? match(pattern.payload, value.payload, environment) : undefined;
    case "tuple":
      return pattern.items.reduce((inner, item, index) => inner && match(item, value.items[index], inner), environment);
  }
}

function valueOf(term, environment, typeArgs) {
  const inner = (part) => valueOf(part, environment, typeArgs);
  switch (term.kind) {
    case "variable":
      return environment.get(term.variable);
    case "global":
      return valueOf(term.declaration.body, new Map(), term.typeArgs.map((arg) => substitute(arg, typeArgs)));
    case "construct":
      return { type: term.type, index: term.index, payload: inner(term.payload) };
    case "tuple":
      return { type: term.type, items: term.items.map(inner) };
    case "project":
      return inner(term.tuple).items[term.index];
    case "lambda":
      return { lambda: term, environment, typeArgs };
  }
}

function valuesOf(type) {
  const parts = type.items ?? type.declaration.members.map((member) => substitute(member.type, type.args));
  if (type.declaration?.kind === "variant") {
    return parts.flatMap((part, index) => valuesOf(part).map((payload) => ({ type, index, payload })));
  }
  const rows = parts.reduce((rows, part) => rows.flatMap((row) => valuesOf(part).map((last) => [...row, last])), [[]]);
  return rows.map((items) => ({ type, items }));
}

function* apply(callee, args, budget) {
  if (args.length === 0) return yield callee;
  const environment = match(callee.lambda.parameter, args[0], callee.environment);
  if (environment === undefined) return;
  for (const result of run(callee.lambda.body, environment, callee.typeArgs, budget)) {
    yield* apply(result, args.slice(1), budget);
  }
}

function* run(skeleton, environment, typeArgs, budget) {
  if (budget.steps-- === 0) throw new OutOfSteps();
  const value = (term) => valueOf(term, environment, typeArgs);
  switch (skeleton.kind) {
    case "return":
      return yield value(skeleton.term);
    case "apply":
      return yield* apply(value(skeleton.callee), skeleton.args.map(value), budget);
    case "exists":
      return yield* valuesOf(substitute(skeleton.type, typeArgs));
    case "branch":
      for (const branch of skeleton.branches) yield* run(branch, environment, typeArgs, budget);
      return;
  }
  for (const result of run(skeleton.bound ?? skeleton.scrutinee, environment, typeArgs, budget)) {
    const arm = (skeleton.arms ?? [skeleton]).find(({ pattern }) => match(pattern, result, environment));
    if (arm) yield* run(arm.body, match(arm.pattern, result, environment), typeArgs, budget);
  }
}

function show({ lambda, type, index, payload, items }) {
  if (lambda) return "<function>";
  const members = type.declaration?.members;
  if (items) return `(${items.map((item, at) => (members ? `${members[at].name} = ` : "") + show(item)).join(", ")})`;
  const argument = show(payload);
  if (argument === "()") return members[index].name;
  return `${members[index].name} ${/^\w+ /.test(argument) ? `(${argument})` : argument}`;
}

/** The printed results of a closed skeleton that are found within `steps`, and whether they are all of them. */
export function resultsOf(skeleton, steps = 1000) {
  const results = new Set();
  try {
    for (const result of run(skeleton, new Map(), [], { steps })) results.add(show(result));
  } catch (error) {
    if (error instanceof OutOfSteps) return { results, complete: false };
    throw error;
  }
  return { results, complete: true };
}
