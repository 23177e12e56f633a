import { compare, lambda, plotCalls, readResults, save } from "../../mod.ts";
import { assert } from "../assert.ts";
import { folder as folderOf, ROOT, spawn } from "../cli/support.ts";
import { COUNT, LOOP } from "./support.ts";

const SWEEP = ["compare", "loop.c", "--workers=0", "--domain=interval", "--domain=zone"];
const startOf = (path) => String.fromCharCode(...Deno.readFileSync(path).subarray(0, 4));

Deno.test("a plot's file holds what its extension says", async () => {
  using folder = folderOf({ "loop.c": LOOP.text });
  const { err } = await folder.run(...SWEEP, "--plot=p.pdf", "--cactus=c.PNG", "--scatter=s.svg", "--heat-map=h.png");
  assert.equal(err, "");
  const starts = ["p.pdf", "c.PNG", "s.svg", "h.png"].map((file) => startOf(`${folder.directory}/${file}`));
  assert.deepEqual(starts, ["%PDF", "\x89PNG", "<svg", "\x89PNG"]);
});

Deno.test("what cannot be written or shown is refused before any cell runs", async () => {
  using folder = folderOf({ "loop.c": LOOP.text, "v.tsv": "loop.c\tsafe\n" });
  for (
    const [args, message] of [
      [["--plot=p.eps"], /a plot is written as \.svg, \.pdf or \.png/],
      [["--latex=t.pdf"], /a table is written as text/],
      [["--csv=absent/t.csv"], /directory does not exist/],
      [[`--csv=${"x".repeat(300)}.csv`], /name too long/],
      [["--expect=v.tsv", "--csv=v.tsv"], /one of the input files/],
      [["--columns=configuration,speed"], /no column `speed`/],
      [["--scatter=s.svg", "--versus=sign"], /no configuration "sign"/],
      [["--only=domain=sign"], /keeps nothing/],
      [["--only=zone"], /FACET=VALUE/],
      [["--pivot=domain"], /two facets/],
      [["--width=3"], /100 points or more/],
      [["--at=heads"], /no scope `heads`/],
    ]
  ) {
    const { status, out, err } = await folder.runWith({ interactive: true }, ...SWEEP, "--save=r.jsonl", ...args);
    assert.deepEqual([status, out, folder.list()], [2, "", ["loop.c", "v.tsv"]]);
    assert.match(err, message);
    assert.doesNotMatch(err, /of 2 cells/);
  }
});

Deno.test("if an output fails after the sweep, the others are written and the results are kept", async () => {
  using folder = folderOf({ "loop.c": LOOP.text, "out/keep": "" });
  let err = "";
  const warn = (text) => {
    if (/1 of 2 cells/.test(text)) Deno.removeSync(`${folder.directory}/out`, { recursive: true });
    err += text;
  };
  const { status, out } = await folder.runWith(
    { interactive: true, warn },
    ...SWEEP,
    "--csv=out/t.csv",
    "--latex=t.tex",
  );
  assert.deepEqual([status, /zone +1\/1 +2\/2/.test(out), /zone/.test(folder.read("t.tex"))], [2, true, true]);
  const [, kept] = /cannot write out\/t\.csv.*kept in (\S+);/s.exec(err);
  assert.equal((await folder.run("compare", "--merge", kept)).out, out);
});

Deno.test("`save` goes by the extension, and never replaces saved results", async () => {
  using folder = folderOf();
  const at = (file) => `${folder.directory}/${file}`;
  const results = await compare({ programs: [COUNT, LOOP], widenings: ["narrow"], workers: 0 });
  await save(at("new/t.csv"), results, { columns: ["configuration", "proved"] });
  assert.equal(folder.read("new/t.csv"), "configuration,proved\ninterval · narrow,1\n");
  await save(at("calls.pdf"), plotCalls(lambda, "(λf. f f) (λx. x)"));
  assert.equal(startOf(at("calls.pdf")), "%PDF");
  await save(at("c.svg"), results.cactus(), { title: false });
  assert.doesNotMatch(folder.read("c.svg"), /<text[^>]*>Programs proved/);
  await save(at("r.jsonl"), results);
  await assert.rejects(save(at("r.jsonl"), results.filter({ program: "loop" })), /holds saved results/);
  assert.equal((await readResults(at("r.jsonl"))).programs.length, 2);
  await assert.rejects(save(at("t.pdf"), results.table()), /saved as \.tex, \.csv/);
  await assert.rejects(save(results, at("t.tex")), /takes a file's name, then/);
});

Deno.test("plots work where mod.ts is imported by its path, with no configuration", async () => {
  using folder = folderOf({
    "main.ts": `import { compare, lambda, plotCalls, save } from ${JSON.stringify(import.meta.resolve("../../mod.ts"))};
      const results = await compare({ programs: [${JSON.stringify(LOOP)}], widenings: ["narrow"] });
      await save("cactus.pdf", results.cactus());
      await save("calls.png", plotCalls(lambda, "(λf. f f) (λx. x)"));`,
  }, "marrow-bare-");
  const { status, err } = await spawn(Deno.execPath(), ["run", "-qRW", "--no-prompt", "--no-config", "main.ts"], {
    cwd: folder.directory,
  });
  assert.deepEqual([status, err, folder.list()], [0, "", ["cactus.pdf", "calls.png", "main.ts"]]);
});

Deno.test("the packages that the library names in full are those of package.json", async () => {
  const { optionalDependencies } = JSON.parse(Deno.readTextFileSync(`${ROOT}/package.json`));
  const listed = Object.entries(optionalDependencies).map(([name, version]) => `npm:${name}@${version}`);
  const { out } = await spawn("grep", ["-rhoE", "npm:@?[a-z/-]+@[0-9.]+", `${ROOT}/lib`]);
  const named = out.trim().split("\n");
  assert.ok(named.length > 5);
  assert.deepEqual(named.filter((name) => !listed.includes(name)), []);
});
