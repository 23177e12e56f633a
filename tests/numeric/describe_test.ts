import { describeState, DOMAINS, parseDomain, satisfies } from "../../domains/numeric/mod.ts";
import { InputError, Random } from "../../lib/mod.ts";
import { assert } from "../assert.ts";
import { indexOf, namesOf, run, textOf } from "./programs.ts";
import { randomTest, VARIABLES } from "./samples.ts";

const TEXTS = [
  ["interval", "y >= 0; x = 3", "yx", "x ∈ [3, 3], y ∈ [0, +∞]"],
  ["interval", "x = 3", "", "⊤"],
  ["polyhedra", "0 <= i; i <= n; x + y == n", "inxy", "0 ≤ i ≤ n ∧ x + y = n"],
  ["polyhedra", "x < t; t < y; t = 0; k = [1, 2]", "kxy", "k ∈ [1, 2] ∧ x ≤ y - 2"],
  ["polyhedra", "x <= y; y <= 5", "x", "x ∈ [-∞, 5]"],
  ["polyhedra", "y = 2 * x - 1", "xy", "y = 2·x - 1"],
  ["polyhedra", "3 * x + y >= 2", "xy", "3·x + y ≥ 2"],
  ["octagon", "0 <= i; i < j; j <= n; n <= 10", "ijn", "0 ≤ i < j ≤ n ≤ 10"],
  ["octagon", "x - y >= 0; x - y <= 1", "xy", "0 ≤ x - y ≤ 1"],
  ["octagon*polyhedra*interval", "0 <= i; i <= n", "in", "0 ≤ i ≤ n"],
  ["octagon*congruence", "x % 4 == 1; y = x", "xy", "x ∈ [1, +∞] ∧ x = y ∧ x ≡ 1 (mod 4)"],
  ["disjunction(octagon)", "x != y", "xy", "(x < y) ∨ (y < x)"],
  ["disjunction(octagon)", "x != y; z = 1", "z", "z ∈ [1, 1]"],
];

for (const [name, program, shown, expected] of TEXTS) {
  Deno.test(`${name} describes ${program} on "${shown}"`, () => {
    const domain = parseDomain(name);
    assert.equal(textOf(domain, run(domain, program), shown), expected);
  });
}

Deno.test("a description has relations only beyond its bounds, and takes any name", () => {
  const domain = parseDomain("octagon"), state = run(domain, "a >= 1; a < b; b < c");
  const names = [{ index: 0, text: "__proto__" }, { index: 1, text: "constructor" }, {
    index: 2,
    text: "t",
    hidden: true,
  }];
  assert.equal(
    JSON.stringify(describeState(domain, state, names.slice(0, 1))),
    '{"reachable":true,"text":"__proto__ ∈ [1, +∞]","bounds":{"__proto__":["1","+oo"]}}',
  );
  const { text, relations } = describeState(domain, state, names);
  assert.equal(text, "1 ≤ __proto__ < constructor");
  assert.ok(JSON.stringify(relations).includes('{"__proto__":"-1","constructor":"1"},"constant":"-1"'));
  assert.deepEqual(describeState(domain, undefined, names), { reachable: false, text: "⊥" });
});

Deno.test("the relations of a description have the state's own solutions", () => {
  const random = new Random(3), names = VARIABLES.map((index) => ({ index, text: `v${index}` }));
  let compared = 0;
  for (const name of ["octagon*affine*congruence", "disjunction(polyhedra)*interval", "polyhedra*congruence"]) {
    const domain = parseDomain(name);
    for (let trial = 0; trial < 80; trial++) {
      let state = domain.top;
      for (let count = 0; count < 4; count++) state = domain.assume(state, randomTest(random, 1)) ?? state;
      const { relations, text } = describeState(domain, state, names);
      for (let count = 0; relations !== undefined && count < 100; count++, compared++) {
        const point = Object.fromEntries(names.map(({ text }) => [text, random.below(11) - 5]));
        const holds = ({ kind, coefficients, constant, modulus }) => {
          const sum = Object.entries(coefficients).reduce(
            (sum, [x, k]) => sum + BigInt(k) * BigInt(point[x]),
            BigInt(constant),
          );
          return kind === "inequality" ? sum >= 0n : (kind === "equality" ? sum : sum % BigInt(modulus)) === 0n;
        };
        assert.equal(
          relations.some((all) => all.every(holds)),
          satisfies(domain, state, (at) => point[`v${at}`]),
          text,
        );
      }
    }
  }
  assert.ok(compared > 5000);
});

Deno.test("membership projects away the variables that have no value", () => {
  const domain = parseDomain("polyhedra"), state = run(domain, "x < t; t < y; z = 3");
  const has = (x, y) =>
    satisfies(domain, state, (index) => index === indexOf("x") ? x : index === indexOf("y") ? y : undefined);
  assert.deepEqual([has(0, 2), has(0, 1), has(0, undefined)], [true, false, true]);
  assert.equal(describeState(domain, state, namesOf("z")).relations, undefined);
});

Deno.test("a domain's text is read in all its spellings, and its name reads back", () => {
  const spellings = {
    " Intervals ": "interval",
    "karr + polyhedron × zones": "affine*polyhedra*zone",
    "product(octagon, congruence * sign)": "octagon*congruence*sign",
    "Sets(3) * known-bits * polynomials(2)": "set(3)*bits*polynomial",
    "MODES(poly, State, 32)": "modes(polyhedra, 32, State)",
    "(equalities)": "affine",
    "disjunction(constants, 4)": "disjunction(constant)",
    "disjunction(poly*congruence,8)*box": "disjunction(polyhedra*congruence, 8)*interval",
  };
  for (const [text, name] of Object.entries(spellings)) {
    assert.deepEqual([parseDomain(text).name, parseDomain(name).name], [name, name]);
  }
  for (const { name } of DOMAINS.slice(0, -3)) assert.equal(parseDomain(name).name, name);
});

Deno.test("text that names no domain is a usage error with its cause", () => {
  const causes = {
    "octogon": /found "octogon".* interval, set, bits, bit-equalities, zone, octagon/,
    "constructor": /expected a domain/,
    "": /found the end/,
    "interval*": /found the end/,
    "interval sign": /expected `\*` or the end/,
    "disjunction": /expected `\(`/,
    "disjunction(sign": /expected `\)`/,
    "disjunction(sign, -1)": /a number of members/,
    "disjunction(sign, 0)": /from 1 to 64/,
    ["(".repeat(100000)]: /more than 64/,
  };
  for (const [text, cause] of Object.entries(causes)) {
    assert.throws(
      () => parseDomain(text),
      (error) => error instanceof InputError && error.kind === "usage" && cause.test(error.message),
    );
  }
});
