import { DOMParser } from "npm:linkedom@0.18.15";
import { placeLabels } from "../../lib/experiment/label_placement.ts";
import { compare, Table, widening } from "../../mod.ts";
import { assert } from "../assert.ts";
import { COUNT, LOOP } from "./support.ts";

const NAME = '=<script>&"|_%,.while';
const results = await compare({
  programs: [{ ...COUNT, file: NAME }, LOOP, { file: "<script>\n.while", text: "<script>" }],
  widenings: ["standard", widening("@<script>$", (step, inner) => inner(step))],
  workers: 0,
});

Deno.test("names stay text in HTML and SVG", async () => {
  const heatMaps = ["proved", "alarms", "precision", "gap", "iterations", "widenings", "ms"].map((measure) =>
    results.heatMap(measure).svg()
  );
  const plots = ["proved", "precision", "gap"].map((measure) =>
    results.against(1).precisionAgainstCost({ measure }).svg()
  );
  const withPrograms = [results.toHtml("cells"), results.toHtml("proved"), ...await Promise.all(heatMaps)];
  const { "text/html": shown } = results[Symbol.for("Jupyter.display")]();
  for (const markup of [...withPrograms, shown, ...await Promise.all(plots)]) {
    assert.doesNotMatch(markup, /<script|NaN|undefined|&(?!amp;|lt;|gt;|quot;|#39;)/);
    const { textContent } = new DOMParser().parseFromString(markup, "text/xml").documentElement;
    assert.ok(textContent.includes("@<script>$"));
    assert.ok(textContent.includes(NAME) || !withPrograms.includes(markup));
  }
});

Deno.test("names stay text in CSV, Markdown and LaTeX", () => {
  assert.equal(
    results.toCsv("proved"),
    `program,standard,'@<script>$\n"'=<script>&""|_%,.while",,\nloop.c,0,0\n<script> .while,error,error\n`,
  );
  assert.ok(results.toMarkdown("proved").includes('| =&lt;script&gt;&amp;"\\|\\_%,.while |'));
  assert.doesNotMatch(results.toMarkdown(), /</);
  assert.ok(results.toLatex("proved").includes('=\\textless{}script\\textgreater{}\\&"\\textbar{}\\_\\%,.while &'));
  assert.ok(results.toLatex().includes("@\\textless{}script\\textgreater{}\\$ &"));
});

Deno.test("a table aligns numbers, and gives CSV their values", () => {
  const table = new Table(["name", "net"], [["[a]\\", { text: "−2", value: -2 }], ["-b", { text: "10%", value: 0.1 }]]);
  assert.equal(table.toText(), "name  net\n[a]\\   −2\n-b    10%\n");
  assert.equal(table.toCsv(), "name,net\n[a]\\,-2\n'-b,0.1\n");
  assert.equal(table.toMarkdown().split("\n")[1], "| ------- | --: |");
  assert.match(table.toLatex(), /^\\begin\{tabular\}\{lr\}.*\{\[\}a\]\\textbackslash\{\} & +\$-\$2 \\\\/s);
});

Deno.test("the labels of dots that coincide are set apart", () => {
  const placed = placeLabels(Array(12).fill({ x: 300, y: 200, width: 90 }), {
    left: 0,
    right: 600,
    top: 0,
    bottom: 400,
  });
  assert.equal(new Set(placed.map(({ anchor, y }) => `${anchor} ${y}`)).size, 12);
});

Deno.test("in a notebook, a wide table stands in parts that lose no column", () => {
  const header = ["program", ...Array.from({ length: 15 }, (_, i) => `thresholds+narrow(${i})`)];
  const table = new Table(header, [header.map((_, i) => `entry${i}`)]);
  const parts = table.bundle()["text/html"].match(/<table.*?<\/table>/gs).map((part) => part.match(/entry\d+/g));
  assert.ok(parts.length >= 3 && parts.every((part) => part[0] === "entry0" && part.length <= 6));
  assert.deepEqual(parts.flatMap((part) => part.slice(1)), table.rows[0].slice(1));
  assert.equal(table.select(header.slice(0, 4)).bundle()["text/html"].match(/<table/g).length, 1);
});
