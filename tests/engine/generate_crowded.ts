import { Random } from "../../mod.ts";

const FUNCTIONS = 3;

/**
 * A random C program whose functions call one another and jump between labels, with assertions all through. `main`
 * reaches them through `loops` nested loops and a tree of `2 ** levels` calls, so that the solver must merge visits.
 */
export function generateCrowded(seed, { loops, levels }) {
  const random = new Random(seed);
  const small = () => random.below(7) - 2;
  const name = () => random.pick(["a", "b", "g", "h"]);
  const sum = () => random.pick([`${name()} + ${small()}`, `${name()} - ${name()}`, `${small()}`, "rand(0, 2)"]);
  const test = () => `${name()} ${random.pick(["<", "<=", "!=", "=="])} ${sum()}`;
  const callee = () => `f${random.below(FUNCTIONS)}`;
  const block = (depth) => Array.from({ length: 1 + random.below(2) }, () => statement(depth)).join("\n");
  function statement(depth) {
    switch (random.below(depth === 0 ? 6 : 9)) {
      case 0:
      case 1:
        return `${name()} = ${sum()};`;
      case 2:
        return `assert(${name()} != ${random.below(30) - 8});`;
      case 3:
        return `if (n > 0) ${random.pick(["a =", "g =", "return"])} ${callee()}(n - 1, ${sum()});`;
      case 4:
        return `if (n-- > 0) goto L${random.below(3)};`;
      case 5:
        return random.below(4) === 0 ? `if (${name()} == ${10 + small()}) exit(a);` : `${name()}++;`;
      case 6:
        return `if (${test()}) { ${block(depth - 1)} } else { ${block(depth - 1)} }`;
      default:
        return `for (int i = 0; i < 2; i++) { ${block(depth - 1)} }`;
    }
  }
  const lines = ["int g, h;"];
  for (let i = 0; i < FUNCTIONS; i++) {
    const parts = [0, 1, 2].map((label) => `L${label}: ${statement(random.below(3))}`);
    lines.push(`int f${i}(int n, int a) { int b = ${small()};\n${parts.join("\n")}\nreturn ${sum()}; }`);
  }
  lines.push(`void t0(int a) { h = ${callee()}(rand(0, 2), a); }`);
  for (let i = 1; i <= levels; i++) {
    const [left, right] = [`t${i - 1}(a + ${small()});`, `t${i - 1}(a - ${small()});`];
    lines.push(`void t${i}(int a) { if (rand(0, 1)) ${left} else ${right} }`);
  }
  const nest = Array.from({ length: loops }, (_, i) => `for (int k${i} = rand(0, 1); k${i} < 2; k${i}++) `).join("");
  const [inNest, inTree] = [`t0(a++);`, `t${levels}(a);`];
  lines.push(`int main() { int a = 0;\n${random.below(2) ? `${nest}${inNest}` : inTree}\nreturn a; }`);
  return lines.join("\n");
}
