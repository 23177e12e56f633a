/** How the presets choose their configurations, and what they show. */
import { analyse, Analyser, c, Language, numeric, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { generateWhile } from "../generate_while.ts";
import { isProved, seeds } from "./support.ts";

const PRECISE = new Analyser(c, { preset: "precise", points: true });
const caseOf = (name) => Deno.readTextFileSync(new URL(`../cases/widening/${name}.c`, import.meta.url));
const headOf = ({ points }) => points.find(({ loop }) => loop).before;

/** The numbers of the configurations that a portfolio tries on a While program with a loop. */
function tried(precise, program, options = {}) {
  const language = new Language({ ...whileLanguage.definition, portfolios: { precise } }), settings = new Set();
  analyse(language, program, { preset: "precise", onStep: (_, setting) => settings.add(setting), ...options });
  return [...settings];
}

Deno.test("each safe case is proved, with no alarm, and says by which configuration", () => {
  for (const name of ["bit_flags", "known_bits", "nonzero_guard", "paired_flags", "proportion", "subway"]) {
    const { assertions, alarms } = PRECISE.analyse(caseOf(name));
    assert.ok(
      assertions.length > 0 && assertions.every(({ verdict }) => isProved(verdict)) && alarms.length === 0,
      name,
    );
    const { provedBy } = assertions.at(-1);
    assert.ok(isProved(analyse(c, caseOf(name), provedBy).assertions.at(-1).verdict), `${name} by ${provedBy.domain}`);
  }
});

Deno.test("each case with no assertion gets its invariant", () => {
  const heads = ["car", "descent_fails", "nested_bound", "up_to_spelling"].map((name) =>
    headOf(PRECISE.analyse(caseOf(name)))
  );
  assert.equal(heads[0].text, "0 ≤ s ≤ d ≤ s + 4·t ∧ s ≤ 4");
  assert.deepEqual([heads[1].text, heads[3].text], ["n ∈ [0, 60]", "n ∈ [0, 60]"]);
  assert.ok(Number(heads[2].bounds.j[1]) <= 120);
});

Deno.test("the default preset keeps a divisor apart from zero, unless the options choose a configuration", () => {
  assert.deepEqual(analyse(c, caseOf("nonzero_guard")).alarms, []);
  assert.equal(analyse(c, caseOf("nonzero_guard"), { domain: "interval" }).alarms.length, 1);
});

Deno.test("precise shows no bound looser than the default does", () => {
  const number = (bound) => Number(bound.replace("oo", "Infinity"));
  const precise = new Analyser(whileLanguage, { preset: "precise", points: true });
  const pairs = [
    [PRECISE.analyse(caseOf("precise_shows_less")), analyse(c, caseOf("precise_shows_less"), { points: true })],
    ...seeds(300, 6).map(generateWhile).map((
      text,
    ) => [precise.analyse(text), analyse(whileLanguage, text, { points: true })]),
  ];
  let compared = 0;
  for (const [{ points }, usual] of pairs) {
    for (const [at, { before }] of points.entries()) {
      assert.ok(!before.reachable || usual.points[at].before.reachable);
      for (const [name, [low, high]] of Object.entries(before.bounds ?? {})) {
        const [from, to] = usual.points[at].before.bounds[name] ?? [low, high];
        assert.ok(number(from) <= number(low) && number(high) <= number(to), `${name} in ${before.text}`);
        compared++;
      }
    }
  }
  assert.ok(compared > 100);
  assert.equal(headOf(pairs[0][0]).text, "p ∈ [0, 7]");
});

Deno.test("a domain with bounds proves what intervals do, and one without does not", () => {
  const program = caseOf("precise_shows_less").replace("p<=7", "p>=0");
  const forgetful = (hooks) => {
    const domain = numeric.parseDomain("interval", hooks);
    return { ...domain, name: "forgetful", widen: () => domain.top };
  };
  for (const domain of ["polyhedra", "octagon*congruence", forgetful]) {
    assert.equal(analyse(c, program, { domain, widening: "standard" }).assertions[0].verdict, "proved");
  }
  assert.equal(
    analyse(c, program, { domain: forgetful, widening: "standard" }).assertions[0].provedBy.domain,
    "interval",
  );
  assert.equal(analyse(c, program, { domain: "congruence" }).assertions[0].verdict, "unknown");
});

Deno.test("an unsigned variable is shown within its type", () => {
  const program =
    "int main() { unsigned n = 0, m = 0; while (unknown()) { if (unknown()) n = n | 8; if (n < m) m = n; } }";
  for (const domain of ["interval", "polyhedra", "constant"]) {
    const { bounds, text } = headOf(analyse(c, program, { domain, widening: "standard", points: true }));
    assert.deepEqual(bounds.n, ["0", "4294967295"], domain);
    assert.doesNotMatch(text, /∞/);
  }
});

Deno.test("a portfolio follows the traits of the program, and what has run out", () => {
  const portfolio = [
    {},
    { domain: "polynomial", goals: ["invariant"], needs: { product: 1 } },
    { domain: "octagon", goals: ["invariant"], needs: { tired: 1 } },
    { domain: "polyhedra", goals: ["invariant"], work: 1, workPerPoint: 0, exhaustion: "tired" },
    { domain: "zone", goals: ["invariant"], unless: ["tired"] },
    { domain: "sign", goals: ["assertion"] },
  ];
  const program = "x := 0; while (x < 30) x := x + 1";
  assert.deepEqual(tried(portfolio, program).filter((number) => number !== 3), [0, 2]);
  assert.deepEqual(tried(portfolio, program, { work: 1e6 }), [0, 3, 4]);
  const squares = "int main() { int x = rand(0, 9), y = x * x; while (unknown()) x++; }", seen = new Set();
  const language = new Language({ ...c.definition, portfolios: { precise: portfolio.slice(0, 2) } });
  analyse(language, squares, { preset: "precise", onStep: (_, setting) => seen.add(setting) });
  assert.deepEqual([...seen], [0, 1]);
});

Deno.test("a ladder is a portfolio whose second entry gives invariants", () => {
  const ladder = [{ domain: "interval" }, { domain: "octagon" }];
  const language = new Language({ ...whileLanguage.definition, portfolios: undefined, ladder });
  const program = "x := 0; y := 0; while (0 < rand(0, 1)) { x := x + 1; y := y + 1 }";
  assert.match(analyse(language, program, { preset: "precise" }).result.text, /x = y/);
});

Deno.test("modes can be named", () => {
  const program = "int main() { int k = rand(-3, 3), j = rand(-3, 3); assert(k * k >= 0);\n assert(j * j >= 0); }";
  const verdicts = analyse(c, program, { domain: "modes(interval, k)" }).assertions.map(({ verdict }) => verdict);
  assert.deepEqual(verdicts, ["proved", "unknown"]);
  assert.deepEqual(analyse(c, program, { domain: "modes(interval, K)" }).notes, [
    "modes: the program has no variable `K`",
  ]);
});

Deno.test("a multiple of an input keeps its stride", () => {
  const program = "int main() { unsigned x = 1; while (1) { x += 2u * __VERIFIER_nondet_uint(); assert(x != 4); } }";
  assert.equal(analyse(c, program, { domain: "interval*congruence" }).assertions[0].verdict, "proved");
});
