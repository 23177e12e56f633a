import { lambda } from "../../domains/lambda/mod.ts";

/** The calls that a run of a term makes within some steps, by an evaluator that owes nothing to the semantics. */
export function callsOfTerm(text, steps) {
  const program = lambda.load(text);
  const calls = new Map();
  let fuel = steps;
  function evaluate(point, environment) {
    if (--fuel < 0) return undefined;
    const [first, second] = program.unfold(point);
    if (program.constructorOf(point) === "Var") return environment.get(first);
    if (program.constructorOf(point) === "Lam") return { point, parameter: first, body: second.point, environment };
    const callee = evaluate(first.point, environment);
    const argument = evaluate(second.point, environment);
    if (fuel < 0) return undefined;
    calls.set(`${point} ${callee.point}`, [point, callee.point]);
    return evaluate(callee.body, new Map(callee.environment).set(callee.parameter, argument));
  }
  evaluate(0, new Map());
  return [...calls.values()];
}
