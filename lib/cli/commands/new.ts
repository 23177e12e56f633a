import { InputError } from "../../model/input_error.ts";
import { printable } from "../../report/terminal.ts";
import type { Command } from "../command.ts";
import { EXIT, refuse } from "../errors.ts";
import { extensionOf, fileUrlOf, join } from "../paths.ts";
import example from "../template/example.term" with { type: "text" };
import instantiation from "../template/mod.ts.txt" with { type: "text" };
import readme from "../template/README.md.txt" with { type: "text" };
import semantics from "../template/semantics.sk" with { type: "text" };

/** The language's name: that of its folder, in characters that need no escape anywhere. */
function nameFor(folder: string): string {
  const last = new URL(fileUrlOf(`${folder}/`)).pathname.split("/").findLast((part) => part !== "") ?? "";
  return decodeURIComponent(last).replace(/[^\p{L}\p{N}_.-]+/gu, "-") || "language";
}

/** A word as a POSIX shell reads it back. */
function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Tasks that stand in for an installed `marrow`, and what lets an editor find the library's imports and types. */
function configurationFor(library: string): object {
  const cli = new URL(`cli${extensionOf(library)}`, library).href;
  const task = (name: string): string[] => [name, `deno run -q --no-check --allow-read ${quoted(cli)} ${name}`];
  // Deno reads a packed copy's declarations only if it takes that copy for an npm package.
  const link = extensionOf(library) === ".ts" ? { links: [new URL(".", library).href] } : { nodeModulesDir: "manual" };
  return {
    ...library.startsWith("file:") ? link : {},
    tasks: Object.fromEntries(["run", "analyse", "validate"].map(task)),
  };
}

function filesFor(name: string, library: string): Map<string, string> {
  return new Map([
    ["semantics.sk", semantics],
    ["mod.ts", instantiation.replace("%NAME%", name)],
    ["example.term", example],
    // A URL resolves under any configuration; a name in deno.json would not when `marrow` loads the language.
    ["marrow.ts", `export * from ${JSON.stringify(library)};\n`],
    ["deno.json", `${JSON.stringify(configurationFor(library), null, 2)}\n`],
    ["README.md", readme.replace("%NAME%", name)],
  ]);
}

/** Whether anything has the name, a dangling link too. */
function isTaken(path: string): boolean {
  try {
    Deno.lstatSync(path);
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    return false;
  }
}

/** `marrow new`. */
export const command: Command = {
  usage: "DIR",
  about: "Writes a small working language into DIR, which is made if need be. If any of its files is already there,\n" +
    "nothing is written.",
  options: {},
  run({ positionals }, { host, files, shipped }) {
    if (positionals.length !== 1 || positionals[0] === "") refuse("`new` needs one directory: new DIR");
    const [folder] = positionals;
    const written = filesFor(nameFor(files.resolve(folder)), shipped.library);
    const paths = [...written.keys()].map((file) => join(folder, file));
    // Deno would pass over a deno.jsonc beside the new deno.json.
    const obstacles = (files.stat(folder)?.isDirectory ? [...paths, join(folder, "deno.jsonc")] : [folder])
      .filter((path) => isTaken(files.resolve(path)));
    if (obstacles.length > 0) {
      throw new InputError(
        "file error",
        `nothing was written, since \`new\` never overwrites: ${obstacles.join(", ")}`,
      );
    }
    files.makeDirectory(folder);
    for (const [file, text] of written) files.write(join(folder, file), text);
    const isHere = folder === ".";
    // A bare word could be taken for a shipped language, or for an option.
    const path = /^(\.\.?(\/|$)|\/)/.test(folder) ? folder : `./${folder}`;
    const launcher = host.isTask ? "deno task" : "marrow";
    const lines = [
      `Wrote ${[...written.keys()].join(", ")} in ${isHere ? "this folder" : folder}. Next:`,
      `  ${launcher} analyse --lang ${quoted(path)} ${quoted(join(isHere ? "" : path, "example.term"))}`,
      `  ${launcher} validate --lang ${quoted(path)}`,
    ];
    host.print(`${lines.map(printable).join("\n")}\n`);
    return EXIT.proved;
  },
};
