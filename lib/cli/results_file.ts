/** A results file on disk: read whole, or held open and added to as a sweep goes. */
import { HEADER, parseResults, type Saved } from "../experiment/results_format.ts";
import type { Store } from "../experiment/sweep.ts";
import { InputError } from "../model/input_error.ts";
import { fileError, type Files } from "./files.ts";
import { writeAll } from "./host.ts";
import { system } from "./system.ts";
import type { OpenFile } from "./system_interface.ts";

const NEWLINE = 0x0a;

/** A string cannot be much longer than this. */
const SIZE_LIMIT = 500 * 2 ** 20;

function attempt<T>(action: string, file: string, transfer: () => T): T {
  try {
    return transfer();
  } catch (error) {
    throw fileError(action, file, error);
  }
}

function bytesOf(files: Files, file: string): Uint8Array {
  return attempt("read", file, () => {
    const { isFile, size } = system.stat(files.resolve(file));
    if (!isFile) throw new Error("it is not a regular file");
    if (size > SIZE_LIMIT) throw new Error(`it is larger than the limit of ${SIZE_LIMIT / 2 ** 20} MB`);
    return system.readFile(files.resolve(file));
  });
}

function parse(file: string, bytes: Uint8Array): Saved {
  return parseResults({ file, text: new TextDecoder().decode(bytes) });
}

/** What a results file holds. */
export function readResultsFile(files: Files, file: string): Saved {
  return parse(file, bytesOf(files, file));
}

/** Refuses to let an export replace saved results. */
export function checkReplaceable(files: Files, file: string): void {
  if (!files.stat(file)?.isFile) return;
  using stream = attempt("read", file, () => system.open(files.resolve(file), "read"));
  const start = new Uint8Array(HEADER.lastIndexOf(","));
  stream.readSync(start);
  if (HEADER.startsWith(new TextDecoder().decode(start))) throw fileError("write", file, "it holds saved results");
}

/** Some network file systems have no locks, and a sweep should still run on them. */
function isLockedByOther(stream: OpenFile): boolean {
  try {
    return stream.tryLockSync?.(true) === false;
  } catch {
    return false;
  }
}

/** The results file of a sweep. It is not touched before the first line comes, and only ever grows by whole lines. */
export class ResultsFile implements Store, Disposable {
  readonly saved: Saved;
  readonly #file: string;
  readonly #path: string;
  /** The length of the file as it was found, and of its part that stays. */
  readonly #found: number;
  readonly #kept: number;
  readonly #lacksNewline: boolean;
  #stream?: OpenFile;
  #fault?: InputError;

  /** Refuses a file that holds anything but results in a known version. */
  constructor(files: Files, file: string) {
    if (files.stat(file) === undefined) files.probe(file);
    else files.checkWritable(file);
    const bytes = files.stat(file) === undefined ? new Uint8Array() : bytesOf(files, file);
    const saved = parse(file, bytes);
    this.#file = file;
    this.#path = files.resolve(file);
    this.#found = bytes.length;
    this.#kept = saved.isTorn ? bytes.lastIndexOf(NEWLINE) + 1 : bytes.length;
    this.#lacksNewline = this.#kept > 0 && bytes[this.#kept - 1] !== NEWLINE;
    this.saved = saved;
  }

  /** Why lines were dropped, if the file stopped taking them, as on a full disk. */
  get fault(): InputError | undefined {
    return this.#fault;
  }

  /** Throws if the first line cannot be written. A later failure only sets `fault`, so that the sweep is not lost. */
  append(line: string): void {
    if (this.#fault !== undefined) return;
    const isFirst = this.#stream === undefined;
    const opening = !isFirst ? "" : this.#kept === 0 ? HEADER : this.#lacksNewline ? "\n" : "";
    const stream = this.#stream ?? this.#open();
    try {
      writeAll(stream, new TextEncoder().encode(opening + line));
    } catch (error) {
      this.#fault = fileError("write", this.#file, error);
      if (isFirst) throw this.#fault;
    }
  }

  [Symbol.dispose](): void {
    this.#stream?.close();
  }

  #open(): OpenFile {
    const open = (): OpenFile => system.open(this.#path, "append");
    const stream = this.#stream = attempt("write", this.#file, open);
    if (isLockedByOther(stream) || stream.statSync().size !== this.#found) {
      throw new InputError("file error", `another sweep is writing ${this.#file}; give each its own file, then merge`);
    }
    if (this.#kept < this.#found) attempt("write", this.#file, () => stream.truncateSync(this.#kept));
    return stream;
  }
}
