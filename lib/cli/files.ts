import { InputError } from "../model/input_error.ts";
import type { ReadBeside, Source } from "../model/source.ts";
import { decode } from "./decode.ts";
import { type Host, writeAll } from "./host.ts";
import { extensionOf, folderOf, join, naturally } from "./paths.ts";
import { system } from "./system.ts";
import type { DirectoryEntry, FileInfo } from "./system_interface.ts";

/** The most bytes in one file. The syntax tree of the densest program of this size takes under 2 GB. */
export const SIZE_LIMIT = 6 * 2 ** 20;

/** The argument that stands for standard input. */
export const STANDARD_INPUT = "-";

/** A file that an argument stands for. */
export interface Input {
  /** As the user would write it. */
  readonly file: string;
  /** Set for a directory that cannot be listed, or that holds no program. */
  readonly error?: InputError;
}

/** A failure of the system, in the system's words but without its codes. */
export function fileError(action: string, file: string, cause: unknown): InputError {
  const text = cause instanceof Error
    ? cause.message.replace(/ \(os error.*|^E[A-Z]+: (.*?), \w+( '.*|$)/s, "$1")
    : String(cause);
  return new InputError("file error", `cannot ${action} ${file}: ${text[0].toLowerCase()}${text.slice(1)}`);
}

/** Reads to the end, or until past the limit: a pipe or a device does not say how long it is. */
function readBounded(read: (buffer: Uint8Array) => number | null): Uint8Array {
  let buffer = new Uint8Array(2 ** 14);
  let length = 0;
  for (let count; (count = read(buffer.subarray(length))) !== null;) {
    length += count;
    if (length > SIZE_LIMIT) throw new Error(`it is larger than the limit of ${SIZE_LIMIT / 2 ** 20} MB`);
    if (length < buffer.length) continue;
    const full = buffer;
    (buffer = new Uint8Array(4 * length)).set(full);
  }
  return buffer.subarray(0, length);
}

/** The one place that reads input. Paths are as the user wrote them, and every failure is an `InputError`. */
export class Files {
  readonly #host: Pick<Host, "directory" | "readInput">;
  readonly #inputs = new Set<string>();
  #isInputSpent = false;

  /** Relative paths resolve against the host's directory. */
  constructor(host: Pick<Host, "directory" | "readInput">) {
    this.#host = host;
  }

  /** The absolute path. */
  resolve(path: string): string {
    return join(this.#host.directory, path);
  }

  /** What is at a path, links followed; `undefined` if nothing can be found there. */
  stat(path: string): FileInfo | undefined {
    try {
      return system.stat(this.resolve(path));
    } catch (error) {
      if (system.faultOf(error) === "forbidden") throw error;
      return undefined;
    }
  }

  /** Reads and decodes a file, or standard input. */
  read(file: string): Source {
    // Deno opens the second name only with every permission.
    const isPiped = file === STANDARD_INPUT || file === "/dev/stdin";
    let bytes: Uint8Array;
    try {
      bytes = isPiped ? this.#standardInput() : this.#bytesOf(file);
    } catch (error) {
      throw fileError("read", isPiped ? "standard input" : file, error);
    }
    return { file, text: decode(bytes, file) };
  }

  /** Serves included files and Skel modules. */
  readonly beside: ReadBeside = (name, from) => {
    const file = join(folderOf(from), name);
    return this.stat(file)?.isFile ? this.read(file === STANDARD_INPUT ? `./${file}` : file) : undefined;
  };

  /**
   * The files that FILE|DIR arguments stand for. A directory gives those below it that have one of the extensions, in
   * natural order. Hidden entries are passed over, and no directory is entered twice.
   */
  expand(paths: readonly string[], extensions: readonly string[]): Input[] {
    const inputs = paths.flatMap((path): Input[] => {
      if (path === STANDARD_INPUT || !this.#isDirectory(path)) return [{ file: path }];
      const found = [...this.#walk(path, extensions, new Set())];
      if (found.length > 0) return found;
      const error = new InputError("file error", `the directory ${path} holds no ${extensions.join(", ")} file`);
      return [{ file: path, error }];
    });
    for (const { file } of inputs) this.#inputs.add(file);
    return inputs;
  }

  /** Refuses a path that `write` would refuse for certain, so that no work is spent first. */
  checkWritable(file: string): void {
    if (file === STANDARD_INPUT) throw fileError("write", file, "an output needs the name of a file");
    const target = this.stat(file);
    if (target?.isDirectory) throw fileError("write", file, "it is a directory");
    if (!this.stat(folderOf(file))?.isDirectory) throw fileError("write", file, "its directory does not exist");
    if (!target?.isFile) return;
    const real = system.realPath(this.resolve(file));
    const isTarget = (input: string): boolean =>
      this.stat(input)?.ino === target.ino && system.realPath(this.resolve(input)) === real;
    if ([...this.#inputs].some(isTarget)) throw fileError("write", file, "it is one of the input files");
  }

  /** `checkWritable`, and also a trial of the file system, which leaves nothing behind. For use before long work. */
  probe(file: string): void {
    this.checkWritable(file);
    const existing = this.stat(file);
    if (existing?.isFile === false) return;
    const path = existing ? draftBeside(system.realPath(this.resolve(file))) : this.resolve(file);
    try {
      system.open(path, "create").close();
      system.remove(path);
    } catch (error) {
      // A dangling link has the name, and will be replaced.
      if (system.faultOf(error) !== "exists") throw fileError("write", file, error);
    }
  }

  /** Writes a file whole or not at all. It never replaces a file that was read or expanded. */
  write(file: string, content: string | Uint8Array): void {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    this.checkWritable(file);
    const existing = this.stat(file);
    try {
      const path = existing?.isFile ? system.realPath(this.resolve(file)) : this.resolve(file);
      // Renaming onto a pipe or a device would replace it.
      if (existing?.isFile === false) system.writeFile(path, bytes);
      else replace(path, bytes, existing?.mode ?? undefined);
    } catch (error) {
      throw fileError("write", file, error);
    }
  }

  /** Makes a directory, with those above it. */
  makeDirectory(path: string): void {
    try {
      system.makeDirectory(this.resolve(path));
    } catch (error) {
      throw fileError("make the directory", path, error);
    }
  }

  /** A second reading would find no text, which is a program with nothing to prove. */
  #standardInput(): Uint8Array {
    if (this.#isInputSpent) throw new Error("it has been read already");
    this.#isInputSpent = true;
    return readBounded(this.#host.readInput);
  }

  #bytesOf(file: string): Uint8Array {
    const path = this.resolve(file);
    const info = system.stat(path);
    if (info.isDirectory) throw new Error("it is a directory");
    if (info.isCharDevice || info.isBlockDevice) throw new Error("it is a device");
    this.#inputs.add(file);
    const stream = system.open(path, "read");
    try {
      return readBounded((buffer) => stream.readSync(buffer));
    } finally {
      stream.close();
    }
  }

  /** A path that may not be looked at is taken for a file, so that reading it reports why. */
  #isDirectory(path: string): boolean {
    try {
      return system.stat(this.resolve(path)).isDirectory;
    } catch {
      return false;
    }
  }

  *#walk(directory: string, extensions: readonly string[], entered: Set<string>): Generator<Input> {
    let entries: DirectoryEntry[];
    try {
      const real = system.realPath(this.resolve(directory));
      if (entered.has(real)) return;
      entered.add(real);
      entries = system.list(real).filter(({ name }) => !name.startsWith("."));
    } catch (error) {
      return yield { file: directory, error: fileError("list", directory, error) };
    }
    for (const { name, isDirectory, isFile, isSymlink } of entries.sort((a, b) => naturally(a.name, b.name))) {
      const file = join(directory, name);
      if (isDirectory || isSymlink && this.#isDirectory(file)) yield* this.#walk(file, extensions, entered);
      else if ((isFile || isSymlink) && extensions.includes(extensionOf(name))) yield { file };
    }
  }
}

function draftBeside(path: string): string {
  return `${folderOf(path)}.marrow-${crypto.randomUUID()}.tmp`;
}

function replace(path: string, bytes: Uint8Array, mode: number | undefined): void {
  const draft = draftBeside(path);
  const stream = system.open(draft, "create", mode);
  try {
    try {
      writeAll(stream, bytes);
    } finally {
      stream.close();
    }
    system.rename(draft, path);
  } catch (error) {
    system.remove(draft);
    throw error;
  }
}
