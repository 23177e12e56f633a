import { InputError } from "../model/input_error.ts";
import { system } from "./system.ts";
import type { Stream } from "./system_interface.ts";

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
  /** Writes to standard output at once, adding no newline. Each call is a system call, so pass long pieces. */
  print(text: string): void;
  /** The same for standard error. */
  warn(text: string): void;
  /** Reads some of standard input, and gives the count of bytes; `null` at its end. */
  readInput(buffer: Uint8Array): number | null;
}

/** What a shell reports of a process that a closed pipe ended. It must not be 0, which would claim a proof. */
const CLOSED_PIPE = 141;

/** The least number of characters that one write takes, if there are that many. */
const PIECE = 2 ** 16;

/** Writes every byte, although one call may take only some. */
export function writeAll(stream: Pick<Stream, "writeSync">, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += patiently(() => stream.writeSync(bytes.subarray(done)));
}

/** Another process may have made a shared pipe non-blocking. */
function patiently<T>(transfer: () => T): T {
  while (true) {
    try {
      return transfer();
    } catch (error) {
      if (system.faultOf(error) !== "busy") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

function writer(stream: Pick<Stream, "writeSync">): (text: string) => void {
  return (text) => {
    try {
      // A long listing goes in pieces, so that its bytes are never all in memory beside its text.
      const [encoder, buffer] = [new TextEncoder(), new Uint8Array(3 * Math.min(text.length, PIECE))];
      for (let done = 0; done < text.length;) {
        const { read, written } = encoder.encodeInto(text.slice(done, done + 3 * PIECE + 1), buffer);
        writeAll(stream, buffer.subarray(0, written));
        done += read;
      }
    } catch (error) {
      if (system.faultOf(error) === "closed") system.exit(CLOSED_PIPE);
      throw new InputError("file error", `cannot write the output: ${(error as Error).message}`);
    }
  };
}

/**
 * The running process. It listens for no signal, so Ctrl-C ends it even in the middle of an analysis.
 *
 * The tasks copy `INIT_CWD` to `MARROW_CWD`. `INIT_CWD` itself is not read, since npm leaves it to all its descendants.
 */
export function processHost(): Host {
  const { output, errors } = system;
  const isTerminal = output.isTerminal();
  const taskDirectory = system.variable("MARROW_CWD") || undefined;
  return {
    directory: taskDirectory ?? system.directory(),
    isTask: taskDirectory !== undefined,
    colour: isTerminal && system.wantsColour(),
    columns: isTerminal ? system.columns() || undefined : undefined,
    interactive: errors.isTerminal(),
    debug: Boolean(system.variable("MARROW_DEBUG")),
    print: writer(output),
    warn: writer(errors),
    readInput: (buffer) => patiently(() => system.input.readSync(buffer)),
  };
}
