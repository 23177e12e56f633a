import { InputError } from "../model/input_error.ts";

/** What the command line needs of its process. Tests supply their own. */
export interface Host {
  /** The absolute path against which relative paths resolve. */
  readonly directory: string;
  /** Whether `deno task` started the command, so that `marrow` may not be installed. */
  readonly isTask?: boolean;
  /** Whether standard output may hold colours. */
  readonly colour: boolean;
  /** The width of the terminal on standard output, if it is one. */
  readonly columns?: number;
  /** Whether standard error is a terminal, on which progress may be shown. */
  readonly interactive: boolean;
  /** Whether an unexpected exception shows its stack. */
  readonly debug: boolean;
  /** Writes to standard output at once, adding no newline. Each call is a system call, so pass whole reports. */
  print(text: string): void;
  /** The same for standard error. */
  warn(text: string): void;
  /** Reads some of standard input, and gives the count of bytes; `null` at its end. */
  readInput(buffer: Uint8Array): number | null;
}

/** What a shell reports of a process that a closed pipe ended. It must not be 0, which would claim a proof. */
const CLOSED_PIPE = 141;

/** Writes every byte, although one call may take only some. */
export function writeAll(stream: { writeSync(bytes: Uint8Array): number }, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += patiently(() => stream.writeSync(bytes.subarray(done)));
}

/** Another process may have made a shared pipe non-blocking. */
function patiently<T>(transfer: () => T): T {
  while (true) {
    try {
      return transfer();
    } catch (error) {
      if (!(error instanceof Deno.errors.WouldBlock)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

function writer(stream: typeof Deno.stdout): (text: string) => void {
  return (text) => {
    try {
      writeAll(stream, new TextEncoder().encode(text));
    } catch (error) {
      if (error instanceof Deno.errors.BrokenPipe) Deno.exit(CLOSED_PIPE);
      throw new InputError("file error", `cannot write the output: ${(error as Error).message}`);
    }
  };
}

/** A variable that may not be read counts as unset, and causes no prompt. */
function variable(name: string): string | undefined {
  const { state } = Deno.permissions.querySync({ name: "env", variable: name });
  return state === "granted" ? Deno.env.get(name) || undefined : undefined;
}

/**
 * The running process. It listens for no signal, so Ctrl-C ends it even in the middle of an analysis.
 *
 * The tasks copy `INIT_CWD` to `MARROW_CWD`. `INIT_CWD` itself is not read, since npm leaves it to all its descendants.
 */
export function processHost(): Host {
  const isTerminal = Deno.stdout.isTerminal();
  const taskDirectory = variable("MARROW_CWD");
  return {
    directory: taskDirectory ?? Deno.cwd(),
    isTask: taskDirectory !== undefined,
    colour: isTerminal && !Deno.noColor,
    columns: isTerminal ? Deno.consoleSize().columns || undefined : undefined,
    interactive: Deno.stderr.isTerminal(),
    debug: variable("MARROW_DEBUG") !== undefined,
    print: writer(Deno.stdout),
    warn: writer(Deno.stderr),
    readInput: (buffer) => patiently(() => Deno.stdin.readSync(buffer)),
  };
}
