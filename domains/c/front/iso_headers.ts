/**
 * The headers of ISO C (C17 clause 7), with the types and values of glibc on x86. A header declares what is
 * outside the subset too, so that only a use is refused.
 */
import { FLOAT_HEADERS } from "./float_headers.ts";
import { declares, defines, type Model, structure, suffixOf } from "./header_text.ts";

/** The greatest result of `rand()`. */
export const RAND_MAX = 2147483647;

const NULL = "#define NULL ((void *)0)\n";
const SIZE_T = "typedef __SIZE_TYPE__ size_t;\n";
const WCHAR_T = "typedef __WCHAR_TYPE__ wchar_t;\n";
const WINT_T = "typedef unsigned wint_t;\n#define WEOF 0xffffffffu\n";
const WCHAR_LIMITS = defines("WCHAR_MIN (-2147483647 - 1); WCHAR_MAX 2147483647");
const FILE_TYPE = "typedef struct _IO_FILE __FILE; typedef __builtin_va_list __va_list;\n";
const MBSTATE_T = "#ifndef __mbstate_t_defined\n#define __mbstate_t_defined\n" +
  `${structure("mbstate_t", "int __count, __value")}#endif\n`;
const CLASSES = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit".split(" ");

function stdint({ bits: width, word, quad }: Model): string {
  let text = `typedef ${word} intptr_t; typedef unsigned ${word} uintptr_t;
    typedef ${quad} intmax_t; typedef unsigned ${quad} uintmax_t;\n`;
  const widest = suffixOf(quad);
  const limits = (name: string, bits: number): string => {
    const long = bits === 64 ? widest : "";
    const max = 2n ** BigInt(bits - 1) - 1n;
    const unsignedMax = `${2n * max + 1n}${bits >= 32 ? "U" : ""}${long}`;
    return defines(`${name}_MAX ${max}${long}; ${name}_MIN (-${max}${long} - 1); U${name}_MAX ${unsignedMax}`);
  };
  for (const [bits, type] of [[8, "char"], [16, "short"], [32, "int"], [64, quad]] as const) {
    for (const name of [`int${bits}`, `int_least${bits}`, `int_fast${bits}`]) {
      const widened = name.includes("fast") && bits > 8 && bits < 64;
      const base = widened ? word : type;
      text += `typedef signed ${base} ${name}_t; typedef unsigned ${base} u${name}_t;\n`;
      text += limits(name.toUpperCase(), widened ? width : bits);
    }
  }
  return text + limits("INTPTR", width) + limits("INTMAX", 64) + WCHAR_LIMITS + defines(
    `SIZE_MAX UINTPTR_MAX; PTRDIFF_MIN INTPTR_MIN; PTRDIFF_MAX INTPTR_MAX; SIG_ATOMIC_MIN INT32_MIN;
    SIG_ATOMIC_MAX INT32_MAX; WINT_MIN 0U; WINT_MAX UINT32_MAX; INT8_C(n) n; UINT8_C(n) n; INT16_C(n) n;
    UINT16_C(n) n; INT32_C(n) n; UINT32_C(n) n##U; INT64_C(n) n##${widest}; UINT64_C(n) n##U${widest};
    INTMAX_C(n) n##${widest}; UINTMAX_C(n) n##U${widest}`,
  );
}

function inttypes({ word, quad }: Model): string {
  const widths = ["", "LEAST", "FAST"].flatMap((kind) => [8, 16, 32, 64].map((bits) => kind + bits));
  const prefixes = [..."diouxX"].flatMap((letter) => letter === "X" ? ["PRIX"] : [`PRI${letter}`, `SCN${letter}`]);
  const lengthOf = (width: string, isScanned: boolean): string => {
    if (/64|MAX/.test(width)) return suffixOf(quad).toLowerCase();
    if (/PTR|FAST(?:16|32)/.test(width)) return suffixOf(word).toLowerCase();
    return !isScanned || width.endsWith("32") ? "" : width.endsWith("16") ? "h" : "hh";
  };
  const formats = prefixes.flatMap((prefix) =>
    [...widths, "MAX", "PTR"].map((width) => `${prefix}${width} "${lengthOf(width, prefix[0] === "S")}${prefix[3]}"`)
  );
  return "#include <stdint.h>\n" + defines(formats.join(";")) + structure("imaxdiv_t", "intmax_t quot, rem") +
    declares("intmax_t", "imaxabs", "intmax_t") + declares("imaxdiv_t", "imaxdiv", "intmax_t, intmax_t") +
    declares("intmax_t", "strtoimax", "const char *, char **, int") +
    declares("uintmax_t", "strtoumax", "const char *, char **, int") +
    declares("intmax_t", "wcstoimax", "const __WCHAR_TYPE__ *, __WCHAR_TYPE__ **, int") +
    declares("uintmax_t", "wcstoumax", "const __WCHAR_TYPE__ *, __WCHAR_TYPE__ **, int");
}

