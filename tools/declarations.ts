/** The types of the npm package. */
import { join, relative, resolve } from "node:path";
import ts from "npm:typescript@6.0.3";

const RELATIVE_IMPORT = /(?<=(?:from |import\()")(\.[^"]*)\.ts(?=")/g;

/** The text of `mod.d.ts` and of each declaration file that it reaches, by its path from the root. */
export function declarations(root: string): Map<string, string> {
  const entry = join(root, "mod.ts");
  // `deno check` has checked the types, and knows Deno's own.
  const program = ts.createProgram([entry], {
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
    allowImportingTsExtensions: true,
    strict: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
  });
  const texts = new Map<string, string>();
  const files = new Set([entry]);
  for (const file of files) {
    const { diagnostics } = program.emit(program.getSourceFile(file), (name, text) => {
      for (const [, path] of text.matchAll(RELATIVE_IMPORT)) files.add(resolve(file, "..", `${path}.ts`));
      texts.set(relative(root, name), text.replace(RELATIVE_IMPORT, "$1.js"));
    });
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }
  return texts;
}
