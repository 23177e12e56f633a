import { InputError } from "../../model/input_error.ts";
import { printable } from "../../report/terminal.ts";
import type { Command } from "../command.ts";
import { EXIT, refuse } from "../errors.ts";
import { extensionOf, fileUrlOf, join } from "../paths.ts";
import example from "../template/example.term" with { type: "text" };
import instantiation from "../template/mod.ts.txt" with { type: "text" };
import readme from "../template/README.md.txt" with { type: "text" };
import semantics from "../template/semantics.sk" with { type: "text" };
import plugins from "../template/study/mine.ts.txt" with { type: "text" };
import paper from "../template/study/paper.tex" with { type: "text" };
import programs from "../template/study/programs.txt" with { type: "text" };
import studyReadme from "../template/study/README.md.txt" with { type: "text" };
import notebook from "../template/study/study.ipynb" with { type: "text" };

/** The language's name: that of its folder, in characters that need no escape anywhere. */
function nameFor(folder: string): string {
  const last = new URL(fileUrlOf(`${folder}/`)).pathname.split("/").findLast((part) => part !== "") ?? "";
  return decodeURIComponent(last).replace(/[^\p{L}\p{N}_.-]+/gu, "-") || "language";
}

/** A word as a POSIX shell reads it back. */
function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The command of a task that runs one of Marrow's modules, which is named from the root and without its extension. */
function taskFor(library: string, permissions: string, module: string, args: string): string {
  return `deno run -q --no-check ${permissions} ${
    quoted(new URL(module + extensionOf(library), library).href)
  } ${args}`;
}

/** What every new folder has: the way to the library, and tasks that stand in for an installed `marrow`. */
function commonFiles(library: string, tasks: Record<string, string>): [string, string][] {
  // Deno reads a packed copy's declarations only if it takes that copy for an npm package.
  const link = extensionOf(library) === ".ts" ? { links: [new URL(".", library).href] } : { nodeModulesDir: "manual" };
  // Without this flag, Deno would fetch the packages of plots before it ran anything.
  const configuration = { ...library.startsWith("file:") ? link : {}, unstable: ["lazy-dynamic-imports"], tasks };
  return [
    // A URL resolves under any configuration; a name in deno.json would not when `marrow` loads the language.
    ["marrow.ts", `export * from ${JSON.stringify(library)};\n`],
    ["deno.json", `${JSON.stringify(configuration, null, 2)}\n`],
  ];
}

function languageFiles(name: string, library: string): Map<string, string> {
  const tasks = ["run", "analyse", "validate"].map((task) => [task, taskFor(library, "--allow-read", "cli", task)]);
  return new Map([
    ["semantics.sk", semantics],
    ["mod.ts", instantiation.replace("%NAME%", name)],
    ["example.term", example],
    ...commonFiles(library, Object.fromEntries(tasks)),
    ["README.md", readme.replace("%NAME%", name)],
  ]);
}

function studyFiles(name: string, library: string): Map<string, string> {
  const files = "--allow-read --allow-write";
  const jupyter = (args: string): string =>
    taskFor(library, `${files} --allow-run --allow-env`, "lib/cli/jupyter/main", args);
  // Each program stands after a line with its name and its verdict.
  const samples = [...programs.matchAll(/^=== (\S+) (\w+)\n([^]*?)(?=\n===|$(?![^]))/gm)];
  return new Map([
    ["study.ipynb", notebook],
    ["mine.ts", plugins],
    ["paper.tex", paper],
    ...samples.map(([, file, , text]): [string, string] => [`programs/${file}`, text]),
    ["programs/verdicts.tsv", `file\tverdict\n${samples.map(([, file, verdict]) => `${file}\t${verdict}\n`).join("")}`],
    ...commonFiles(library, {
      notebook: jupyter("open study.ipynb"),
      notebooks: jupyter("run ."),
      analyse: taskFor(library, files, "cli", "analyse"),
      compare: taskFor(library, files, "cli", "compare"),
    }),
    ["README.md", studyReadme.replace("%NAME%", name)],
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
  usage: "DIR [--notebook]",
  about: "Writes a small working language into DIR, which is made if need be. If any of its files is already there,\n" +
    "nothing is written.",
  options: { notebook: { help: "write a study of widenings instead: a notebook, programs, and a paper's skeleton" } },
  run(args, { host, files, shipped }) {
    const [{ positionals }, isStudy] = [args, args.has("notebook")];
    if (positionals.length !== 1 || positionals[0] === "") refuse("`new` needs one directory: new DIR");
    const [folder] = positionals;
    const written = (isStudy ? studyFiles : languageFiles)(nameFor(files.resolve(folder)), shipped.library);
    const names = [...new Set([...written.keys()].map((file) => file.replace(/\/.*/, "")))];
    const paths = names.map((file) => join(folder, file));
    // Deno would pass over a deno.jsonc beside the new deno.json.
    const obstacles = (files.stat(folder)?.isDirectory ? [...paths, join(folder, "deno.jsonc")] : [folder])
      .filter((path) => isTaken(files.resolve(path)));
    if (obstacles.length > 0) {
      throw new InputError(
        "file error",
        `nothing was written, since \`new\` never overwrites: ${obstacles.join(", ")}`,
      );
    }
    files.makeDirectory(isStudy ? join(folder, "programs") : folder);
    for (const [file, text] of written) files.write(join(folder, file), text);
    const isHere = folder === ".";
    // A bare word could be taken for a shipped language, or for an option.
    const path = /^(\.\.?(\/|$)|\/)/.test(folder) ? folder : `./${folder}`;
    const launcher = host.isTask ? "deno task" : "marrow";
    const lines = [
      `Wrote ${names.join(", ")} in ${isHere ? "this folder" : folder}. Next:`,
      ...isStudy ? [...isHere ? [] : [`  cd ${quoted(path)}`], "  deno task notebook"] : [
        `  ${launcher} analyse --lang ${quoted(path)} ${quoted(join(isHere ? "" : path, "example.term"))}`,
        `  ${launcher} validate --lang ${quoted(path)}`,
      ],
    ];
    host.print(`${lines.map(printable).join("\n")}\n`);
    return EXIT.proved;
  },
};
