/** Any text gives a tree or a located error. Texts are samples that were cut, spliced and sprinkled with noise. */
import { checkSemantics } from "../../lib/skel/check.ts";
import { c, InputError, lambda, Language, numeric, parseStrategy, Random, scheme, whileLanguage } from "../../mod.ts";
import { generateC } from "../c/generate_program.ts";
import { generateWhile } from "../generate_while.ts";
import { generateLambda } from "../lambda/generate.ts";
import { generateScheme } from "../scheme/generate.ts";
import { generateSemantics } from "../skel/generate_semantics.ts";
import { FILES, textsIn } from "../skel/load.ts";

const NOISE = [
  ..."(){}[]<>;:,.|\\/*#'\"`@=+-!?&%$^~_ \t\r\n\0",
  ..."λ → ← \u00a0 \ufeff \ud800 😀 (* *) /* */ // #| |# #; ## __proto__ constructor 99999999999999999999 0x 1e9".split(
    " ",
  ),
];

const PREPROCESSED = `#include <assert.h>
#include <limits.h>
#define TWICE(x, ...) ((x) + (x))
#define NAME(a, b) a ## b
#if defined(TWICE) && INT_MAX > 0x7f
enum colour { RED, GREEN = 'a' };
typedef unsigned long size;
#else
#error none
#endif
extern int input(void) __attribute__((pure));
int main(int argc, char **argv) { static size NAME(n, 1) = sizeof(int); //@ assert 0 <= n1 < 9 ==> \\true;
  assert(TWICE(n1, 2) != GREEN); return input(); }`;

const SKEL_FILES = [...textsIn(FILES).values()];
const terms = new Language({ ...whileLanguage.definition, parse: undefined });
const loading = (language) => (text) => language.load(text);

/** For each parser: how it reads, a sample for a seed, and whether its errors have a place. */
const PARSERS = {
  while: [loading(whileLanguage), generateWhile, true],
  lambda: [loading(lambda), generateLambda, true],
  scheme: [loading(scheme), generateScheme, true],
  c: [loading(c), (seed) => seed % 2 ? PREPROCESSED : generateC(seed, { inputs: true }).text, true],
  term: [loading(terms), () => 'Seq (Assign ("x", Const -1), While (Lt (Var x, Rand (0, 9)), (* no *) Skip))', true],
  skel: [
    (text) => checkSemantics({ file: "fuzz.sk", text }),
    (seed) => seed % 3 ? SKEL_FILES[seed % SKEL_FILES.length] : generateSemantics(seed).text,
    true,
  ],
  strategy: [parseStrategy, () => "delay(2)+thresholds(-1, 40)+up-to,narrow", false],
  domain: [numeric.parseDomain, () => "disjunction(product(octagon, congruence)*sign, 3)", false],
};

function mutate(sample, random) {
  const words = sample.match(/\w+|\s+|[^]/g);
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const [at, from] = [random.below(words.length + 1), random.below(words.length + 1)];
    const inserted = random.pick([
      [],
      [random.pick(NOISE)],
      words.slice(from, from + 1),
      words.slice(from, from + random.below(12)),
    ]);
    words.splice(at, random.pick([0, 1, 1, 1, random.below(12), random.below(9) ? 1 : Infinity]), ...inserted);
  }
  return words.join("");
}

/** Tries every parser on some texts made from the seed. It counts them, and throws at the first fault. */
export function fuzzParsers(seed, counts) {
  const random = new Random(seed);
  for (const [name, [read, sampleOf, isLocated]] of Object.entries(PARSERS)) {
    const sample = sampleOf(seed);
    for (let i = 0; i < 8; i++) {
      const text = mutate(sample, random);
      let outcome = "accepted";
      try {
        read(text);
      } catch (error) {
        if (
          !(error instanceof InputError && (!isLocated || (error.line >= 1 && error.column >= 1)) && error.render())
        ) {
          throw new Error(`${name}, seed ${seed}, on ${JSON.stringify(text)}`, { cause: error });
        }
        outcome = "refused";
      }
      counts[`${name} ${outcome}`] = (counts[`${name} ${outcome}`] ?? 0) + 1;
    }
  }
}