function stdio(): string {
  return SIZE_T + NULL + FILE_TYPE + structure("fpos_t", "long __position; int __state[2]") + defines(
    `EOF (-1); stdin stdin; stdout stdout; stderr stderr; BUFSIZ 8192; FOPEN_MAX 16; FILENAME_MAX 4096; L_tmpnam 20;
    TMP_MAX 238328; SEEK_SET 0; SEEK_CUR 1; SEEK_END 2; _IOFBF 0; _IOLBF 1; _IONBF 2`,
  ) + `typedef __FILE FILE; extern FILE *stdin, *stdout, *stderr;
    int remove(const char *), rename(const char *, const char *), puts(const char *);
    FILE *tmpfile(void), *fopen(const char *, const char *), *freopen(const char *, const char *, FILE *);
    char *tmpnam(char *), *fgets(char *, int, FILE *);
    void setbuf(FILE *, char *), rewind(FILE *), clearerr(FILE *), perror(const char *);
    int setvbuf(FILE *, char *, int, size_t), fputs(const char *, FILE *), getchar(void), putchar(int);
    int printf(const char *, ...), fprintf(FILE *, const char *, ...), sprintf(char *, const char *, ...);
    int scanf(const char *, ...), fscanf(FILE *, const char *, ...), sscanf(const char *, const char *, ...);
    int snprintf(char *, size_t, const char *, ...), vsnprintf(char *, size_t, const char *, __va_list);
    int vsprintf(char *, const char *, __va_list), vsscanf(const char *, const char *, __va_list);
    size_t fread(void *, size_t, size_t, FILE *), fwrite(const void *, size_t, size_t, FILE *);
    int fgetpos(FILE *, fpos_t *), fsetpos(FILE *, const fpos_t *), fseek(FILE *, long, int);
    long ftell(FILE *);
    ` + declares("int", "fclose fflush fgetc getc feof ferror", "FILE *") +
    declares("int", "fputc putc ungetc", "int, FILE *") + declares("int", "vprintf vscanf", "const char *, __va_list") +
    declares("int", "vfprintf vfscanf", "FILE *, const char *, __va_list");
}

/** The functions that read a number from a string of `character`, whose names start with `prefix`. */
function conversions(prefix: string, character: string): string {
  const text = `const ${character} *, ${character} **`;
  return `double ${prefix}tod(${text}); float ${prefix}tof(${text}); long double ${prefix}told(${text});
    long ${prefix}tol(${text}, int); long long ${prefix}toll(${text}, int);
    unsigned long ${prefix}toul(${text}, int); unsigned long long ${prefix}toull(${text}, int);
    `;
}

function stdlib(): string {
  return SIZE_T + WCHAR_T + NULL + structure("div_t", "int quot, rem") + structure("ldiv_t", "long quot, rem") +
    structure("lldiv_t", "long long quot, rem") +
    defines(`EXIT_SUCCESS 0; EXIT_FAILURE 1; RAND_MAX ${RAND_MAX}; MB_CUR_MAX 1UL`) + conversions("str", "char") +
    `double atof(const char *); int atoi(const char *); long atol(const char *); long long atoll(const char *);
    int rand(void); void srand(unsigned); long random(void); void srandom(unsigned);
    void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), *aligned_alloc(size_t, size_t);
    void *alloca(size_t), free(void *); _Noreturn void abort(void), exit(int), _Exit(int), quick_exit(int);
    int atexit(void (*)(void)), at_quick_exit(void (*)(void)), system(const char *); char *getenv(const char *);
    void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *));
    void qsort(void *, size_t, size_t, int (*)(const void *, const void *));
    int abs(int); long labs(long); long long llabs(long long);
    div_t div(int, int); ldiv_t ldiv(long, long); lldiv_t lldiv(long long, long long);
    int mblen(const char *, size_t), mbtowc(wchar_t *, const char *, size_t), wctomb(char *, wchar_t);
    size_t mbstowcs(wchar_t *, const char *, size_t), wcstombs(char *, const wchar_t *, size_t);
    `;
}

