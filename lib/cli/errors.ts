import { InputError } from "../model/input_error.ts";
import { printable } from "../report/terminal.ts";
import type { Host } from "./host.ts";
import { system } from "./system.ts";

/** The exit statuses. With several files, the highest counts. */
export const EXIT = { proved: 0, unproved: 1, badInput: 2, outOfBudget: 3, falseProof: 4 } as const;

const KINDS_THAT_NAME_THEIR_FILE = ["file error", "language error", "module error", "usage"];

/** Refuses a command line. */
export function refuse(message: string): never {
  throw new InputError("usage", message);
}

/** Not `instanceof`: a user's language may bring its own copy of the library. */
function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError" && "render" in error;
}

/** What was thrown, in one line. */
export function causeOf(error: unknown): string {
  if (isInputError(error)) return error.render().split("\n", 1)[0];
  const text = error instanceof Error ? `${error.name}: ${error.message}` : system.inspect(error);
  return `${text.split("\n", 1)[0]} (set MARROW_DEBUG=1 to see where)`;
}

/** Anything thrown, as an error to show. An unexpected one keeps its stack only if `debug` is set. */
export function asInputError(error: unknown, debug: boolean): InputError {
  if (isInputError(error) && !(debug && error.cause !== undefined)) return error;
  if (system.faultOf(error) === "forbidden") return new InputError("permission error", (error as Error).message);
  return new InputError("unexpected error", debug ? system.inspect(error) : causeOf(error));
}

/** Shows faults on standard error. One that several files share, such as a fault in their language, is shown once. */
export function reporter(host: Host): (error: unknown, file?: string) => void {
  const shown = new Set<unknown>();
  return (error, file) => {
    if (shown.has(error)) return;
    shown.add(error);
    const fault = asInputError(error, host.debug);
    const isNamed = file === undefined || fault.line !== undefined || KINDS_THAT_NAME_THEIR_FILE.includes(fault.kind);
    const text = isNamed ? fault.render() : `${file}: ${fault.render()}`;
    host.warn(`${text.split("\n").map(printable).join("\n")}\n`);
  };
}
