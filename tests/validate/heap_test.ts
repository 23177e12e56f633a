/** What `validate` and the budget make of a user's own heap. */
import { analyse, Language, ready, validate } from "../../mod.ts";
import { assert } from "../assert.ts";

const TEXT = `type lit
type int
type loc
type heap
type expr = | Num lit | Ref expr | Get expr | Set (expr, expr) | Twice expr | Never never
type never = | Again never
type value = | Int int | Loc loc
val number : lit -> int
val alloc : (heap, expr, int) -> (loc, heap)
val load : (heap, loc) -> int
val store : (heap, loc, int) -> heap
val eval (h: heap) (e: expr): (value, heap) =
  match e with
  | Num l -> let n = number l in (Int n, h)
  | Ref a -> let (Int n, h) = eval h a in let (l, h) = alloc (h, e, n) in (Loc l, h)
  | Get a -> let (Loc l, h) = eval h a in let n = load (h, l) in (Int n, h)
  | Set (a, b) -> let (Loc l, h) = eval h a in let (Int n, h) = eval h b in let h = store (h, l, n) in (Loc l, h)
  | Twice a -> let (_, h) = eval h a in eval h a
  | Never _ -> eval h e
  end`;

const { integers } = ready;
const joined = (cells, site, value) =>
  new Map(cells).set(site, integers.join(cells.get(site) ?? value, value).detached());

/** One abstract cell for each site. `write` makes the cells after a store. */
function languageWith(write, changes = {}) {
  const merge = (operate) => (a, b) =>
    a === "any" || b === "any"
      ? "any"
      : new Map([...a, ...[...b].map(([site, value]) => [site, operate(a.get(site) ?? value, value)])]);
  const sites = ready.tokens();
  const heap = {
    top: "any",
    initial: [],
    leq: (a, b) =>
      b === "any" || (a !== "any" && [...a].every(([site, value]) => b.has(site) && integers.leq(value, b.get(site)))),
    join: merge(integers.join),
    widen: merge(integers.widen),
    abstract: (cells) => cells.reduce((all, { site, value }) => joined(all, site, integers.abstract(value)), new Map()),
    contains: (abstract, cells) =>
      abstract === "any" || cells.every(({ site, value }) => abstract.get(site)?.admits(value)),
    show: (cells) => JSON.stringify(cells),
    describe: (cells) => ({
      reachable: true,
      text: cells === "any"
        ? "⊤"
        : [...cells].map(([site, value]) => `${site}: ${integers.describe(value).text}`).join(),
    }),
    ...changes,
  };
  const loc = {
    ...sites,
    exact: false,
    constants: undefined,
    abstract: ({ site }) => site,
    contains: (abstract, { site }) => sites.contains(abstract, site),
    show: JSON.stringify,
  };
  const isLost = (cells, site) => cells === "any" || site === ready.ANY_TOKEN;
  const cellOf = (cells, { site, index }) => cells[index]?.site === site ? cells[index] : undefined;
  return new Language({
    name: "references",
    semantics: { file: "references.sk", text: TEXT },
    entry: "eval",
    types: { lit: ready.literals, int: integers, loc, heap },
    values: {
      number: ready.toInteger,
      alloc: {
        concrete: (cells, { point: site }, value) => [{ site, index: cells.length }, [...cells, { site, value }]],
        abstract: (cells, { point }, value) =>
          cells === "any" || point < 0 ? [ready.ANY_TOKEN, "any"] : [point, joined(cells, point, value)],
      },
      load: {
        concrete: (cells, address) => cellOf(cells, address)?.value,
        abstract: (cells, site) => isLost(cells, site) ? integers.top : cells.get(site),
      },
      store: {
        concrete: (cells, address, value) =>
          cellOf(cells, address) && cells.with(address.index, { site: address.site, value }),
        abstract: (cells, site, value) => isLost(cells, site) ? "any" : write(cells, site, value.detached()),
      },
    },
  });
}

const failedIn = ({ properties }) =>
  properties.filter(({ status }) => status === "failed").map(({ subject }) => subject);

Deno.test("a strong update on a summary address is found, with no samples", async () => {
  assert.deepEqual(failedIn(await validate(languageWith(joined), { runs: 15 })), []);
  const strong = languageWith((cells, site, value) => new Map(cells).set(site, value));
  assert.ok(failedIn(await validate(strong, { runs: 15 })).includes("store"));
});

Deno.test("the rules that no program reaches are named, and too few make it incomplete", async () => {
  const language = languageWith(joined);
  const { coverage } = await validate(language, { runs: 15 });
  assert.deepEqual([coverage.rules, coverage.unreached], [6, ["Never (references.sk:13)"]]);
  const thin = await validate(new Language({ ...language.definition, samples: () => "Num 1" }), { runs: 5 });
  assert.deepEqual([thin.status, thin.coverage.ended, thin.coverage.unreached.length], ["incomplete", 5, 5]);
  assert.match(thin.notes.join(), /too little of the semantics/);
});

Deno.test("with no timeout, an analysis stops whose time goes into a user's own type", () => {
  const { now } = performance;
  let spent = 0;
  // Each widening seems to take a minute, and none is the last.
  const widen = (a) => (spent += 60_000, new Map(a).set(-spent, integers.top));
  performance.now = () => now.call(performance) + spent;
  try {
    const { definition } = languageWith(joined, { widen, leq: (a, b) => a === b });
    const text = TEXT.replace("let (_, h) = eval h a in eval h a", "let (_, h) = eval h a in eval h e");
    const { status } = analyse(
      new Language({ ...definition, semantics: { file: "loop.sk", text } }),
      "Twice (Ref (Num 1))",
    );
    assert.equal(status, "budget");
    assert.ok(spent <= 180_000, `it went on for ${spent / 60_000} widenings`);
  } finally {
    performance.now = now;
  }
});