/** The functions on strings of `character`, whose names start with `prefix`. */
function strings(prefix: string, character: string, sought: string): string {
  const [target, source] = [`${character} *`, `const ${character} *`];
  const family = (result: string, names: string, parameters: string): string =>
    declares(result, names.replace(/\w+/g, `${prefix}$&`), parameters);
  return family(target, "cpy cat", `${target}, ${source}`) +
    family(target, "ncpy ncat", `${target}, ${source}, size_t`) + family("int", "cmp coll", `${source}, ${source}`) +
    family("int", "ncmp", `${source}, ${source}, size_t`) + family("size_t", "xfrm", `${target}, ${source}, size_t`) +
    family(target, "chr rchr", `${source}, ${sought}`) + family("size_t", "cspn spn", `${source}, ${source}`) +
    family(target, "pbrk str", `${source}, ${source}`) + family("size_t", "len", source);
}

function string(): string {
  return SIZE_T + NULL + strings("str", "char", "int") +
    `void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t), *memset(void *, int, size_t);
    void *memchr(const void *, int, size_t); int memcmp(const void *, const void *, size_t);
    char *strtok(char *, const char *), *strerror(int);
    char *strdup(const char *), *strndup(const char *, size_t), *stpcpy(char *, const char *);
    char *strtok_r(char *, const char *, char **); size_t strnlen(const char *, size_t);
    int strcasecmp(const char *, const char *), strncasecmp(const char *, const char *, size_t);
    `;
}

function time(): string {
  const fields = "sec min hour mday mon year wday yday isdst".split(" ").map((name) => `tm_${name}`);
  return SIZE_T + NULL + defines("CLOCKS_PER_SEC 1000000L; TIME_UTC 1") + `typedef long time_t, clock_t;
    struct timespec { time_t tv_sec; long tv_nsec; };
    struct tm { int ${fields.join(", ")}; long tm_gmtoff; const char *tm_zone; };
    clock_t clock(void); time_t time(time_t *), mktime(struct tm *); double difftime(time_t, time_t);
    int timespec_get(struct timespec *, int); char *asctime(const struct tm *), *ctime(const time_t *);
    struct tm *gmtime(const time_t *), *localtime(const time_t *);
    size_t strftime(char *, size_t, const char *, const struct tm *);
    `;
}

function wchar(): string {
  const text = "const wchar_t *";
  return SIZE_T + WCHAR_T + WINT_T + NULL + WCHAR_LIMITS + MBSTATE_T + FILE_TYPE + "struct tm;\n" +
    conversions("wcs", "wchar_t") + strings("wcs", "wchar_t", "wchar_t") +
    declares("int", "wprintf wscanf", `${text}, ...`) + declares("int", "fwprintf fwscanf", `__FILE *, ${text}, ...`) +
    declares("int", "vwprintf vwscanf", `${text}, __va_list`) +
    declares("int", "vfwprintf vfwscanf", `__FILE *, ${text}, __va_list`) +
    declares("wchar_t *", "wmemcpy wmemmove", `wchar_t *, ${text}, size_t`) +
    `int swprintf(wchar_t *, size_t, ${text}, ...), vswprintf(wchar_t *, size_t, ${text}, __va_list);
    int swscanf(${text}, ${text}, ...), vswscanf(${text}, ${text}, __va_list);
    wint_t fgetwc(__FILE *), getwc(__FILE *), getwchar(void), ungetwc(wint_t, __FILE *), btowc(int);
    wint_t fputwc(wchar_t, __FILE *), putwc(wchar_t, __FILE *), putwchar(wchar_t);
    wchar_t *fgetws(wchar_t *, int, __FILE *), *wcstok(wchar_t *, ${text}, wchar_t **);
    wchar_t *wmemchr(${text}, wchar_t, size_t), *wmemset(wchar_t *, wchar_t, size_t);
    int fputws(${text}, __FILE *), fwide(__FILE *, int), wmemcmp(${text}, ${text}, size_t);
    int wctob(wint_t), mbsinit(const mbstate_t *);
    size_t wcsftime(wchar_t *, size_t, ${text}, const struct tm *), mbrlen(const char *, size_t, mbstate_t *);
    size_t mbrtowc(wchar_t *, const char *, size_t, mbstate_t *), wcrtomb(char *, wchar_t, mbstate_t *);
    size_t mbsrtowcs(wchar_t *, const char **, size_t, mbstate_t *), wcsrtombs(char *, ${text}*, size_t, mbstate_t *);
    `;
}

function wctype(): string {
  return WINT_T + "typedef unsigned long wctype_t; typedef const int *wctrans_t;\n" +
    declares("int", CLASSES.map((name) => `isw${name}`).join(" "), "wint_t") +
    `int iswctype(wint_t, wctype_t); wctype_t wctype(const char *); wctrans_t wctrans(const char *);
    wint_t towlower(wint_t), towupper(wint_t), towctrans(wint_t, wctrans_t);
    `;
}

