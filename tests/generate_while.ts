import { Random } from "../mod.ts";

/** A random While program over a few variables. Most of its loops end. */
export function generateWhile(seed) {
  const random = new Random(seed);
  const names = ["a", "b", "c", "d"];
  const literal = () => random.below(9) - 3;
  const operand = () => {
    const low = literal();
    return random.pick([random.pick(names), random.pick(names), `${low}`, `rand(${low}, ${low + random.below(4)})`]);
  };
  const sum = () => Array.from({ length: 1 + random.below(2) + random.below(2) }, operand).join(" + ");
  const test = () =>
    random.pick([`${sum()} < ${sum()}`, `${sum()} == ${operand()}`, `(${sum()} < ${operand()}) == 0`, sum()]);
  const block = (depth) => `{ ${Array.from({ length: 1 + random.below(3) }, () => statement(depth)).join("; ")} }`;
  function statement(depth) {
    const name = random.pick(names);
    switch (random.below(depth === 0 ? 3 : 7)) {
      case 0:
        return `${name} := ${name} + ${literal()}`;
      case 1:
        return `${name} := ${sum()}`;
      case 2:
        return random.pick([`${name} := ${test()}`, `${random.pick(["e", name])} := ${operand()}`, "skip"]);
      case 3:
      case 4:
        return `if (${test()}) ${block(depth - 1)} else ${block(depth - 1)}`;
      case 5:
        return `while (${name} < ${operand()} + 6) { ${block(depth - 1)}; ${name} := ${name} + ${
          1 + random.below(3)
        } }`;
      default:
        return `while (${random.pick([test(), "rand(0, 2)"])}) ${block(depth - 1)}`;
    }
  }
  return `${names.map((name) => `${name} := ${random.pick([literal(), "rand(-2, 3)"])}`).join("; ")}; ${block(3)}; ${
    block(2)
  }`;
}
