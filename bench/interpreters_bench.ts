/** The derived interpreters against ones written for While alone. */
import { Analyser, Interpreter, numeric, whileLanguage } from "../mod.ts";
import { analyseDirectly, prepare } from "./direct_analyser.ts";
import { runDirectly } from "./direct_interpreter.ts";
import { nest, sequence, WHILE } from "./programs.ts";
import { treeOf } from "./while_tree.ts";

/** Enough runs for V8 to finish optimising both sides. */
const STEADY = { warmup: 100, n: 200 };

const FIBONACCI = `n := 0;
while (n < 5000) {
  a := 0; b := 1; i := 0;
  while (i < 30) { if (a < 1000) { c := a + b; a := b; b := c } else a := a + 1; i := i + 1 }
  n := n + 1
}`;

const interpreter = new Interpreter(whileLanguage);
for (const [name, text] of [["nest 3", nest(WHILE, 3, 60)], ["fibonacci", FIBONACCI]]) {
  const program = whileLanguage.load(text);
  const tree = treeOf(program);
  const group = `concrete, ${name}`;
  Deno.bench(`direct run, ${name}`, { group, ...STEADY, baseline: true }, () => void runDirectly(tree));
  Deno.bench(`derived run, ${name}`, { group, ...STEADY }, () => void interpreter.run(program));
}

const analyser = new Analyser(whileLanguage, { widening: "narrow(2)" });
const intervals = numeric.intervalDomain();
for (const [name, text] of [["seq 1000", sequence(WHILE, 1000)], ["seq 10000", sequence(WHILE, 10_000)]]) {
  const program = whileLanguage.load(text);
  const prepared = prepare(treeOf(program));
  const group = `abstract, ${name}`;
  Deno.bench(
    `direct analysis, ${name}`,
    { group, ...STEADY, baseline: true },
    () => void analyseDirectly(intervals, prepared),
  );
  Deno.bench(`derived analysis, ${name}`, { group, ...STEADY }, () => void analyser.analyse(program));
}
