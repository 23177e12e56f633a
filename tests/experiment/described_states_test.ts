import { countStates, entails } from "../../domains/primitives/described_states.ts";
import { Random } from "../../mod.ts";
import { assert } from "../assert.ts";

const NAMES = ["x", "y", "__proto__"];
const REACH = 4;
const RANGE = Array.from({ length: 2 * REACH + 1 }, (_, i) => i - REACH);
const GRID = RANGE.flatMap((x) => RANGE.flatMap((y) => RANGE.map((z) => [x, y, z])));

const relation = (kind, coefficients, constant, modulus?) => ({
  kind,
  coefficients: Object.fromEntries(Object.entries(coefficients).map(([name, factor]) => [name, `${factor}`])),
  constant: `${constant}`,
  ...modulus ? { modulus: `${modulus}` } : {},
});
const described = (bounds, relations?) => ({ reachable: true, text: "", bounds, relations });
const ANY = ["-oo", "+oo"];

function randomDescription(random, most) {
  const randomRelation = () => {
    const kind = random.pick(["inequality", "inequality", "inequality", "equality", "congruence"]);
    const terms = NAMES.filter((_, i) => i === 0 || random.below(2)).map((
      name,
    ) => [name, random.pick([-5, -3, -2, -1, 1, 1, 2, 3, 7])]);
    const modulus = kind === "congruence" ? 2 + random.below(3) : undefined;
    return relation(kind, Object.fromEntries(terms), random.below(14) - 3, modulus);
  };
  const bound = () => most > 2 ? random.below(REACH + 1) : REACH;
  const cases = Array.from(
    { length: 1 + random.below(3) },
    () => Array.from({ length: 1 + random.below(most) }, randomRelation),
  );
  return described(
    Object.fromEntries(NAMES.map((name) => [name, [`${-bound()}`, `${bound()}`]])),
    random.below(6) === 0 ? undefined : cases,
  );
}

function contains({ bounds, relations = [[]] }, point) {
  const holds = ({ kind, coefficients, constant, modulus }) => {
    const sum = Object.entries(coefficients).reduce((s, [name, k]) => s + k * point[NAMES.indexOf(name)], +constant);
    return kind === "inequality" ? sum >= 0 : kind === "equality" ? sum === 0 : sum % modulus === 0;
  };
  return NAMES.every((name, i) => +bounds[name][0] <= point[i] && point[i] <= +bounds[name][1]) &&
    relations.some((conjunction) => conjunction.every(holds));
}

Deno.test("inclusion and size agree with enumeration", () => {
  const random = new Random(7);
  const answers = [0, 0];
  for (let round = 0; round < 600; round++) {
    const [inner, outer] = [randomDescription(random, 4), randomDescription(random, 2)];
    const members = GRID.filter((point) => contains(inner, point));
    const expected = members.every((point) => contains(outer, point));
    assert.equal(entails(inner, outer), expected, JSON.stringify([inner, outer]));
    assert.equal(countStates(inner, NAMES, 1000), members.length, JSON.stringify(inner));
    assert.equal(countStates(inner, NAMES, 5), Math.min(5, members.length));
    if (members.length > 0) answers[Number(expected)]++;
  }
  assert.ok(answers.every((count) => count > 60), `${answers}`);
});

Deno.test("inclusion is over the integers, on unbounded sets too", () => {
  const free = { x: ANY, y: ANY };
  const twice = described(free, [[relation("equality", { x: 1, y: -2 }, 0)]]);
  const even = described(free, [[relation("congruence", { x: 1 }, 0, 2)]]);
  const halves = described(free, [[relation("inequality", { x: 1 }, -1)], [relation("inequality", { x: -1 }, 0)]]);
  assert.deepEqual([entails(twice, even), entails(even, twice)], [true, false]);
  assert.equal(entails(described(free), halves), true);
  assert.equal(countStates(twice, ["x", "y"], 99), 99);
  const upTo = (high) => described({ x: ["0", `${high}`] });
  assert.equal(entails(upTo(2n ** 70n + 1n), upTo(2n ** 70n)), false);
});

Deno.test("a variable that is not set is projected away", () => {
  const both = described({ x: ["0", "9"], y: ["0", "3"] }, [[relation("inequality", { x: -1, y: 1 }, 0)]]);
  assert.equal(entails(described({ x: ["0", "3"] }), both), true);
  assert.equal(entails(described({ x: ["0", "4"] }), both), false);
  assert.equal(entails(both, described({ x: ANY })), false);
  assert.equal(countStates(both, ["x"], 99), 4);
});
