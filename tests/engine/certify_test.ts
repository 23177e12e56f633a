/** The plain interpreter rejects what a faulty solver or generator gives. Each fault here would be a false proof. */
import { Entry } from "../../lib/fixpoint/frame.ts";
import { Solver } from "../../lib/fixpoint/solver.ts";
import { Script } from "../../lib/staging/script.ts";
import { analyse, c, scheme } from "../../mod.ts";
import { assert } from "../assert.ts";
import { isProved } from "./support.ts";

/** Replaces a member of a class, given the right one, until it is disposed of. */
function planted(owner, name, faulty) {
  const right = Object.getOwnPropertyDescriptor(owner.prototype, name);
  Object.defineProperty(owner.prototype, name, { ...right, [right.get ? "get" : "value"]: faulty(right.value) });
  return { [Symbol.dispose]: () => Object.defineProperty(owner.prototype, name, right) };
}

/** A fault in each line that the generator of the abstract interpreter writes. */
const miswritten = (pattern, replacement) => () =>
  planted(Script, "write", (write) =>
    function (...lines) {
      write.apply(this, lines.map((line) => line.replace(pattern, replacement)));
    });

const LOOP = "int main() { int i = 0; while (unknown()) i++; assert(i < 1); }";
const RECURSION = "int f(int n) { return n > 0 ? f(n - 1) + 1 : 0; } int main() { assert(f(unknown()) < 1); }";

const FAULTS = [
  [
    "the solver loses what comes round a loop",
    () =>
      planted(Solver, "end", (end) =>
        function (frame, ...rest) {
          frame.back = [];
          return end.call(this, frame, ...rest);
        }),
    LOOP,
  ],
  [
    "the solver takes the calls inside a recursion for its first",
    () =>
      planted(Solver, "end", (end) =>
        function (frame, ...rest) {
          if (frame.entry.isRead) frame.back = [];
          return end.call(this, frame, ...rest);
        }),
    "int f(int n) { assert(n != 2); if (n <= 0) return 0; return f(n - 2); } int main() { f(6); }",
  ],
  [
    "the solver never lets the result of a recursion grow",
    () =>
      planted(Solver, "end", (end) =>
        function (frame, ...rest) {
          const result = end.call(this, frame, ...rest);
          return frame.entry.isRead ? frame.result ?? result : result;
        }),
    RECURSION,
  ],
  [
    "the solver reuses a summary for arguments that it was not made for",
    () =>
      planted(Entry, "recentFor", () =>
        function () {
          return this.recent[0];
        }),
    "int f(int n) { return unknown() ? f(n) : n; } int main() { f(1); int x = 2; f(x); assert(x == 1); }",
  ],
  [
    "the generator keeps only the first path of a branch",
    miswritten(/r = r === undefined \? x : .*/, "if (r !== undefined) p.condition = rc; else r = x;"),
    "int main() { int x = 0; if (unknown()) x = 0; else x = 1; assert(x == 0); }",
  ],
  [
    "the generator forgets the roots, so a live symbol is overwritten",
    miswritten(/^p\.roots = new .*/, ""),
    "void f(int n) { int a = n; if (n) f(0); assert(a == 0); } int main() { f(5); }",
    "unroll(2)",
  ],
  [
    "the generator gives each fork the condition of the first",
    miswritten(/p\.condition = (v\d+)\[v\d+\]\.condition;/, "p.condition = $1[0].condition;"),
    "int main() { int x = unknown(); if (x < 5) {} else assert(x < 5); }",
  ],
];

for (const [fault, plant, program, widening = "narrow"] of FAULTS) {
  Deno.test(`rejected: ${fault}`, () => {
    const outcome = (options) => {
      const { status, certified, assertions } = analyse(c, program, { widening, ...options });
      return [status, certified, assertions.every(({ verdict }) => isProved(verdict))];
    };
    assert.deepEqual(outcome({ certify: true }), ["complete", true, false]);
    using _ = plant();
    assert.deepEqual(outcome({}), ["complete", undefined, true]);
    assert.deepEqual(outcome({ certify: true }), ["unverified", false, false]);
  });
}

Deno.test("asking for the check changes nothing else", () => {
  for (const program of [LOOP, RECURSION]) {
    const [plain, checked] = [false, true].map((certify) =>
      analyse(c, program, { certify, preset: "precise", work: 20_000 })
    );
    assert.deepEqual({ ...checked, stats: checked.stats.iterations }, {
      ...plain,
      stats: plain.stats.iterations,
      certified: true,
    });
  }
});

Deno.test("a summary that leaves out a tail call's result does not answer another call, so no guess is repaired", () => {
  const text = `(define (f n) (cond ((< n 1) 7) ((even? n) (g n)) (else (+ 1 (g n)))))
    (define (g n) (f (- n 1)))
    (f 5)`;
  const { result, stats } = analyse(scheme, text, { certify: true });
  assert.deepEqual([result.text, stats.iterations], ["[7, +∞]", 6]);
});
