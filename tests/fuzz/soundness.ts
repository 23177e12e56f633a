/** Whole programs of every language against their runs, under settings drawn from the seed. */
import { c, lambda, Random, scheme, whileLanguage } from "../../mod.ts";
import { generateMemoryC } from "../c/generate_memory.ts";
import { generateC } from "../c/generate_program.ts";
import { assertSound, DOMAINS, skeletonOver, WIDENINGS } from "../engine/support.ts";
import { generateWhile } from "../generate_while.ts";
import { generateLambda } from "../lambda/generate.ts";
import { generateScheme } from "../scheme/generate.ts";
import { generateSemantics } from "../skel/generate_semantics.ts";

const MORE_DOMAINS = [
  ...DOMAINS,
  "disjunction(polyhedra*congruence)",
  "octagon*congruence",
  "disjunction(zone, 2)",
  "set",
  "bits*bit-equalities",
  "polynomial*interval",
  "modes(set(2))",
  "modes(polyhedra, 4)",
];

/** Checks some programs made from the seed. It counts the values compared, and throws at the first that is missed. */
export function fuzzSoundness(seed, counts) {
  const random = new Random(seed);
  const check = (name, language, text, runs) => {
    const strategy = random.below(12) === 0 ? { preset: "paper" } : { widening: random.pick(WIDENINGS) };
    const tuning = { context: random.pick([0, 0, 1, 2]), cases: random.pick([0, 0, 0, 4]), work: 100_000 };
    const options = { domain: random.pick(MORE_DOMAINS), ...strategy, ...tuning };
    try {
      counts[name] = (counts[name] ?? 0) + assertSound(language, options, [text], { seed, runs, steps: 600 });
    } catch (cause) {
      throw new Error(`${name}, seed ${seed}, under ${JSON.stringify(options)}`, { cause });
    }
  };
  check("while", whileLanguage, generateWhile(seed), 3);
  check("c", c, generateC(seed, { inputs: true }).text, 3);
  check("c with memory", c, generateMemoryC(seed), 3);
  check("lambda", lambda, generateLambda(seed), 0);
  check("scheme", scheme, generateScheme(seed), 0);
  const { text, skeletons } = generateSemantics(seed);
  check("skel", skeletonOver(text, random.pick(skeletons)), "", 0);
}
