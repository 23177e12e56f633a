/**
 * Generates `parser.generated.js` beside each `grammar.peggy`, `x.generated.js` beside any other `x.peggy`, and the
 * snapshot of C's semantics.
 */
import peggy from "npm:peggy@5.1.1";

const ROOT = new URL("../", import.meta.url);

function* grammarsIn(folder: URL): Generator<URL> {
  for (const entry of Deno.readDirSync(folder)) {
    if (entry.isDirectory) yield* grammarsIn(new URL(`${entry.name}/`, folder));
    else if (entry.name.endsWith(".peggy")) yield new URL(entry.name, folder);
  }
}

/** Each generated file with the text that it should have. A line `// start: A, B` names a grammar's start rules. */
export function* generatedParsers(): Generator<{ file: URL; text: string }> {
  for (const grammar of ["lib/", "domains/"].flatMap((folder) => [...grammarsIn(new URL(folder, ROOT))])) {
    const source = Deno.readTextFileSync(grammar);
    const allowedStartRules = source.match(/^\/\/ start: (.*)$/m)?.[1].split(/,\s*/);
    const text = peggy.generate(source, { output: "source", format: "es", allowedStartRules });
    const file = new URL(grammar.href.replace(/\/grammar\.peggy$/, "/parser.peggy").replace(/peggy$/, "generated.js"));
    yield { file, text };
  }
}

/** The snapshot's file with the text that it should have. It needs the parsers, so they are loaded late. */
export async function generatedSnapshot(): Promise<{ file: URL; text: string }> {
  const [{ c }, { snapshotOf }] = await Promise.all([import("../domains/c/mod.ts"), import("../lib/skel/snapshot.ts")]);
  return {
    file: new URL("domains/c/semantics.generated.txt", ROOT),
    text: snapshotOf(c.semantics, c.definition.entry),
  };
}

if (import.meta.main) {
  for (const { file, text } of generatedParsers()) Deno.writeTextFileSync(file, text);
  const { file, text } = await generatedSnapshot();
  Deno.writeTextFileSync(file, text);
}
