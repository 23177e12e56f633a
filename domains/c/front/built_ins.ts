/** The names that mean something to verifiers: those of SV-COMP, SeaHorn, IKOS, Crab, Goblint, CBMC and Frama-C. */
import { BOOL, DOUBLE, FLOAT, INT, type IntegerType, ofRank, type ScalarType, VOID_POINTER } from "./types.ts";

/** An `assert` ends the runs in which it fails, and a `check` lets them go on. An `assume` drops them. */
export type CheckKind = "assert" | "check" | "assume";

const CHECKS = new Map<string, CheckKind>(
  ([
    ["assert", "sassert"],
    ["check", "__goblint_check __CPROVER_assert __CPROVER_precondition __CPROVER_postcondition __ESBMC_assert"],
    ["assume", "assume assume_abort_if_not __VERIFIER_assume __SEA_assume __ikos_assume __CRAB_assume"],
    ["assume", "__goblint_assume __CPROVER_assume __ESBMC_assume klee_assume"],
  ] as const).flatMap(([kind, names]) => names.split(" ").map((name) => [name, kind] as const)),
);

/** What a function of this name does with its first argument, if it has no body. */
export function builtInCheck(name: string): CheckKind | undefined {
  return CHECKS.get(name) ?? (/^(?:\w*[a-z\d]_)?assert$/i.test(name) ? "assert" : undefined);
}

/** Whether the name says that its function or macro is, or is part of, an assertion. */
export function namesAssertion(name: string | undefined): boolean {
  return name !== undefined && /assert(?!ions|ion$)/i.test(name);
}

/**
 * What a function or a macro that the program defines under this name is meant to do. A name such as `CHECK` is only
 * "perhaps" an assertion: it is one if it reports the failure before it ends the run.
 */
export function promisedCheck(name: string | undefined): CheckKind | "perhaps" | undefined {
  if (name === undefined) return undefined;
  if (namesAssertion(name)) return builtInCheck(name) ?? "assert";
  return CHECKS.get(name) ??
    (/^_*(?:check|verify|require|ensure|expect)(?:_\w+)?$/i.test(name) ? "perhaps" : undefined);
}

/** A call of one of these is a failure, whatever its body. */
export const ERRORS: ReadonlySet<string> = new Set(["reach_error", "__VERIFIER_error", "__SEAHORN_error"]);
/** Without a body, these are failures too. */
export const LIBRARY_ERRORS: ReadonlySet<string> = new Set(["__assert_fail", "__assert", "__assert_rtn"]);
/** Without a body, these end the run with their argument. */
export const EXITS: ReadonlySet<string> = new Set(["exit", "_exit", "_Exit", "quick_exit"]);
/** Without a body, these end the run. */
export const ABORTS: ReadonlySet<string> = new Set(["abort", "__builtin_abort", "__builtin_trap", "Frama_C_abort"]);

/** Without a body, these are refused: the semantics has one thread, no jump between functions, and nothing after an exit. */
export const UNSUPPORTED = new RegExp(
  "^(?:at(?:_quick_)?exit|on_exit|pthread_create|thrd_create|v?fork|clone|(?:__builtin_|_*|_*sig)(?:set|long)jmp(?:_chk)?|(?:get|set|make|swap)context)$",
);

/** The functions that only write to a stream or to the terminal. */
export const OUTPUT = /^(?:(?:__builtin_)?f?(?:printf|puts)|f?putc|putchar|fflush|perror|printk|warnx?)$/;

/** The functions that only speak to a verifier, and change nothing. */
export const DIRECTIVES = new RegExp(
  "^(?:Frama_C_(?:show|dump|domain_show)_each\\w*|__ikos_print_\\w+|__CRAB_intrinsic_\\w+|CRAB_[A-Z_]+|" +
    "__goblint_(?:unknown|split_begin|split_end|bounded)|__CPROVER_(?:cover|printf|input|output)|" +
    "__VERIFIER_atomic_(?:begin|end))$",
);

/** The functions that only give a value from outside. */
export const INPUTS = /^(?:(?:__VERIFIER_|__ikos_)?nondet(?:_\w+)?|unknown(?:\d*|_\w+)|(?:__CRAB_)?nd|nd_\w+|\w+_nd)$/;

const TYPES = new Map<string, IntegerType>([["bool", BOOL], ["_Bool", BOOL]]);
[
  ["char schar s8", "uchar unsigned_char u8"],
  ["short s16", "ushort unsigned_short u16"],
  ["int s32", "uint unsigned unsigned_int u32"],
  ["long loff_t s64", "ulong unsigned_long size_t sector_t u64"],
  ["longlong long_long", "ulonglong unsigned_long_long"],
].forEach((row, index) =>
  row.forEach((names, unsigned) => {
    for (const name of names.split(" ")) TYPES.set(name, ofRank(index + 1, !unsigned));
  })
);

const OTHER_TYPES = new Map<string, ScalarType>([["float", FLOAT], ["double", DOUBLE], ["pointer", VOID_POINTER]]);

/** The type that the name of an input such as `__VERIFIER_nondet_uint` states: `null` for one outside the subset. */
export function typeInName(name: string): ScalarType | null | undefined {
  const [, word] = /^(?:__VERIFIER|__ikos)_nondet_(.*)$/.exec(name) ?? [];
  return word === undefined ? undefined : TYPES.get(word) ?? OTHER_TYPES.get(word) ?? null;
}

/** The type of `Frama_C_interval` or of one of its family, likewise. */
export function typeOfInterval(name: string): IntegerType | null | undefined {
  const match = /^Frama_C_(?:(\w+)_)?interval(?:_split)?$/.exec(name);
  return match === null ? undefined : match[1] === undefined ? INT : TYPES.get(match[1]) ?? null;
}
