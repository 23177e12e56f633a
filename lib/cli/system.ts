/**
 * What the command line needs of the operating system, under Deno or under Node. Deno could serve Node's modules too,
 * but loading `node:fs` there takes as long as a small analysis.
 */
import { nodeSystem } from "./node_system.ts";
import type { System } from "./system_interface.ts";

function denoSystem(): System {
  /** A variable that may not be read counts as unset, and causes no prompt. */
  const variable = (name: string): string | undefined =>
    Deno.permissions.querySync({ name: "env", variable: name }).state === "granted" ? Deno.env.get(name) : undefined;
  return {
    isWindows: Deno.build.os === "windows",
    args: () => Deno.args,
    exit: Deno.exit,
    directory: () => Deno.cwd(),
    variable,
    wantsColour: () => !Deno.noColor,
    columns: () => Deno.consoleSize().columns,
    cores: () => navigator.hardwareConcurrency,
    inspect: Deno.inspect,
    input: Deno.stdin,
    output: Deno.stdout,
    errors: Deno.stderr,
    stat: Deno.statSync,
    linkStat: Deno.lstatSync,
    realPath: Deno.realPathSync,
    list: (path) => [...Deno.readDirSync(path)],
    makeDirectory: (path) => Deno.mkdirSync(path, { recursive: true }),
    makeTemporaryFile: (prefix, suffix) => Deno.makeTempFileSync({ prefix, suffix }),
    rename: Deno.renameSync,
    remove: Deno.removeSync,
    readFile: Deno.readFileSync,
    writeFile: Deno.writeFileSync,
    open: (path, purpose, mode) =>
      Deno.openSync(
        path,
        {
          read: { read: true },
          create: { write: true, createNew: true, mode },
          append: { append: true, create: true },
        }[
          purpose
        ],
      ),
    mayRead: (path) => Deno.permissions.querySync({ name: "read", path }).state === "granted",
    importOwn: (url) => import(url),
    threads: () => process.getBuiltinModule("node:worker_threads"),
    faultOf(error) {
      const { NotCapable, AlreadyExists, WouldBlock, BrokenPipe } = Deno.errors;
      const faults = { forbidden: NotCapable, exists: AlreadyExists, busy: WouldBlock, closed: BrokenPipe };
      return (Object.keys(faults) as (keyof typeof faults)[]).find((name) => error instanceof faults[name]);
    },
  };
}

/** The system that this runs on. In a page there is none, which matters only once a member is called. */
export const system: System = "Deno" in globalThis ? denoSystem() : nodeSystem();