function uchar(): string {
  const functions = (bits: number): string =>
    `size_t mbrtoc${bits}(char${bits}_t *, const char *, size_t, mbstate_t *);
    size_t c${bits}rtomb(char *, char${bits}_t, mbstate_t *);
    `;
  return SIZE_T + MBSTATE_T + "typedef unsigned short char16_t; typedef unsigned char32_t;\n" +
    functions(16) + functions(32);
}

const ERRORS = `EPERM 1; ENOENT 2; EINTR 4; EIO 5; EBADF 9; EAGAIN 11; ENOMEM 12; EACCES 13; EFAULT 14; EBUSY 16;
  EEXIST 17; ENODEV 19; EINVAL 22; ENOSPC 28; EDOM 33; ERANGE 34; ENOSYS 38; EOVERFLOW 75; EILSEQ 84; ETIMEDOUT 110`;

/** The text of each header, made when it is asked for. */
export const ISO_HEADERS: ReadonlyMap<string, (model: Model) => string> = new Map(Object.entries({
  ...FLOAT_HEADERS,
  "assert.h": () =>
    "#undef assert\n#ifdef NDEBUG\n#define assert(...) ((void)0)\n#else\n#define assert assert\n#endif\n" +
    defines("static_assert _Static_assert"),
  "ctype.h": () => declares("int", `${CLASSES.map((name) => `is${name}`).join(" ")} tolower toupper`, "int"),
  "errno.h": () => "int errno;\n" + defines(`errno errno; ${ERRORS}`),
  "inttypes.h": inttypes,
  "iso646.h": () =>
    defines("and &&; or ||; not !; not_eq !=; bitand &; bitor |; xor ^; compl ~; and_eq &=; or_eq |=; xor_eq ^="),
  "limits.h": () =>
    defines(
      `CHAR_BIT 8; SCHAR_MIN (-128); SCHAR_MAX 127; UCHAR_MAX 255; CHAR_MIN (-128); CHAR_MAX 127; MB_LEN_MAX 16;
      SHRT_MIN (-32768); SHRT_MAX 32767; USHRT_MAX 65535; INT_MIN ((-2147483647) - 1); INT_MAX 2147483647;
      UINT_MAX 4294967295U; LONG_MIN (-LONG_MAX - 1); LONG_MAX __LONG_MAX__; ULONG_MAX (LONG_MAX * 2UL + 1UL);
      LLONG_MIN (-LLONG_MAX - 1); LLONG_MAX 9223372036854775807LL; ULLONG_MAX 18446744073709551615ULL`,
    ),
  "locale.h": () =>
    NULL + defines("LC_CTYPE 0; LC_NUMERIC 1; LC_TIME 2; LC_COLLATE 3; LC_MONETARY 4; LC_ALL 6") +
    "char *setlocale(int, const char *); struct lconv *localeconv(void);\n",
  "setjmp.h": ({ bits }) =>
    `typedef struct { long __words[${bits === 64 ? 25 : 39}]; } jmp_buf[1];\n` + defines("setjmp setjmp") +
    "int setjmp(jmp_buf); _Noreturn void longjmp(jmp_buf, int);\n",
  "signal.h": () =>
    defines(
      `SIGINT 2; SIGILL 4; SIGABRT 6; SIGFPE 8; SIGSEGV 11; SIGTERM 15; SIG_DFL ((void (*)(int))0);
      SIG_IGN ((void (*)(int))1); SIG_ERR ((void (*)(int))-1)`,
    ) + "typedef int sig_atomic_t;\nvoid (*signal(int, void (*)(int)))(int); int raise(int);\n",
  "stdalign.h": () => defines("alignas _Alignas; alignof _Alignof; __alignas_is_defined 1; __alignof_is_defined 1"),
  "stdarg.h": () =>
    "typedef __builtin_va_list va_list;\n" + defines(
      `va_start(list, last) __builtin_va_start(list, last); va_arg(list, type) __builtin_va_arg(list, type);
      va_copy(to, from) __builtin_va_copy(to, from); va_end(list) __builtin_va_end(list)`,
    ),
  "stdbool.h": () => defines("bool _Bool; true 1; false 0; __bool_true_false_are_defined 1"),
  "stddef.h": () =>
    SIZE_T + WCHAR_T + NULL + "typedef __PTRDIFF_TYPE__ ptrdiff_t;\n" +
    structure("max_align_t", "long long __whole; _Alignas(16) long double __real") +
    defines("offsetof(type, member) __builtin_offsetof(type, member)"),
  "stdint.h": stdint,
  "stdio.h": stdio,
  "stdlib.h": stdlib,
  "stdnoreturn.h": () => defines("noreturn _Noreturn"),
  "string.h": string,
  "time.h": time,
  "uchar.h": uchar,
  "wchar.h": wchar,
  "wctype.h": wctype,
}));
