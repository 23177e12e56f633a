/** Users' own types that hold integers. None follows any rule about symbols, and none gives a false proof. */
import { analyse, Fact, Language, numeric, primitive, ready, UNIT } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSound } from "./support.ts";

const { integers, vector } = ready;

const SEMANTICS = `type lit  type int  type box  type bool = | True | False
type expr = | Num lit | Rand (lit, lit) | Get lit
type stmt = | Put (lit, expr) | Seq (stmt, stmt) | Either (stmt, stmt) | Below (expr, expr, stmt) | Same (expr, expr)
  | Less (expr, expr)
val number : lit -> int
val rand : (lit, lit) -> int
val less : (int, int) -> bool
val equal : (int, int) -> bool
val get : (box, lit) -> int
val put : (box, lit, int) -> box
val holds : stmt -> ()
val fails : stmt -> box
val eval (b: box) (e: expr): int = match e with Num l -> number l | Rand (l, h) -> rand (l, h) | Get k -> get (b, k) end
val exec (t: stmt) (b: box): box =
  match t with
  | Put (k, e) -> let n = eval b e in put (b, k, n)
  | Seq (u, v) -> let c = exec u b in exec v c
  | Either (u, v) -> branch exec u b or exec v b end
  | Below (e, f, u) -> let m = eval b e in let n = eval b f in match less (m, n) with True -> exec u b | False -> b end
  | Same (e, f) -> let m = eval b e in let n = eval b f in match equal (m, n) with True -> holds t; b | False -> fails t end
  | Less (e, f) -> let m = eval b e in let n = eval b f in match less (m, n) with True -> holds t; b | False -> fails t end
  end`;

function languageOf(box, get, put) {
  return new Language({
    name: "boxes",
    semantics: { file: "boxes.sk", text: SEMANTICS },
    entry: "exec",
    assertions: ["Same", "Less"],
    types: { lit: ready.literals, int: integers, box },
    values: {
      number: ready.toInteger,
      rand: ready.between,
      less: ready.comparison("<"),
      equal: ready.comparison("=="),
      get: { concrete: (cells, key) => vector.get(cells, key), abstract: get },
      put: { concrete: vector.set, abstract: put },
      holds: ready.assertionHolds,
      fails: ready.assertionFails,
    },
  });
}

const seq = (...statements) => statements.reduceRight((rest, first) => `Seq (${first}, ${rest})`);
const CONCRETE = { initial: vector.EMPTY, show: String, describe: () => ({ reachable: true, text: "box" }) };
const every = (cells, test) => vector.everyDifference(cells, vector.EMPTY, (value, _, key) => test(value, key));

function verdictOf(language, program, options) {
  assert.ok(assertSound(language, options, [program], { runs: 20 }) > 0);
  return analyse(language, program, options).assertions.map(({ verdict }) => verdict).join();
}

Deno.test("a type that keeps one integer for all its members need not detach it", () => {
  // It keeps the very integer that it was given, whenever that has the wider bounds.
  const wider = (a, b) =>
    a === "none" ? b : b === "none" || integers.leq(b, a) ? a : integers.leq(a, b) ? b : integers.join(a, b);
  const smashed = {
    ...CONCRETE,
    top: integers.top,
    leq: (a, b) => a === "none" || (b !== "none" && integers.leq(a, b)),
    join: wider,
    widen: () => integers.top,
    abstract: () => "none",
    contains: (all, cells) => every(cells, (value) => all !== "none" && numeric.includes(all.bounds, value)),
  };
  const language = languageOf(smashed, (all) => all === "none" ? undefined : all, (all, _, n) => wider(all, n));
  const filled = (last) => seq("Put (0, Rand (0, 9))", "Put (1, Num 7)", last);
  for (const domain of ["interval", "polyhedra"]) {
    assert.equal(verdictOf(language, filled("Same (Get 0, Get 1)"), { domain }), "unknown");
    assert.equal(verdictOf(language, filled("Below (Get 0, Num 5, Less (Get 1, Num 5))"), { domain }), "unknown");
    assert.equal(verdictOf(language, filled("Less (Get 1, Num 10)"), { domain }), "proved");
  }
});

Deno.test("a container says only which cells it has, and which stand for many", () => {
  // Keys from 2 up share the cell 2.
  const cellOf = (key) => Math.min(key, 2);
  const registers = {
    ...CONCRETE,
    top: { cells: undefined },
    leq: () => true,
    join: (a) => a,
    widen: (a) => a,
    abstract: () => ({ cells: vector.EMPTY }),
    contains: ({ cells }, values) => every(values, (value, key) => vector.get(cells, cellOf(key))?.admits(value)),
    container: { cells: ({ cells }) => cells, withCells: (_, cells) => ({ cells }), isSummary: (_, key) => key === 2 },
  };
  const language = languageOf(registers, ({ cells }, key) => vector.get(cells, cellOf(key)), ({ cells }, key, n) => {
    const old = key < 2 ? undefined : vector.get(cells, 2);
    return {
      cells: vector.set(cells, cellOf(key), old === undefined || integers.leq(old, n) ? n : integers.join(old, n)),
    };
  });
  const copy = (from, to) => seq(`Put (${to}, Num 0)`, `Put (${from}, Rand (0, 9))`, `Put (${to}, Get ${from})`);
  const either = `Either (${copy(0, 1)}, ${seq("Put (0, Num 20)", "Put (1, Num 20)")})`;
  assert.equal(
    verdictOf(language, seq("Put (0, Rand (0, 9))", "Below (Get 0, Num 5, Less (Get 0, Num 5))"), {}),
    "proved",
  );
  assert.equal(verdictOf(language, seq(either, "Same (Get 0, Get 1)"), { domain: "octagon" }), "proved");
  assert.equal(
    verdictOf(language, seq("Put (3, Num 0)", copy(0, 2), "Same (Get 3, Get 0)"), { domain: "octagon" }),
    "unknown",
  );
});

Deno.test("primitives written for the first release's stores keep their relations", () => {
  const { AbstractInteger, INTEGER_SLOT, Stores } = ready;
  const get = (store, key) => AbstractInteger.over(numeric.variable(key), store, 1);
  const language = languageOf(ready.stores(), get, () => undefined);
  const put = (signature) => {
    const stores = signature.leaf(signature.result);
    return primitive([Stores, ready.literals, integers], Stores, {
      concrete: vector.set,
      abstract(store, key, value) {
        const state = store.domain.assign(store.state, key, value.expressionOver(store));
        return stores.make(state, vector.set(store.slots, key, INTEGER_SLOT), store.context);
      },
    })(signature);
  };
  const old = new Language({ ...language.definition, values: { ...language.definition.values, put } });
  const program = seq("Put (0, Rand (0, 9))", "Put (1, Get 0)", "Below (Get 0, Num 5, Less (Get 1, Num 5))");
  assert.deepEqual(["interval", "octagon"].map((domain) => verdictOf(old, program, { domain })), ["unknown", "proved"]);
});

Deno.test("a disjunction too large to keep says nothing, not half of what it should", () => {
  const claims = Array.from({ length: 30 }, (_, i) => Fact.of(i));
  const mentions = (fact, claim) =>
    fact === UNIT || fact.claim === claim || fact.parts.some((part) => mentions(part, claim));
  for (let count = 1; count <= claims.length; count++) {
    const either = claims.slice(0, count).reduce(Fact.or);
    assert.ok(claims.slice(0, count).every(({ claim }) => mentions(either, claim)), `${count} claims`);
  }
});
