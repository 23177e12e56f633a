/** The files of the C library. Each is a translation unit of its own. */
import type { Source } from "../../../lib/mod.ts";
import bits from "./bits.c" with { type: "text" };
import ctype from "./ctype.c" with { type: "text" };
import errno from "./errno.c" with { type: "text" };
import intrinsics from "./intrinsics.h" with { type: "text" };
import math from "./math.c" with { type: "text" };
import numerals from "./numerals.c" with { type: "text" };
import output from "./output.h" with { type: "text" };
import printf from "./printf.c" with { type: "text" };
import scanning from "./scanning.c" with { type: "text" };
import stdio from "./stdio.c" with { type: "text" };
import stdlib from "./stdlib.c" with { type: "text" };
import string from "./string.c" with { type: "text" };
import vprintf from "./vprintf.c" with { type: "text" };

/** A definition starts a line, and has its name and its opening brace on that line. */
const DEFINITION = /^\w[^(\n]*?(\w+)\(.*\) \{/gm;

const FILES: ReadonlyMap<string, Source> = new Map(
  Object.entries({ bits, ctype, errno, math, numerals, printf, scanning, stdio, stdlib, string, vprintf }).flatMap(
    ([name, text]) => {
      const source = { file: `<library>/${name}.c`, text: intrinsics + (name.endsWith("printf") ? output : "") + text };
      return [...text.matchAll(DEFINITION)].map(([, defined]) => [defined, source] as const);
    },
  ),
);

/** The file that defines a function, if any does. */
export function fileDefining(name: string): Source | undefined {
  return FILES.get(name);
}
