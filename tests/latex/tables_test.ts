/** Exports, as pdfLaTeX sets them. */
import { compare, Random, save, Table } from "../../mod.ts";
import { assert } from "../assert.ts";
import { folder as folderOf } from "../cli/support.ts";
import { HASTY, LOOP, OFF_BY_ONE } from "../experiment/support.ts";
import { compile } from "./pdflatex.ts";

const PACKAGES = "\\usepackage{booktabs,graphicx,longtable}";

async function pagesOf(body, { preamble = `\\documentclass{article}${PACKAGES}`, files = {}, ...options } = {}) {
  using folder = folderOf({ "paper.tex": `${preamble}\\begin{document}\n${body}\n\\end{document}\n` }, "marrow-latex-");
  for (const [file, content] of Object.entries(files)) await save(`${folder.directory}/${file}`, content);
  return await compile(folder.directory, "paper", options);
}

const SIGNS =
  "x ∈ [-∞, 3] ∧ y ≤ 2·x ∨ z ≥ 0, ⊤ ⊥ ≡ ≠ ↦ λ α Ω − – … x₁ ² ‹a› é ç ß 𝜆 ﬁ ‘q’ “q” \\ ~ ^ < > | # $ % & _ { } [ * ` --";

Deno.test("every sign compiles, and what the fonts lack is given by its code", async () => {
  const [page] = await pagesOf(new Table(["text"], [[SIGNS], ["[a]"], ["*"], ["\\input{x} 中 😀"]], [SIGNS]).toLatex());
  for (const text of ["∈", "∞", "≤", "⊥", "λ", "[a]", "input", "[U+4E2D]", "[U+1F600]"]) {
    assert.ok(page.includes(text), text);
  }
});

Deno.test("random tables fit the text, in each size of `article`, and in a column of two", async () => {
  const random = new Random(1);
  const letters = [..."abcdefghijklmnopqrstuvwxyzMW_@+(),.0123456789∈≤∞·λ   "];
  const text = (most) => Array.from({ length: 1 + random.below(most) }, () => random.pick(letters)).join("");
  const tables = Array.from({ length: 40 }, () => {
    const kinds = Array.from({ length: 1 + random.below(random.pick([4, 24])) }, () => random.pick([0, 0, 0, 12, 90]));
    const entry = (most) =>
      most > 0 ? text(most) : { text: `${random.below(999)}`, value: 0, isFlagged: random.below(4) === 0 };
    const rows = Array.from({ length: random.below(random.pick([4, 4, 50])) }, () => kinds.map(entry));
    return new Table(kinds.map(() => text(random.pick([6, 20, 70]))), rows);
  });
  for (const size of ["10pt", "12pt"]) {
    const preamble = `\\documentclass[${size}]{article}${PACKAGES}`;
    await pagesOf(tables.map((table) => table.toLatex()).join("\n\n"), { preamble });
  }
  const narrow = tables.filter(({ rows }) => rows.length < 2).map((table) => table.toLatex({ width: 229 }));
  await pagesOf(narrow.join("\n\n"), { preamble: `\\documentclass[twocolumn]{article}${PACKAGES}` });
});

Deno.test("a long table breaks over pages under its heading, and loses no row", async () => {
  const table = new Table(
    ["program", "n"],
    Array.from({ length: 150 }, (_, value) => [`p${value}.c`, { text: `${value}`, value }]),
  );
  const pages = await pagesOf(table.toLatex());
  assert.ok(pages.length >= 3 && pages.every((page) => page.includes("program")));
  assert.equal(pages.join("").match(/p\d+\.c/g).length, 150);
});

const results = await compare({
  programs: [{ ...LOOP, expected: "safe" }, { ...OFF_BY_ONE, expected: "unsafe" }],
  domains: ["interval", "disjunction(polyhedra*congruence, 2)", HASTY],
  widenings: ["standard", "narrow", "delay(2)+thresholds+narrow(3)", "lookahead+narrow", "unroll(2)+up-to+warrow"],
  workers: 0,
});
const tables = ["summary", "cells", "matrix", "pivot", "proved", "precision"].map((kind) => results.toLatex(kind));

Deno.test("every table and plot of a sweep fits, and still flags its false proofs", async () => {
  const files = {
    "a.pdf": results.cactus(),
    "b.pdf": results.heatMap(),
    "c.pdf": results.scatter(0, 14),
    "d.pdf": results.precisionAgainstCost(),
  };
  const figures = Object.keys(files).map((file) =>
    `\\begin{figure}\\centering\\includegraphics{${file}}\\caption{A}\\end{figure}`
  );
  const pages = await pagesOf([...tables, ...figures].join("\\clearpage\n"), { files });
  assert.equal(pages.filter((page) => /false proof: hasty/.test(page)).length, 4);
  assert.ok(pages.filter((page) => /false\s+proof/.test(page)).length >= 9);
});

Deno.test("a table compiles in a float, in two columns, and with only `booktabs`", async () => {
  const body = tables.map((table) => `\\begin{table}\\centering ${table}\\end{table}\\clearpage`).join("\n");
  for (
    const preamble of ["{article}\\usepackage{booktabs}", `{article}${PACKAGES}`, `[twocolumn]{article}${PACKAGES}`]
  ) {
    const pages = await pagesOf(body, { preamble: `\\documentclass${preamble}`, mayOverflow: true });
    assert.equal(pages.length, tables.length);
  }
});
