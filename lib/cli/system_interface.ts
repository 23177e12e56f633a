/** The contract that `system.ts` and `node_system.ts` keep. Every call is synchronous, and throws the system's error. */
import type * as threads from "node:worker_threads";

/** What is at a path. */
export interface FileInfo {
  readonly isFile: boolean;
  readonly isDirectory: boolean;
  readonly isCharDevice: boolean | null;
  readonly isBlockDevice: boolean | null;
  readonly size: number;
  readonly ino: number | null;
  readonly mode: number | null;
}

/** A name in a directory. A link is not followed. */
export interface DirectoryEntry {
  readonly name: string;
  readonly isFile: boolean;
  readonly isDirectory: boolean;
  readonly isSymlink: boolean;
}

/** Each call may move only some of the bytes, and gives their count. */
export interface Stream {
  /** `null` at the end. */
  readSync(buffer: Uint8Array): number | null;
  writeSync(bytes: Uint8Array): number;
  isTerminal(): boolean;
}

/** An open file. */
export interface OpenFile extends Stream, Disposable {
  statSync(): FileInfo;
  truncateSync(length: number): void;
  /** Whether the lock was got. Node has no locks. */
  tryLockSync?(exclusive: boolean): boolean;
  close(): void;
}

/** The failures that are handled apart: a lack of Deno's permission, a name in use, a full pipe and a closed one. */
export type Fault = "forbidden" | "exists" | "busy" | "closed";

/** A process and its files. */
export interface System {
  readonly isWindows: boolean;
  args(): readonly string[];
  exit(status: number): never;
  directory(): string;
  variable(name: string): string | undefined;
  wantsColour(): boolean;
  /** The width of the terminal on standard output. */
  columns(): number;
  cores(): number;
  inspect(value: unknown): string;
  readonly input: Pick<Stream, "readSync">;
  readonly output: Omit<Stream, "readSync">;
  readonly errors: Omit<Stream, "readSync">;
  stat(path: string): FileInfo;
  /** The same, of a link itself. */
  linkStat(path: string): FileInfo;
  realPath(path: string): string;
  list(path: string): DirectoryEntry[];
  /** Also makes those above it. */
  makeDirectory(path: string): void;
  makeTemporaryFile(prefix: string, suffix: string): string;
  rename(from: string, to: string): void;
  remove(path: string): void;
  readFile(path: string | URL): Uint8Array;
  writeFile(path: string, bytes: Uint8Array): void;
  /** "create" refuses a file that exists, and gives the new one `mode`. */
  open(path: string, purpose: "read" | "create" | "append", mode?: number): OpenFile;
  mayRead(path: URL): boolean;
  /** Imports a user's module, which may be TypeScript and may import text. */
  importOwn(url: string): Promise<Record<string, unknown>>;
  threads(): typeof threads;
  faultOf(error: unknown): Fault | undefined;
}
