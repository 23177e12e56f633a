import { InputError } from "../program/input_error.ts";

/** The exit statuses. With several files, the highest counts. */
export const EXIT = { proved: 0, unproved: 1, badInput: 2, outOfBudget: 3 } as const;

/** Refuses a command line. */
export function refuse(message: string): never {
  throw new InputError("usage", message);
}

/** Not `instanceof`: a user's language may bring its own copy of the library. */
function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError" && "render" in error;
}

/** Anything thrown, as an error to show. An unexpected one keeps its stack only if `debug` is set. */
export function asInputError(error: unknown, debug: boolean): InputError {
  if (isInputError(error)) return error;
  if (error instanceof Deno.errors.NotCapable) return new InputError("permission error", error.message);
  if (debug) return new InputError("unexpected error", Deno.inspect(error));
  const cause = error instanceof Error ? `${error.name}: ${error.message}` : Deno.inspect(error);
  return new InputError("unexpected error", `${cause.split("\n", 1)[0]} (set MARROW_DEBUG=1 to see where)`);
}
