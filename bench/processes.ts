/**
 * `deno task bench:processes [FILE.c|DIR...]`: whole processes of the installed command, under Deno and under Node, beside
 * Eva where that is installed. Marrow takes a directory in one call, and Eva its files in turn.
 */
import { fileURLToPath } from "node:url";
import { evaOn, hasEva } from "./eva.ts";
import { C, nest, sequence, WHILE } from "./programs.ts";

const ROOT = fileURLToPath(new URL("../", import.meta.url));
const folder = Deno.makeTempDirSync();
const withEva = hasEva();
const COMMANDS = { Deno: `${folder}/bin/marrow`, Node: `${ROOT}dist/marrow.js` };

/** Something to time. It tells whether every assertion was proved. */
type Action = () => boolean;

function command(program: string, args: string[], options: Deno.CommandOptions = {}): Action {
  return () => {
    const { code, stderr } = new Deno.Command(program, { ...options, args, stdout: "null" }).outputSync();
    if (code > 1) throw new Error(`${program} ${args.join(" ")} gave ${code}\n${new TextDecoder().decode(stderr)}`);
    return code === 0;
  };
}

/** Runs the actions in turn, up to 25 times or for half a minute, and prints the least time of each, relative to the first. */
function compare(title: string, actions: Record<string, Action>): void {
  const rows = Object.entries(actions).map(([name, run]) => ({ name, run, least: Infinity, isProved: true }));
  const end = performance.now() + 30_000;
  for (let round = 0; round < 25 && (round < 2 || performance.now() < end); round++) {
    for (const row of rows) {
      const started = performance.now();
      row.isProved = row.run();
      row.least = Math.min(row.least, performance.now() - started);
    }
  }
  console.log(title);
  for (const { name, least, isProved } of rows) {
    const figures = `${least.toFixed(0).padStart(7)} ms ${(least / rows[0].least).toFixed(2).padStart(7)}`;
    console.log(`  ${name.padEnd(20)}${figures}${isProved ? "" : "  not all proved"}`);
  }
}

function written(name: string, text: string): string {
  Deno.writeTextFileSync(`${folder}/${name}`, text);
  return `${folder}/${name}`;
}

const marrow = (runtime: keyof typeof COMMANDS, ...args: string[]): Action =>
  command(COMMANDS[runtime], ["analyse", ...args]);

function againstEva(title: string, path: string): void {
  const files = Deno.statSync(path).isDirectory
    ? [...Deno.readDirSync(path)].map(({ name }) => `${path}/${name}`)
    : [path];
  const runs = files.filter((file) => file.endsWith(".c")).map((file) =>
    evaOn(Deno.readTextFileSync(file), folder, false)
  );
  const Eva: Action = () => !runs.map((run) => run()).includes(false);
  compare(title, { "under Deno": marrow("Deno", path), "under Node": marrow("Node", path), ...withEva && { Eva } });
}

/** The peak of a process's resident memory, which Linux keeps in /proc for as long as the process lives. */
async function megabytes(program: string, file: string): Promise<number> {
  const child = new Deno.Command(program, { args: ["analyse", file], stdout: "null" }).spawn();
  let peak = 0;
  const watch = setInterval(async () => {
    const status = await Deno.readTextFile(`/proc/${child.pid}/status`).catch(() => "");
    peak = Math.max(peak, Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? 0));
  }, 10);
  const { success } = await child.status;
  clearInterval(watch);
  if (!success) throw new Error(`${program} did not prove ${file}`);
  return Math.round(peak / 1024);
}

try {
  const options = { cwd: ROOT, env: { DENO_INSTALL_ROOT: folder } };
  if (!command(Deno.execPath(), ["task", "-q", "install"], options)()) throw new Error("`deno task install` failed");
  if (!withEva) console.log("Frama-C is not installed (Debian's frama-c-base), so Marrow runs alone.");
  for (const given of Deno.args) {
    againstEva(given, given.startsWith("/") ? given : `${Deno.env.get("INIT_CWD") ?? "."}/${given}`);
  }
  if (Deno.args.length === 0) {
    const [small, empty] = [written("small.c", nest(C, 1)), written("empty.js", "")];
    compare("one loop", {
      "an empty file, Deno": command(Deno.execPath(), ["run", empty], { cwd: folder }),
      "While, under Deno": marrow("Deno", written("small.while", nest(WHILE, 1))),
      "C, under Deno": marrow("Deno", small),
      "an empty file, Node": command("node", [empty]),
      "C, under Node": marrow("Node", small),
    });
    const relational = written("1000.c", sequence(C, 1000));
    compare("seq 1000", {
      octagons: marrow("Deno", relational, "--domain", "octagon"),
      polyhedra: marrow("Deno", relational, "--domain", "polyhedra"),
    });
    againstEva("seq 10000", written("10000.c", sequence(C, 10_000)));
    const long = written("100000.c", sequence(C, 100_000));
    for (const [runtime, program] of Deno.build.os === "linux" ? Object.entries(COMMANDS) : []) {
      console.log(`seq 100000, under ${runtime}: ${await megabytes(program, long)} MB`);
    }
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
