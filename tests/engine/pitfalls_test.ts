/** Faults that other analysers have had, under every domain and strategy. */
import { analyse, Analyser, c, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSound, DOMAINS, isProved, WIDENINGS } from "./support.ts";

const main = (body, before = "") => `${before}\nint main() { int a, b, d, i, j, k, n, p, q, r, s, x, y, z;\n${body}\n}`;

const TWELVE = [..."abdijkpqrsxy"].map((v) => `for (${v} = 0; ${v} < 3; ${v}++)`).join(" ");
const RECURSIVE = "int f(int n) { assert(n != 2); if (n <= 0) return 0; return f(n - 2); }";

/** Each program, with values that its variables can have at the end. */
const PITFALLS = {
  remainder: ["r = -7 % 3; s = 7 % -3;", { r: [-1], s: [1] }],
  residue: ["x = 4 * rand(-3,-1) + 1; r = x % 4;", { r: [-3] }],
  division: ["d = rand(4,6); q = -7 / d;", { q: [-1] }],
  zeroDivisor: ["d = rand(-2,3); q = 12 / d;", { q: [-12, -6, 4, 6, 12] }],
  zeroTimesInfinity: ["assume(a <= 0); assume(b >= 0); p = a * b; z = 0 * b;", { p: [0, -(10n ** 30n)], z: [0] }],
  overflow: ["x = 9007199254740992; y = x + 1; d = y - x;", { d: [1] }],
  closure: ["x = 0; y = 0; while (rand(0,1)) { if (x <= y) x++; else y++; } d = x - y;", {
    d: [0, 1],
    x: [0, 10 ** 9],
  }],
  reduction: ["i = 0; while (rand(0,1)) { i += 4; if (i > 40) i = 0; }", { i: [0, 4, 40] }],
  slowDescent: ["x = 0; while (x < 1000000000 && rand(0,1)) { if (x > 0) x--; else x++; }", { x: [0, 1] }],
  threshold: ["i = 0; while (i < 30) i += 7; k = 500;", { i: [35] }],
  nest: ["i = 0; while (i < 20) { j = 0; while (j < 5) j++; i++; } assert(i == 20);", { i: [20] }],
  unrolled: ["i = 0; while (i < 3) {\ni++; }", { i: [3] }],
};

const includes = ([low, high], value) =>
  (low === "-oo" || BigInt(low) <= value) && (high === "+oo" || value <= BigInt(high));
const program = (name) => main(PITFALLS[name][0]);
const boundsIn = (name, options) => analyse(c, program(name), options).result.bounds;

for (const domain of DOMAINS) {
  Deno.test(`every pitfall's truth is in the result under ${domain}, with every strategy`, () => {
    for (const widening of [...WIDENINGS, "delay(2)"]) {
      const analyser = new Analyser(c, { domain, widening, work: widening === "none" ? 5000 : undefined });
      for (const [name, [, truth]] of Object.entries(PITFALLS)) {
        const { status, result, alarms } = analyser.analyse(program(name));
        const label = `${name} under ${domain}, ${widening}`;
        if (widening === "none" && status === "budget") continue;
        assert.equal(status, "complete", label);
        for (const [variable, values] of Object.entries(truth)) {
          assert.ok(values.every((value) => includes(result.bounds[variable], value)), `${label}: ${result.text}`);
        }
        if (name === "zeroDivisor") assert.deepEqual(alarms.map(({ kind }) => kind), ["division-by-zero"], label);
      }
      assert.ok(!isProved(analyser.analyse(main("f(6);", RECURSIVE)).assertions[0].verdict), `${domain}, ${widening}`);
    }
  });

  Deno.test(`twelve nested loops are quick and sound under ${domain}`, () => {
    const isCostly = !["constant", "sign", "congruence", "interval"].includes(domain);
    for (const widening of isCostly ? ["unroll(3)"] : WIDENINGS.filter((each) => each !== "none")) {
      const { status, result, stats } = analyse(c, main(`n = 0; ${TWELVE} n++;`), { domain, widening });
      assert.ok(status === "complete" && includes(result.bounds.n, 531441), `${domain}, ${widening}: ${status}`);
      // `follow` may give each loop 1,000 rounds, and the check goes through them again.
      const most = widening === "follow" ? 12 * 3 * 1000 : 10_000;
      assert.ok(stats.iterations < most, `${domain}, ${widening}: ${stats.iterations} iterations`);
    }
  });
}

Deno.test("the pitfalls lose no more than they must", () => {
  assert.deepEqual([boundsIn("remainder").r, boundsIn("remainder").s], [["-1", "-1"], ["1", "1"]]);
  assert.deepEqual(boundsIn("residue", { domain: "interval*congruence" }).r, ["-3", "-3"]);
  assert.deepEqual(boundsIn("division").q, ["-1", "-1"]);
  assert.deepEqual(boundsIn("zeroDivisor").q, ["-12", "12"]);
  assert.deepEqual([boundsIn("zeroTimesInfinity").p, boundsIn("zeroTimesInfinity").z], [["-oo", "0"], ["0", "0"]]);
  for (const domain of ["interval", "zone", "octagon", "affine", "polyhedra"]) {
    assert.deepEqual(boundsIn("overflow", { domain }).d, ["1", "1"], domain);
  }
  assert.deepEqual(boundsIn("closure", { domain: "octagon", widening: "delay(2)" }).d, ["0", "1"]);
  assert.deepEqual(boundsIn("reduction", { domain: "interval*congruence" }).i, ["0", "40"]);
  assert.deepEqual(boundsIn("threshold", { widening: "thresholds+narrow" }).i, ["30", "36"]);
  assert.equal(analyse(c, program("nest"), { widening: "narrow" }).assertions[0].verdict, "proved");
});

Deno.test("a line in an unrolled loop reports all of its copies", () => {
  const { points } = analyse(c, program("unrolled"), { widening: "unroll(3)", points: true });
  assert.deepEqual(points.find(({ line }) => line === 4).before.bounds.i, ["0", "2"]);
  assert.ok(assertSound(c, { widening: "unroll(3)" }, [program("unrolled")]) > 0);
});

Deno.test("an exit in a callee ends with the globals that the callee never names", () => {
  const before = "int g, h; void die(void) { exit(1); } int stop(void) { die(); return 0; }";
  const { bounds } = analyse(c, main("if (rand(0, 1)) { g = 2; stop(); } g = 1;", before)).result;
  assert.deepEqual([bounds.g, bounds.h], [["1", "2"], ["0", "0"]]);
  assert.match(run(c, `${before} int main() { return (g = 2) + stop(); }`).results[0], /^g = 2, h = 0\b/);
});

Deno.test("the recursive call that fails has a run to show it", () => {
  assert.deepEqual(run(c, main("f(6);", RECURSIVE)).failures.map(({ kind }) => kind), ["assertion"]);
});
