import { InputError } from "../../model/input_error.ts";
import type { Source } from "../../model/source.ts";
import { printable } from "../../report/terminal.ts";
import type { Command, Context } from "../command.ts";
import { instantiationText, review } from "../drafted_files.ts";
import { EXIT, refuse } from "../errors.ts";
import { extensionOf, fileUrlOf, join } from "../paths.ts";
import { refuseProgram } from "../subjects.ts";
import { system } from "../system.ts";
import draftedReadme from "../template/drafted.md.txt" with { type: "text" };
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

function languageTasks(library: string): Record<string, string> {
  const commands = ["run", "analyse", "validate"];
  return Object.fromEntries(commands.map((task) => [task, taskFor(library, "--allow-read", "cli", task)]));
}

function languageFiles(name: string, library: string): Map<string, string> {
  return new Map([
    ["semantics.sk", semantics],
    ["mod.ts", instantiation.replace("%NAME%", name)],
    ["example.term", example],
    ...commonFiles(library, languageTasks(library)),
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

/** The files for a user's own semantics, and the lines that list what was chosen for it. */
async function draftedFiles(
  name: string,
  from: string,
  { files, shipped }: Context,
): Promise<[Map<string, string>, string[]]> {
  refuseProgram(from, "`new --from`", shipped);
  const source = files.read(from);
  const modules = new Map<string, Source>();
  const draft = (await shipped.drafter())(source, (file, beside) => {
    const module = files.beside(file, beside);
    if (module !== undefined) modules.set(file, module);
    return module;
  });
  if (modules.has("semantics.sk")) {
    refuse("the semantics is copied to semantics.sk, so its module of that name needs another");
  }
  const written = new Map([
    ["semantics.sk", source.text],
    ...[...modules].map(([file, { text }]): [string, string] => [file, text]),
    ["mod.ts", instantiationText(name, draft, modules)],
    ...commonFiles(shipped.library, languageTasks(shipped.library)),
    ["README.md", draftedReadme.replace("%NAME%", name)],
  ]);
  return [written, review(draft)];
}

/** Whether anything has the name, a dangling link too. */
function isTaken(path: string): boolean {
  try {
    system.linkStat(path);
    return true;
  } catch (error) {
    if (system.faultOf(error) === "forbidden") throw error;
    return false;
  }
}

/** `marrow new`. */
export const command: Command = {
  usage: "DIR [--from FILE.sk | --notebook]",
  about: "Writes a small working language into DIR, which is made if need be. If any of its files is already there,\n" +
    "nothing is written.",
  options: {
    from: { value: "FILE.sk", help: "start from this semantics, and guess its instantiation; DIR must be empty" },
    notebook: { help: "write a study of widenings instead: a notebook, programs, and a paper's skeleton" },
  },
  async run(args, context) {
    const { host, files, shipped } = context;
    const [{ positionals }, isStudy, from] = [args, args.has("notebook"), args.text("from")];
    if (isStudy && from !== undefined) {
      refuse("`new` writes a language or a study, so it takes --from or --notebook, not both");
    }
    if (positionals.length !== 1 || positionals[0] === "") refuse("`new` needs one directory: new DIR");
    const [folder] = positionals;
    const name = nameFor(files.resolve(folder));
    if (
      from !== undefined && files.stat(folder)?.isDirectory && system.list(files.resolve(folder)).length > 0
    ) {
      throw new InputError("file error", `nothing was written, since ${folder} is not empty; name a new folder`);
    }
    const [written, chosen] = from === undefined
      ? [(isStudy ? studyFiles : languageFiles)(name, shipped.library), []]
      : await draftedFiles(name, from, context);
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
    const program = from === undefined ? quoted(join(isHere ? "" : path, "example.term")) : "PROGRAM.term";
    const lines = [
      ...chosen,
      `Wrote ${names.join(", ")} in ${isHere ? "this folder" : folder}. Next:`,
      ...isStudy ? [...isHere ? [] : [`  cd ${quoted(path)}`], "  deno task notebook"] : [
        `  ${launcher} analyse --lang ${quoted(path)} ${program}`,
        `  ${launcher} validate --lang ${quoted(path)}`,
      ],
    ];
    host.print(`${lines.map(printable).join("\n")}\n`);
    return EXIT.proved;
  },
};
