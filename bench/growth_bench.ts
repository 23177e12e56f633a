/** How parsing and analysis grow with a program's length, its variables and its nesting. */
import { checkSemantics } from "../lib/skel/check.ts";
import { Analyser, c, whileLanguage } from "../mod.ts";
import { C, nest, sequence, WHILE, wide } from "./programs.ts";

function compare(group: string, sizes: readonly number[], prepare: (size: number) => () => unknown): void {
  for (const size of sizes) {
    let action: (() => unknown) | undefined;
    Deno.bench(`${group} ${size}`, { group, baseline: size === sizes[0], n: 5, warmup: 1 }, (bench) => {
      action ??= prepare(size);
      bench.start();
      action();
      bench.end();
    });
  }
}

const analyser = new Analyser(c);

function analysing(text: string): () => unknown {
  const program = c.load(text);
  return () => analyser.analyse(program);
}

for (const [language, dialect] of [[c, C], [whileLanguage, WHILE]] as const) {
  compare(`parse ${language.name}, statements`, [10_000, 100_000], (size) => {
    const text = sequence(dialect, size);
    return () => language.load(text);
  });
}
Deno.bench("parse and check c.sk", () => void checkSemantics(c.definition.semantics));

compare("analyse, statements", [10_000, 100_000], (size) => analysing(sequence(C, size)));
compare("analyse, nesting", [16, 32], (depth) => analysing(nest(C, depth)));
compare("analyse 2,000 loops, variables", [50, 5000], (variables) => analysing(wide(C, variables, 2000)));
