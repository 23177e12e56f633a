import { checkContainment } from "../../lib/validate/containment.ts";
import { Analyser, Interpreter, Language, STRATEGIES } from "../../mod.ts";
import { assert } from "../assert.ts";

/** Every base domain, a product and a disjunction. */
export const DOMAINS = [
  ..."constant sign congruence interval zone octagon affine polyhedra".split(" "),
  "interval*congruence",
  "disjunction(interval)",
];

/** Every strategy alone, and some together. */
export const WIDENINGS = [
  ...STRATEGIES.map(({ name }) => name),
  "delay(2)+thresholds+narrow(3)",
  "unroll(3)+partition(3)+up-to+warrow",
];

export function isProved(verdict) {
  return verdict === "proved" || verdict === "unreachable";
}

/** The language of one skeleton over a semantics that leaves nothing unspecified. */
export function skeletonOver(semantics, skeleton) {
  return Language.ofSkeleton({ file: "test.sk", text: semantics }, skeleton);
}

/** Asserts that the analysis of each program contains its runs, and gives the number of values compared. */
export function assertSound(language, options, programs, trial = {}) {
  const analyser = new Analyser(language, { ...options, certify: true });
  const interpreter = new Interpreter(language);
  let total = 0;
  for (const text of programs) {
    const { compared, violation } = checkContainment(analyser, interpreter, language.load(text), trial);
    assert.equal(violation, undefined, `${violation}\nunder ${JSON.stringify(options)}, in\n${text}`);
    total += compared;
  }
  return total;
}

export function seeds(first, count) {
  return Array.from({ length: count }, (_, i) => first + i);
}
