import { parseC } from "../../domains/c/front/mod.ts";
import { assert } from "../assert.ts";
import { CORPORA, corpusTest } from "../corpora.ts";
import { nodes } from "./support.ts";

function* cFiles(folder) {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    if (isDirectory) yield* cFiles(new URL(`${name}/`, folder));
    else if (name.endsWith(".c")) yield new URL(name, folder);
  }
}

const load = (url) => ({ file: url.href, text: Deno.readTextFileSync(url) });

corpusTest("each C file of the corpora parses, with one Assert at each assertion that its text has", () => {
  const files = [...cFiles(CORPORA)];
  assert.equal(files.length, 191);
  for (const url of files) {
    const source = load(url);
    const { root } = parseC(source, { read: (name, from) => load(new URL(name, from)) });
    const code = source.text.replace(/\/\/.*|\/\*[^]*?\*\/|extern.*/g, (text) => " ".repeat(text.length));
    const written = [...code.matchAll(/\b(?:assert|__VERIFIER_assert|__VERIFIER_error)\s*\(/g)].map(({ index }) =>
      index
    );
    const asserts = nodes(root).filter(({ tag }) => tag === "Assert");
    assert.ok(written.length > 0 && asserts.every((node) => !node.source), source.file);
    assert.deepEqual(asserts.map(({ start }) => start).sort((a, b) => a - b), written, source.file);
  }
});
