import type { Name, Program, Variant } from "../../lib/mod.ts";

/** The term at a point, with the fewest parentheses that leave it readable. It uses no recursion. */
export function showTerm(program: Program, root: number): string {
  const texts: string[] = [];
  const pending: (Variant | string)[] = [program.nodes[root]];
  const push = (term: Variant, bracketed: readonly string[]): void => {
    if (bracketed.includes(program.constructorOf(term.point))) pending.push(")", term, "(");
    else pending.push(term);
  };
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") {
      texts.push(next);
      continue;
    }
    const [first, second, third] = program.unfold(next.point);
    const constructor = program.constructorOf(next.point);
    if (constructor === "Var") texts.push((first as Name).text);
    else if (constructor === "Lam") pending.push(second as Variant, `λ${(first as Name).text}. `);
    else if (constructor === "Let") {
      pending.push(third as Variant, " in ", second as Variant, `let ${(first as Name).text} = `);
    } else {
      push(second as Variant, ["App", "Lam", "Let"]);
      pending.push(" ");
      push(first as Variant, ["Lam", "Let"]);
    }
  }
  return texts.join("");
}
