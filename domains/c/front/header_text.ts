/** Short ways to write the lines of a built-in header. */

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

/** Types that the subset cannot use. A prototype may still name them. */
export function opaqueTypes(names: string): string {
  return names.split(" ").map((name) => `typedef struct __${name} ${name};\n`).join("");
}
