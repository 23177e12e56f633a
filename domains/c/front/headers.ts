/** What the compiler and its library would supply, for LP64 with a signed `char`. */
import type { Source } from "../../../lib/mod.ts";

/** The greatest result of `rand()`. */
export const RAND_MAX = 2147483647;

/** Writes `#define` lines for entries such as `NAME value`, parted by semicolons. */
function defines(entries: string): string {
  return entries.split(";").map((entry) => `#define ${entry.trim()}\n`).join("");
}

/** The macros that every program starts with, apart from those whose value changes. */
export function predefinedMacros(): Source {
  const text = defines(
    `__STDC__ 1; __STDC_HOSTED__ 1; __STDC_VERSION__ 201710L; __LP64__ 1; _LP64 1; __CHAR_BIT__ 8;
    __SCHAR_MAX__ 127; __SHRT_MAX__ 32767; __INT_MAX__ 2147483647; __LONG_MAX__ 9223372036854775807L;
    __LONG_LONG_MAX__ 9223372036854775807LL; __SIZEOF_SHORT__ 2; __SIZEOF_INT__ 4; __SIZEOF_LONG__ 8;
    __SIZEOF_LONG_LONG__ 8; __SIZEOF_POINTER__ 8; __SIZE_TYPE__ unsigned long; __FILE__ ""; __DATE__ ""; __TIME__ "";
    __extension__; _Pragma(text)`,
  );
  return { file: "<built-in>", text };
}

function stdint(): string {
  let text = "typedef long intptr_t, intmax_t; typedef unsigned long uintptr_t, uintmax_t;\n";
  const limits = (name: string, bits: number): string => {
    const long = bits === 64 ? "L" : "";
    const max = 2n ** BigInt(bits - 1) - 1n;
    const unsignedMax = `${2n * max + 1n}${bits >= 32 ? "U" : ""}${long}`;
    return defines(`${name}_MAX ${max}${long}; ${name}_MIN (-${max}${long} - 1); U${name}_MAX ${unsignedMax}`);
  };
  for (const [bits, type] of [[8, "char"], [16, "short"], [32, "int"], [64, "long"]] as const) {
    for (const name of [`int${bits}`, `int_least${bits}`, `int_fast${bits}`]) {
      const widened = name.includes("fast") && bits > 8;
      const base = widened ? "long" : type;
      text += `typedef signed ${base} ${name}_t; typedef unsigned ${base} u${name}_t;\n`;
      text += limits(name.toUpperCase(), widened ? 64 : bits);
    }
  }
  return text + limits("INTPTR", 64) + limits("INTMAX", 64) + defines(
    `SIZE_MAX UINT64_MAX; PTRDIFF_MIN INT64_MIN; PTRDIFF_MAX INT64_MAX; INT8_C(n) n; UINT8_C(n) n; INT16_C(n) n;
    UINT16_C(n) n; INT32_C(n) n; UINT32_C(n) n##U; INT64_C(n) n##L; UINT64_C(n) n##UL; INTMAX_C(n) n##L;
    UINTMAX_C(n) n##UL`,
  );
}

function inttypes(): string {
  const formats = [..."diouxX"].flatMap((letter) => [8, 16, 32, 64].map((bits) => `PRI${letter}${bits} ""`));
  return "#include <stdint.h>\n" + defines(formats.join(";"));
}

function math(): string {
  const unary = "sqrt cbrt exp exp2 log log2 log10 sin cos tan asin acos atan fabs floor ceil round trunc".split(" ");
  const names = [...unary, "pow", "fmod", "fmin", "fmax", "hypot", "atan2"];
  return `double ${names.flatMap((name) => [`${name}()`, `${name}f()`, `${name}l()`]).join(", ")};`;
}

const STDDEF = "#include <stddef.h>\n";

/** A function is declared only where its result is not the `int` that it would have anyway. */
function headerText(name: string): string | undefined {
  switch (name) {
    case "assert.h":
      return "#undef assert\n#ifdef NDEBUG\n#define assert(...) ((void)0)\n#else\n#define assert assert\n#endif\n";
    case "ctype.h":
    case "stdarg.h":
      return "";
    case "errno.h":
      return "extern volatile int errno;\n" + defines("EINVAL 22; EDOM 33; ERANGE 34");
    case "inttypes.h":
      return inttypes();
    case "iso646.h":
      return defines(
        "and &&; or ||; not !; not_eq !=; bitand &; bitor |; xor ^; compl ~; and_eq &=; or_eq |=; xor_eq ^=",
      );
    case "limits.h":
      return defines(
        `CHAR_BIT 8; SCHAR_MIN (-128); SCHAR_MAX 127; UCHAR_MAX 255; CHAR_MIN (-128); CHAR_MAX 127; SHRT_MIN (-32768);
        SHRT_MAX 32767; USHRT_MAX 65535; INT_MIN ((-2147483647) - 1); INT_MAX 2147483647; UINT_MAX 4294967295U;
        LONG_MIN (-LONG_MAX - 1); LONG_MAX 9223372036854775807L; ULONG_MAX 18446744073709551615UL;
        LLONG_MIN (-LLONG_MAX - 1); LLONG_MAX 9223372036854775807LL; ULLONG_MAX 18446744073709551615ULL`,
      );
    case "math.h":
      return math();
    case "seahorn/seahorn.h": // `sassert` and `assume` are built in.
      return "#include <stdbool.h>\n";
    case "stdbool.h":
      return defines("bool _Bool; true 1; false 0; __bool_true_false_are_defined 1");
    case "stddef.h":
      return "typedef unsigned long size_t; typedef long ptrdiff_t; typedef int wchar_t;\n#define NULL ((void *)0)\n";
    case "stdint.h":
      return stdint();
    case "stdio.h":
      // As strings, the two streams are accepted exactly where output functions take them.
      return STDDEF + defines('EOF (-1); stdout ""; stderr ""') + "typedef void FILE; FILE *fopen();";
    case "stdlib.h":
      return STDDEF + defines(`EXIT_SUCCESS 0; EXIT_FAILURE 1; RAND_MAX ${RAND_MAX}`) +
        "void *malloc(), *calloc(), *realloc(), free(void *), srand(unsigned);\n" +
        "long labs(long), random(void); long long llabs(long long);";
    case "stdnoreturn.h":
      return defines("noreturn _Noreturn");
    case "string.h":
      return STDDEF + "size_t strlen(const char *); void *memset(), *memcpy(), *memmove();";
    case "sys/types.h":
      return STDDEF + "typedef long ssize_t, off_t; typedef unsigned uint;";
    case "time.h":
      return STDDEF + "typedef long time_t, clock_t; time_t time(); clock_t clock(void);";
    case "unistd.h":
      return "#include <sys/types.h>\nunsigned sleep(unsigned);";
  }
}

/** The standard header of that name, if it is one that is built in. */
export function standardHeader(name: string): Source | undefined {
  const text = headerText(name);
  if (text === undefined) return undefined;
  return { file: `<${name}>`, text: name === "assert.h" ? text : `#pragma once\n${text}` };
}
