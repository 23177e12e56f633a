/** Programs that grow in one direction, in C or in While. Every assertion in them holds. */
import { Random } from "../mod.ts";

/** How one language spells the statements that the programs need. */
interface Dialect {
  program(variables: readonly string[], body: readonly string[]): string;
  assign(target: string, value: string): string;
  assert(condition: string): string;
  readonly unknown: string;
}

/** C, in the style of the Code2Inv benchmarks. */
export const C: Dialect = {
  program: (variables, body) =>
    `int main() {\n${variables.map((name) => `int ${name};\n`).join("")}${body.join("\n")}\n}\n`,
  assign: (target, value) => `${target} = ${value};`,
  assert: (condition) => `assert(${condition});`,
  unknown: "unknown()",
};

/** While has no assertion, so it has `skip` there. */
export const WHILE: Dialect = {
  program: (_, body) => `${body.join("\n")}\n`,
  assign: (target, value) => `${target} := ${value};`,
  assert: () => "skip;",
  unknown: "rand(0, 1)",
};

function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, i) => `${prefix}${i}`);
}

/** About `statements` statements over 50 variables: one nest of three loops after another, with branches. */
export function sequence(dialect: Dialect, statements: number): string {
  const random = new Random(1);
  const [data, counters] = [numbered("v", 47), numbered("i", 3)];
  const assignment = (): string => {
    const [target, other, step] = [random.pick(data), random.pick(data), 1 + random.below(9)];
    const values = [
      `${target} + ${step}`,
      `${other} + ${step}`,
      `${other} + -${step}`,
      `${step}`,
      other,
      `i0 + ${step}`,
    ];
    return dialect.assign(target, random.pick(values));
  };
  const loop = (depth: number): string[] => {
    const [counter, bound] = [counters[depth], random.pick([10, 50, 100, 1000])];
    const tests = [
      `${random.pick(data)} < ${random.pick(data)}`,
      `${random.pick(data)} < ${random.below(100)}`,
      dialect.unknown,
    ];
    return [
      dialect.assign(counter, "0"),
      `while (${counter} < ${bound}) {`,
      assignment(),
      `if (${random.pick(tests)}) { ${assignment()} } else { ${assignment()} }`,
      ...depth < 2 ? loop(depth + 1) : [],
      assignment(),
      dialect.assign(counter, `${counter} + 1`),
      "}",
      dialect.assert(`${counter} == ${bound}`),
    ];
  };
  const variables = [...data, ...counters];
  const body = variables.map((name) => dialect.assign(name, `${random.below(10)}`));
  for (let count = body.length; count + 27 <= statements; count += 27) body.push(...loop(0));
  return dialect.program(variables, body);
}

/** `depth` counting loops of `rounds` rounds, one inside the other. */
export function nest(dialect: Dialect, depth: number, rounds = 100): string {
  const counters = numbered("i", depth);
  return dialect.program(["s", ...counters], [
    dialect.assign("s", "0"),
    ...counters.flatMap((i) => [dialect.assign(i, "0"), `while (${i} < ${rounds}) {`]),
    dialect.assign("s", "s + 1"),
    ...counters.toReversed().flatMap((i) => [dialect.assign(i, `${i} + 1`), "}", dialect.assert(`${i} == ${rounds}`)]),
    dialect.assert("s >= 0"),
  ]);
}

/** Sets `variables` variables, and then runs `loops` loops that each touch four of them. */
export function wide(dialect: Dialect, variables: number, loops: number): string {
  const names = numbered("v", variables);
  const [a, b, i, j] = [0.1, 0.4, 0.7, 0.9].map((share) => names[Math.floor(share * variables)]);
  const inner = `while (${j} < 10) { if (${dialect.unknown}) { ${dialect.assign(a, j)} } else { ${
    dialect.assign(b, i)
  } }`;
  const loop = [dialect.assign(i, "0"), `while (${i} < 10) {`, dialect.assign(j, "0"), inner];
  loop.push(dialect.assign(j, `${j} + 1`), "}", dialect.assign(i, `${i} + 1`), "}");
  return dialect.program(names, [...names.map((name) => dialect.assign(name, "0")), ...Array(loops).fill(loop).flat()]);
}
