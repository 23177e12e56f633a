/** The system under Node. Its modules are asked for at each call, so that a page can load this file too. */
// deno-lint-ignore-file no-process-global
import type { Stats } from "node:fs";
import type { Fault, FileInfo, OpenFile, System } from "./system_interface.ts";

const fs = () => process.getBuiltinModule("node:fs");
const os = () => process.getBuiltinModule("node:os");

const FAULTS = new Map<unknown, Fault>([["EEXIST", "exists"], ["EAGAIN", "busy"], ["EPIPE", "closed"]]);
const FLAGS = { read: "r", create: "wx", append: "a" };

function infoOf(stats: Stats): FileInfo {
  const { size, ino, mode } = stats;
  const [isCharDevice, isBlockDevice] = [stats.isCharacterDevice(), stats.isBlockDevice()];
  return { isFile: stats.isFile(), isDirectory: stats.isDirectory(), isCharDevice, isBlockDevice, size, ino, mode };
}

function fileOf(descriptor: number): OpenFile {
  const close = (): void => fs().closeSync(descriptor);
  return {
    readSync: (buffer) => fs().readSync(descriptor, buffer) || null,
    writeSync: (bytes) => fs().writeSync(descriptor, bytes),
    isTerminal: () => process.getBuiltinModule("node:tty").isatty(descriptor),
    statSync: () => infoOf(fs().fstatSync(descriptor)),
    truncateSync: (length) => fs().ftruncateSync(descriptor, length),
    close,
    [Symbol.dispose]: close,
  };
}

/** Touches nothing until a member is called. */
export function nodeSystem(): System {
  let hasHooks = false;
  return {
    isWindows: globalThis.process?.platform === "win32",
    args: () => process.argv.slice(2),
    exit: (status) => process.exit(status),
    directory: () => process.cwd(),
    variable: (name) => process.env[name],
    wantsColour: () => !process.env.NO_COLOR,
    columns: () => process.stdout.columns,
    cores: () => os().availableParallelism(),
    inspect: (value) => process.getBuiltinModule("node:util").inspect(value),
    input: fileOf(0),
    output: fileOf(1),
    errors: fileOf(2),
    stat: (path) => infoOf(fs().statSync(path)),
    linkStat: (path) => infoOf(fs().lstatSync(path)),
    realPath: (path) => fs().realpathSync.native(path),
    list: (path) =>
      fs().readdirSync(path, { withFileTypes: true }).map((entry) => ({
        name: entry.name,
        isFile: entry.isFile(),
        isDirectory: entry.isDirectory(),
        isSymlink: entry.isSymbolicLink(),
      })),
    makeDirectory: (path) => void fs().mkdirSync(path, { recursive: true }),
    makeTemporaryFile(prefix, suffix) {
      const path = `${os().tmpdir()}/${prefix}${crypto.randomUUID().slice(0, 8)}${suffix}`;
      fs().writeFileSync(path, "", { flag: "wx", mode: 0o600 });
      return path;
    },
    rename: (from, to) => fs().renameSync(from, to),
    remove: (path) => fs().unlinkSync(path),
    readFile: (path) => fs().readFileSync(path),
    writeFile: (path, bytes) => fs().writeFileSync(path, bytes),
    open: (path, purpose, mode) => fileOf(fs().openSync(path, FLAGS[purpose], mode)),
    mayRead: () => "process" in globalThis,
    importOwn(url) {
      // The hooks take a thread, so they wait until a user's module is wanted.
      if (!hasHooks) process.getBuiltinModule("node:module").register(new URL("node_hooks.js", import.meta.url));
      hasHooks = true;
      return import(url);
    },
    threads: () => process.getBuiltinModule("node:worker_threads"),
    faultOf: (error) => FAULTS.get((error as { code?: string } | undefined)?.code),
  };
}
