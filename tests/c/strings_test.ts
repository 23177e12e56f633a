/** What an analysis knows of where strings end. */
import { outlines } from "./support.ts";

const HEADERS = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n";
const NAMES = `${HEADERS}const char *names[] = { "a", "bcd", "efghij" };`;

outlines("each string that a pointer may reach is measured by itself", [
  ["if (x >= 0 && x < 3) { puts(names[x]); assert(strlen(names[x]) <= 6); }", "proved", NAMES],
  ["char b[7]; if (x >= 0 && x < 3) { strcpy(b, names[x]); puts(b); }", "", NAMES],
  ["char b[6]; if (x >= 0 && x < 3) strcpy(b, names[x]);", "!out-of-bounds", NAMES],
  ['char b[16]; strcpy(b, "hello"); strcat(b, " you"); assert(strlen(b) == 9);', "proved", HEADERS],
  ['char *p = strdup("abc"); if (p) assert(strlen(p) == 3);', "proved", HEADERS],
  ["char b[4] = { 1, 2, 3, 4 }; assert(strnlen(b, 4) == 4); strlen(b);", "proved !out-of-bounds", HEADERS],
  ["char b[4]; puts(b);", "!out-of-bounds", HEADERS],
]);

outlines("a 0 at an unknown place ends a string, until it may be overwritten", [
  ['char b[12]; sprintf(b, "%d", x); assert(strlen(b) < 12);', "proved", HEADERS],
  ["char b[8]; if (x >= 0 && x < 8) { b[x] = 0; puts(b); }", "", HEADERS],
  ["char b[8]; if (x >= 0 && x < 8) { b[x] = 0; puts(b + 1); }", "!out-of-bounds", HEADERS],
  ["char b[8]; if (x >= 0 && x < 8) { b[x] = 0; b[3] = 1; puts(b); }", "!out-of-bounds", HEADERS],
  ["char b[8]; if (x >= 0 && x < 8) { b[x] = 0; memset(b, 1, 2); puts(b); }", "!out-of-bounds", HEADERS],
  ["char b[8]; if (x >= 0 && x < 8) b[x] = 0; puts(b);", "!out-of-bounds", HEADERS],
  ["char a[8], b[8], *p = y ? a : b; if (x >= 0 && x < 8) { p[x] = 0; puts(a); }", "!out-of-bounds", HEADERS],
]);
