/** Short ways to write the lines of a built-in header. */
import type { ParseOptions } from "../../../lib/mod.ts";

/** What a data model decides in the headers. The types are gcc's on x86-64 and on i386. */
export interface Model {
  /** The width of `long` and of pointers. */
  readonly bits: 32 | 64;
  /** The signed type of `ptrdiff_t`, `intptr_t` and `ssize_t`. */
  readonly word: "int" | "long";
  /** The type of `int64_t` and `intmax_t`. */
  readonly quad: "long" | "long long";
}

/** By default, LP64. */
export function modelOf(name: ParseOptions["dataModel"]): Model {
  return name === "ilp32" ? { bits: 32, word: "int", quad: "long long" } : { bits: 64, word: "long", quad: "long" };
}

/** The suffix of a literal of a signed type. */
export function suffixOf(type: string): string {
  return type === "long long" ? "LL" : type === "long" ? "L" : "";
}

/** `#define` lines for entries such as `NAME value`, parted by semicolons. */
export function defines(entries: string): string {
  return entries.split(";").map((entry) => `#define ${entry.trim()}\n`).join("");
}

/** Declares functions of one type: `declares("int", "isalpha isdigit", "int")`. */
export function declares(result: string, names: string, parameters: string): string {
  return names.trim().split(/\s+/).map((name) => `${result} ${name}(${parameters});\n`).join("");
}

/** Defines function-like macros that are outside the subset, so that a use is refused by its name. */
export function refusedMacros(names: string): string {
  return defines(names.trim().split(/\s+/).map((name) => `${name}(...) __builtin_${name}()`).join(";"));
}

/** `#include` lines. */
export function includes(names: string): string {
  return names.split(" ").map((name) => `#include <${name}>\n`).join("");
}

/** A structure with these members, and a name for it. */
export function structure(name: string, members: string): string {
  return `typedef struct { ${members}; } ${name};\n`;
}
