import { combine, EMPTY, everyDifference, forEach, get, restricted, set, setAll } from "../../lib/values/vector.ts";
import { Random } from "../../lib/mod.ts";
import { assert } from "../assert.ts";

function entries(vector) {
  const found = [];
  forEach(vector, (value, index) => found.push([index, value]));
  return found;
}

const sorted = (map) => [...map].filter(([, value]) => value !== undefined).sort(([a], [b]) => a - b);

Deno.test("a vector behaves as a map, and its old versions stay", () => {
  const random = new Random(1);
  const versions = [[EMPTY, new Map()]];
  for (let step = 0; step < 1500; step++) {
    const [vector, model] = random.pick(versions.slice(-8));
    const removes = model.size > 0 && random.below(5) < 2;
    const index = removes ? random.pick([...model.keys()]) : random.below(random.pick([3, 20, 300, 5000, 2 ** 30]));
    const value = removes ? undefined : random.below(4);
    const next = set(vector, index, value), nextModel = new Map(sorted(new Map(model).set(index, value)));
    assert.equal(next === vector, model.get(index) === value);
    assert.equal(get(next, index), value);
    assert.equal(get(next, index + 16), nextModel.get(index + 16));
    versions.push([next, nextModel]);

    const [other, otherModel] = random.pick(versions);
    const differing = [...new Set([...nextModel.keys(), ...otherModel.keys()])]
      .filter((at) => nextModel.get(at) !== otherModel.get(at)).sort((a, b) => a - b);
    const visited = [];
    everyDifference(next, other, (a, b, at) => visited.push([at, a, b]) > 0);
    assert.deepEqual(visited, differing.map((at) => [at, nextModel.get(at), otherModel.get(at)]));
    assert.equal(everyDifference(next, other, () => false), differing.length === 0);
    const merge = (a, b, at) => at % 3 === 0 ? undefined : b ?? a;
    const merged = new Map([...nextModel, ...visited.map(([at, a, b]) => [at, merge(a, b, at)])]);
    assert.deepEqual(entries(combine(next, other, merge)), sorted(merged));
    assert.equal(combine(next, other, (a) => a), next);
  }
  for (const [vector, model] of versions) assert.deepEqual(entries(vector), sorted(model));
});

Deno.test("a vector takes no room for what it does not hold", () => {
  assert.equal(set(EMPTY, 2, "x").length, 4);
  assert.equal(set(set(EMPTY, 5000, "x"), 5000, undefined), EMPTY);
});

Deno.test("setting many entries at once is setting each, and leaves the old vector alone", () => {
  const random = new Random(2);
  const someIndices = () => [...new Set(Array.from({ length: 12 }, () => random.below(random.pick([20, 300, 9000]))))];
  for (let trial = 0; trial < 200; trial++) {
    const start = someIndices().reduce((vector, index) => set(vector, index, random.below(2)), EMPTY);
    const before = entries(start), indices = someIndices().sort((a, b) => a - b);
    assert.deepEqual(entries(setAll(start, indices, 1)), entries(indices.reduce((all, at) => set(all, at, 1), start)));
    assert.deepEqual(entries(start), before);
  }
});

Deno.test("restricting a vector keeps just the wanted entries, and is the same vector if those are all", () => {
  const random = new Random(3);
  const someIndices = () => Array.from({ length: 12 }, () => random.below(random.pick([20, 300, 9000])));
  for (let trial = 0; trial < 200; trial++) {
    const own = someIndices(), wanted = [...someIndices(), ...own.slice(random.below(13))];
    const vector = own.reduce((all, index) => set(all, index, index), EMPTY);
    const left = restricted(vector, wanted.map((index) => ({ index })));
    assert.deepEqual(entries(left), entries(vector).filter(([index]) => wanted.includes(index)));
    assert.equal(left === vector, own.every((index) => wanted.includes(index)));
  }
});
