/** Languages as a user would write them: a Skel file, and a table of ready-made items. */
import { checkContainment } from "../../lib/validate/containment.ts";
import { analyse, Analyser, Interpreter, Language, ready } from "../../mod.ts";
import { assert } from "../assert.ts";

/** A Skel file of a folder, with the reader of the modules beside it. */
export function skelIn(folder, file) {
  const modules = (name) => ({ file: name, text: Deno.readTextFileSync(new URL(name, folder)) });
  return { semantics: modules(file), modules };
}

export const own = (file) => skelIn(new URL("files/", import.meta.url), file);

/** A language over the primitives of imp.sk. */
function overImp(file, entry) {
  const inImp = (table) => Object.fromEntries(Object.entries(table).map(([name, item]) => [`imp::${name}`, item]));
  return new Language({
    name: file,
    ...own(file),
    entry,
    types: inImp({ name: ready.names, lit: ready.literals, int: ready.integers, store: ready.stores() }),
    values: inImp({
      number: ready.toInteger,
      add: ready.arithmetic("+"),
      less: ready.comparison("<"),
      rand: ready.between,
      isZero: ready.isZero,
      isNotZero: ready.isNotZero,
      read: ready.read,
      write: ready.write,
    }),
  });
}

export const curried = overImp("monad_curried.sk", "exec");
export const withRecord = overImp("monad_record.sk", "main");
export const stale = overImp("stale.sk", "exec");
export const threads = overImp("threads.sk", "exec");

export const tagged = new Language({
  name: "tagged",
  ...own("tagged.sk"),
  entry: "exec",
  types: { name: ready.names, lit: ready.literals, int: ready.integers, store: ready.stores("value") },
  values: {
    number: ready.toInteger,
    rand: ready.between,
    add: ready.arithmetic("+"),
    less: ready.comparison("<"),
    equal: ready.comparison("=="),
    read: ready.read,
    write: ready.write,
  },
});

/** Statements in sequence, as a term. */
export const seq = (...statements) => statements.reduceRight((rest, first) => `Seq (${first}, ${rest})`);

export const increment = (name, by = 1) => `Assign (${name}, Plus (Var ${name}, Const ${by}))`;

/** A Peano numeral, and those in a text. */
export const nat = (n, prefix = "") => `${prefix}S (`.repeat(n) + `${prefix}Z` + ")".repeat(n);
export const natsIn = (text) => text.match(/(S \(?)*Z/g).map((numeral) => numeral.split("S").length - 1);

/** The final bounds of a complete analysis, each as `low..high`. */
export function boundsOf(language, program, options) {
  const { status, result } = analyse(language, program, options);
  assert.equal(status, "complete");
  return Object.fromEntries(Object.entries(result.bounds).map(([name, bounds]) => [name, bounds.join("..")]));
}

/** The analysis completes, and contains every path. */
export function assertContained(language, program, options) {
  const [analyser, interpreter] = [new Analyser(language, options), new Interpreter(language)];
  const { compared, violation } = checkContainment(analyser, interpreter, language.load(program), {
    runs: 0,
    steps: 1e5,
  });
  assert.equal(violation, undefined, `${violation}\nin ${program}`);
  assert.ok(compared > 0, program);
}
