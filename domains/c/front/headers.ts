/** What the compiler and its library would supply, with a signed `char`. */
import type { Source } from "../../../lib/mod.ts";
import { defines, type Model, modelOf, suffixOf } from "./header_text.ts";
import { ISO_HEADERS } from "./iso_headers.ts";
import { OTHER_HEADERS } from "./other_headers.ts";

/** The text of a built-in header. */
export class Header implements Source {
  /** Its name, in angle brackets. */
  readonly file: string;
  /** Its text. */
  readonly text: string;

  /** Only `assert.h` is read anew at each inclusion. */
  constructor(name: string, text: string) {
    this.file = `<${name}>`;
    this.text = name === "assert.h" ? text : `#pragma once\n${text}`;
  }
}

/** The macros that every program starts with, apart from those whose value changes. */
export function predefinedMacros({ bits, word, quad }: Model): Source {
  const [name, greatest] = [bits === 64 ? "LP64" : "ILP32", 2n ** BigInt(bits - 1) - 1n];
  const text = defines(
    `__STDC__ 1; __STDC_HOSTED__ 1; __STDC_VERSION__ 201710L; __${name}__ 1; _${name} 1; __CHAR_BIT__ 8;
    __SCHAR_MAX__ 127; __SHRT_MAX__ 32767; __INT_MAX__ 2147483647; __LONG_MAX__ ${greatest}L;
    __LONG_LONG_MAX__ 9223372036854775807LL; __SIZEOF_SHORT__ 2; __SIZEOF_INT__ 4; __SIZEOF_LONG__ ${bits / 8};
    __SIZEOF_LONG_LONG__ 8; __SIZEOF_POINTER__ ${bits / 8}; __SIZEOF_SIZE_T__ ${bits / 8}; __SIZEOF_FLOAT__ 4;
    __SIZEOF_DOUBLE__ 8; __SIZE_TYPE__ unsigned ${word}; __PTRDIFF_TYPE__ ${word}; __INTPTR_TYPE__ ${word};
    __UINTPTR_TYPE__ unsigned ${word}; __INTMAX_TYPE__ ${quad}; __UINTMAX_TYPE__ unsigned ${quad};
    __WCHAR_TYPE__ ${bits === 64 ? "int" : "long"}; __SIZE_MAX__ ${2n * greatest + 1n}U${suffixOf(word)};
    __ORDER_LITTLE_ENDIAN__ 1234; __ORDER_BIG_ENDIAN__ 4321; __BYTE_ORDER__ 1234;
    __DATE__ "Jan  1 1970"; __TIME__ "00:00:00";
    __extension__; _Pragma(text)`,
  );
  return { file: "<built-in>", text };
}

/** The header of that name, if it is one that is built in. */
export function standardHeader(name: string, model: Model = modelOf("lp64")): Source | undefined {
  const write = ISO_HEADERS.get(name) ?? OTHER_HEADERS.get(name);
  return write && new Header(name, write(model));
}

/** The test that one of the headers declares a function of that name. It reads them when it is first used. */
function declaredIn(...headers: string[]): (name: string) => boolean {
  let names: ReadonlySet<string> | undefined;
  const read = (header: string): string[] => ISO_HEADERS.get(header)!(modelOf("lp64")).match(/\w+(?=\()/g)!;
  return (name) => (names ??= new Set(headers.flatMap(read))).has(name);
}

/** Whether the name is that of a common function of the C library, which a program may call without its header. */
export const isLibraryName: (name: string) => boolean = declaredIn(
  "ctype.h",
  "inttypes.h",
  "stdio.h",
  "stdlib.h",
  "string.h",
  "time.h",
);

/** Whether the name is that of a function of `math.h`, whose type gcc knows even where it is not declared. */
export const isMathName: (name: string) => boolean = declaredIn("math.h");

/** What compilers define by themselves, apart from what C and C++ say that a C compiler does not. */
const COMPILER_MACRO = /^(?!__cplusplus$)(?:_[_A-Z].*|linux|unix|i386)$/;

/** The forms of the macros that POSIX and glibc add to the headers. */
const SYSTEM_MACRO = new RegExp(
  "^(?:E[A-Z\\d]{2,}|SIG\\w+|NSIG|MINSIGSTKSZ|NGREG|W[A-Z]{4,}|N(?:ZERO|FDBITS|L_\\w+)|[RWXF]_OK|PIPE_BUF|MAXFLOAT|" +
    "(?:M|L|P|F|FD|FE|FP|LC|SA|SI|SS|SV|BUS|CLD|FPE|ILL|MAX|POLL|SEEK|SEGV|TIME|TIMER|TRAP|CLOCK|PTHREAD)_\\w+|" +
    "\\w+_(?:MAX|MIN|BIT|WIDTH|ENDIAN|ORDER|FILENO)|_?[a-z]\\w*)$",
);

/** Whether a real compiler, or with `afterHeader` its real headers, may define a macro that is not defined here. */
export function mayBePredefined(name: string, afterHeader: boolean): boolean {
  return COMPILER_MACRO.test(name) || (afterHeader && SYSTEM_MACRO.test(name));
}
