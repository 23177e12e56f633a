/**
 * Generates `parser.generated.js` beside each `grammar.peggy`, `x.generated.js` beside any other `x.peggy`, and the
 * snapshot of each shipped language that takes one.
 */
import peggy from "npm:peggy@5.1.1";
import { shipped } from "../shipped.ts";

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

/** Each snapshot's file with the text that it should have. They need the parsers, so those are loaded late. */
export async function* generatedSnapshots(): AsyncGenerator<{ file: URL; text: string }> {
  const [{ Language }, { snapshotOf }] = await Promise.all([
    import("../lib/mod.ts"),
    import("../lib/staging/snapshot.ts"),
  ]);
  for (const { module, exportName } of shipped.languages) {
    const { definition } = (await import(module))[exportName];
    if (definition.snapshot === undefined) continue;
    const { stage } = new Language({ ...definition, snapshot: undefined });
    yield { file: new URL("semantics.generated.txt", module), text: snapshotOf(stage, definition.entry) };
  }
}

if (import.meta.main) {
  for (const { file, text } of generatedParsers()) Deno.writeTextFileSync(file, text);
  for await (const { file, text } of generatedSnapshots()) Deno.writeTextFileSync(file, text);
}
