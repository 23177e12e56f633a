/**
 * Small programs, one or two constructs each. A row is `[value, body, prelude]`: `long long test(void) { body }` gives
 * the value with gcc. A pair of values is for LP64 and for ILP32.
 */

const NODE = "struct node { int value; struct node *next; };";
const PAIR = "typedef struct { char a; long b; } pair; pair make(int a, int b) { pair p = { a, b }; return p; }";
const NEXT = "int count; int next(void) { return ++count; }";
const TWO = "int one(int a) { return a + 1; } int two(int a) { return a * 2; }";
const HEAP = "void *malloc(__SIZE_TYPE__); void free(void *);";
const LIST = "#define start __builtin_va_start\n#define arg __builtin_va_arg\ntypedef __builtin_va_list list;";

/** The size, the alignment and the offset of `z`, as decimal digits. */
const shape = (type) => `typedef ${type} T; return sizeof(T) * 10000 + _Alignof(T) * 100 + __builtin_offsetof(T, z);`;

/** A hash of the bytes of a static object. */
const bytes = (declaration, steps = "") =>
  `static ${declaration}; ${steps} unsigned h = sizeof v;
  for (unsigned i = 0; i < sizeof v; i++) h = h * 31 + ((unsigned char *)&v)[i]; return h;`;

export const CONSTRUCTS = {
  "arrays": [
    [907, "int a[3][4]; for (int i = 0; i < 12; i++) a[i / 4][i % 4] = i; return a[2][1] * 100 + 1[a][3];"],
    [1206020, "int a[2][3][5]; return sizeof a * 10000 + sizeof a[0] * 100 + sizeof **a;"],
    [32, "int a[4] = { 1, 2, 3, 4 }, i = 0; a[i++] += 10; a[i++] *= 3; a[++i]--; return a[0] + a[1] * a[3] + i;"],
    [512, "int a[3] = { 0 }; a[next()] += 5; a[next()]++; return a[1] * 100 + a[2] * 10 + count;", NEXT],
    [126870, "char a[2] = { 127, 1 }; int old = a[0]++; a[1] -= 3; return old * 1000 + a[0] + a[1];"],
    [75, "int a[2] = { 5, 6 }, i = 1; a[i ? 0 : 1] = a[i > 0] + 1; return a[0]++ * 10 + --a[1];"],
    [51, "int m[2][3] = { 1, 2, 3, 4, 5, 6 }, (*row)[3] = m; row++; return (*row)[1] * 10 + (&m[2] - row);"],
    [
      18,
      "return sum(t, 3) + sizeof t;",
      "extern int t[]; int sum(int a[static 1], int n) { return n ? *a + sum(a + 1, n - 1) : 0; } int t[] = { 1, 2, 3 };",
    ],
    [4, "t[0] = 4; return t[0];", "int t[];"],
    [1, "_Bool b[2] = { 5 }; b[1] |= 2; b[0]--; return b[0] * 10 + b[1]++;"],
  ],
  "arrays of variable length": [
    [122, "int n = 3, a[n], m = n++; for (int i = 0; i < m; i++) a[i] = i; return sizeof a * 10 + a[2];"],
    [
      719,
      "int n = 2, m = 3, a[n][m]; a[1][2] = 7; return ((int *)a)[5] * 100 + sizeof a[0] + last(n, m, a);",
      "int last(int n, int m, int a[*][*]); int last(int n, int m, int a[n][m]) { return a[n - 1][m - 1]; }",
    ],
    [536, "int n = 4; typedef char row[n + 1]; n = 9; row r; return sizeof r * 100 + sizeof(int[n]);"],
    [12, "int n = 1, s = 0; again: ; short a[n]; s += sizeof a; if (++n < 4) goto again; return s;"],
    [
      52,
      "int n = 2, a[6] = { 1, 2, 3, 4, 5, 6 }, (*p)[n] = (int (*)[n])a, (*q)[n] = p + 2; return **q * 10 + (q - p);",
    ],
  ],
  "pointers": [
    [4, "int x = 1, *p = &x, **q = &p; **q += 2; ++*p; return x;"],
    [
      12350,
      "int a[5] = { 1, 2, 3, 4, 5 }, *p = a, *q = a + 5, s = 0; while (p < q) s = s * 10 + *p++; return s + (p - a);",
    ],
    [
      45,
      "int a[3], *p = a + 1; return (p > a) + 2 * (p >= a + 2) + 4 * (p <= &a[1]) + 8 * (p != 0) + 16 * !p + 32 * (2 + a == p + 1);",
    ],
    [13, "int a[3] = { 1, 2, 3 }, *t[1] = { a }; int x = *t[0]++; t[0] += 1; return x * 10 + *t[0]--;"],
    [5, "int x = 4, *p = 0; p = p ? p : &x; _Bool b = p; return *(x ? p : 0) + b;"],
    [288, "unsigned x = 0x01020304; void *p = &x; return *(char *)(p + 1) * 10 + ((short *)p)[1];"],
    [
      31,
      "int a = 1, b = 2; swap(&a, &b); return bump(a) * 10 + b;",
      "void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; } int bump(int v) { int *p = &v; ++*p; return v; }",
    ],
    [
      131,
      "return *p + *q * 10 + (r == 0) + *s;",
      'int a[3] = { 1, 2, 3 }, *p = &a[1], *q = a + 2, *r; char *s = "ab" + 1;',
    ],
    [
      4,
      "struct node n = { 3, &n }; *(int *)((unsigned long)&n + 0) += 1; return *(struct node **)((unsigned long)&n + (unsigned long)&((struct node *)0)->next) == &n && (unsigned long)n.next != 0 ? n.value : 0;",
      NODE,
    ],
    [8, "int a[2] = { 8, 9 }; return *(int *)((unsigned long)&a[1] - sizeof(int));"],
    [
      321,
      "struct node *l = 0; for (int i = 1; i < 4; i++) { struct node *n = malloc(sizeof *n); if (!n) return 321; *n = (struct node){ i, l }; l = n; } int s = 0; while (l) { struct node *n = l; s = s * 10 + n->value; l = n->next; free(n); } return s;",
      NODE + HEAP,
    ],
  ],
  "structures and unions": [
    [273, "pair p = make(1, 2), q; q = p; q.b += 5; return p.b * 100 + q.b * 10 + make(3, 4).a;", PAIR],
    [51, "pair p = make(1, 2); return change(p) * 10 + p.a;", `${PAIR} int change(pair p) { p.a += 4; return p.a; }`],
    [
      432,
      "pair p = make(1, 2), q = make(3, 4), r, s; r = s = p.a ? q : p; p = make(p.b, p.a); return r.b * 100 + (0, s).a * 10 + p.a;",
      PAIR,
    ],
    [1069547521, "union { unsigned u; unsigned char c[4]; float f; } v; v.f = 1.5f; v.c[0] = 1; return v.u;"],
    [258, "struct { int a; union { struct { char b, c; }; short d; }; } v = { .c = 1, .a = 2 }; return v.d + v.a;"],
    [
      32,
      "struct { struct { int a[2]; } in[2]; } v = { 1, 2, 3, 4 }, *p = &v; return p->in[1].a[0] * 10 + (*p).in->a[1];",
    ],
    [
      11,
      "struct s { int n; int a[]; } *p = malloc(sizeof *p + 8); if (!p) return 11; p->a[1] = 7; return p->a[1] + sizeof *p;",
      HEAP,
    ],
    [
      7,
      "struct s { int n; int a[1]; } *p = malloc(sizeof *p + 8); if (!p) return 7; p->a[2] = 7; return p->a[2];",
      HEAP,
    ],
    [
      8,
      "struct s { char c; }; { struct s; struct t { struct s *p; }; struct s { long long x; }; return sizeof *((struct t *)0)->p; }",
    ],
    [2, "return get().a[1];", "struct s { int a[2]; } get(void) { return (struct s){ { 1, 2 } }; }"],
  ],
  "bit-fields": [
    [-299, "struct { int a : 3; unsigned b : 5; } v = { 5, 33 }; return v.a * 100 + v.b;"],
    [10, "struct { unsigned a : 3, b : 32; } v = { 1, 1 }; return (v.a - 2 < 0) * 10 + (v.b - 2 < 0);"],
    [
      2995,
      "struct { unsigned a : 2; int b : 4; } v = { 3, 7 }; int old = v.a++; return old * 1000 + v.a * 100 + (v.b += 2) + (v.a = 6);",
    ],
    [15, "struct { unsigned long long a : 40; } v = { 0xffffffffff }; return (v.a + 1) + (v.a << 8 >> 36);"],
    [8, "struct { _Bool a : 1; char b : 2; } v = { 2, 2 }; return v.a * 10 + v.b;"],
    [
      2820540617,
      bytes("struct { char a; int b : 20, c : 20, : 0; short d : 9; long long e : 50; } v = { 1, -2, 3, -4, 5 }"),
    ],
    [
      520266835,
      bytes(
        "struct __attribute__((packed)) { char a : 3; int b : 31; long long c : 64; } v",
        "v.b = -3; v.c = 77; v.a = 1;",
      ),
    ],
    [3754627, bytes("union { int a : 9; unsigned char b; } v = { -1 }", "v.b = 2;")],
  ],
  "layouts": [
    [[240808, 160404], shape("struct { char a; double z; char b; }")],
    [[321616, 160404], shape("struct { char a; long double z; }")],
    [[80802, 40402], shape("struct { char a; long long b : 3; char z; }")],
    [30102, shape("struct { char a; int : 3; char z; }")],
    [[90108, 50104], shape("struct { char a; long long : 0; char z; }")],
    [[90101, 50101], shape("struct { char a; void *z; } __attribute__((packed))")],
    [80201, shape("struct { char a; int z __attribute__((packed)); short b; }")],
    [321616, shape("struct { char a; _Alignas(16) char z; }")],
    [80802, shape("struct __attribute__((aligned(8), packed)) { char a; int z __attribute__((aligned(2))); }")],
    [50101, shape("struct { char a; loose z; }"), "typedef int loose __attribute__((aligned(1)));"],
    [[160800, 120400], shape("union { char a[9]; long z; }")],
    [
      [140206, 100206],
      shape("struct s"),
      "#pragma pack(push, 2)\nstruct s { char a; int b : 30; long z; };\n#pragma pack(pop)\n",
    ],
    [80404, shape("struct s"), "#pragma pack(1)\n#pragma pack()\nstruct s { char a; int z; };"],
    [
      [8832, 8432],
      "return __alignof__(double) * 1000 + _Alignof(long long) * 100 + __alignof__(g);",
      "_Alignas(32) int g;",
    ],
    [24, "struct s { char a; struct { int b[3]; } c[2]; }; return __builtin_offsetof(struct s, c[1].b[2]);"],
    [
      184,
      "enum __attribute__((packed)) a { A = 200 }; enum b { B = 1LL << 40 }; return sizeof(enum a) * 100 + sizeof B * 10 + sizeof A;",
    ],
    [
      [-552, -556],
      "typedef int small __attribute__((mode(QI))), word __attribute__((__mode__(__word__))); return (small)200 * 10 + (int)sizeof(word);",
    ],
  ],
  "initialisers": [
    [3469989710, bytes("int v[] = { 1, [4] = 2, 3, [1] = 4 }")],
    [1012154684, bytes("short v[][3] = { { 1 }, 2, 3, 4, 5, [3][1] = 6, 7 }")],
    [3972518414, bytes('struct { char s[4]; int a[2]; } v[] = { "ab", 1, 2, { { "cdef" }, { 3 } }, [0].a[1] = 9 }')],
    [1290551461, bytes("struct { int a[2], b; } v = { { 1, 2 }, 3, .a = { 4 } }")],
    [3696099, bytes("union { int a; char b[4]; } v = { .a = -1, .b[1] = 2, .b[2] = 3 }")],
    [678177010, bytes("char v[3][4] = { [0 ... 2][1 ... 2] = 7, [1][1] = 1, [1 ... 2][2] = 3, 4 }")],
    [549197179, bytes("struct { int a, b; } v[4] = { [1].b = 8, [0 ... 2] = { 1 }, { b: 2 } }")],
    [
      [600127442, 1392809806],
      bytes("struct { float f; double d; } v = { 1 / 3.0, -2 * HALF }"),
      "const double HALF = 0.5;",
    ],
    [3, "static struct { int n, a[]; } v = { 1, { 2, 3 } }; return v.a[1];"],
    [341, "int x = { 3 }, a[4] = { x, x + 1 }, *p = { 0 }; return a[0] * 100 + a[1] * 10 + a[3] + !p;"],
    [
      3236,
      "pair p = make(1, 2), t[] = { p, 3, 4, make(5, 6) }; return sizeof t / sizeof *t * 1000 + t[0].b * 100 + t[1].a * 10 + t[2].b;",
      PAIR,
    ],
    [3, "int s = 0; for (int i = 0; i < 3; i++) { int a[2] = { 1 }; s += a[0]++ + a[1]++; } return s;"],
    [32, "int s = 0; again: ; int a[2] = { 1 }; s += a[0]++ + a[1]++; if (s < 3) goto again; return s * 10 + a[0];"],
    [
      9,
      "int s = 0, i = 0, *p; while (p = (int[]){ i, 1 }, i++ < 3) s += p[0] + p[1]++; return s + sizeof (char[]){ 1, 2, 3 };",
    ],
    [
      14,
      "return ring.next->next->value * 10 + p[1];",
      `${NODE} struct node ring = { 1, &(struct node){ 2, &ring } }; int *p = (int[]){ 3, 4 };`,
    ],
    [4, "return first();", "int first(void) { static const int a[2] = { 4 }, *p = a; return *p; }"],
  ],
  "strings and characters": [
    [12, "int a<:2:> = <% 1, 2 %>; return JOIN(a<:1:> + 1, 0);", "%:define JOIN(x, y) x %:%: y\n"],
    [99, "return t[1][1] + known;", 'const char *const s = "ab", *t[] = { 0, s }; int x, known = &x != 0 && 1;'],
    [743176346, bytes('char v[] = "a\\0\\x41\\101\\n" "é\\u20ac"')],
    [833123894, bytes('unsigned short v[] = u"a€😀" "b"')],
    [140747, "return sizeof L\"ab\" * 1000 + U\"😀\"[0] + L'é' + sizeof u'a';"],
    [24956, "return 'ab' + '\\e' + \"\\377\"[0];"],
    [101, "return __func__[sizeof __func__ - 1] + __func__[1];"],
    [5, 'const char *t[] = { "one", "three" }, *p = t[1]; while (*p) p++; return p - t[1];'],
  ],
  "floats": [
    [
      10000000149001,
      "float f = 0.1f; double d = f; return (d == 0.1) * 10 + (f == 0.1f) + (long long)(d * 1e12) * 100;",
    ],
    [
      88,
      "double z = 0, n = z / z; return (n < 1) + 2 * (n > 1) + 4 * (n >= n) + 8 * (n != n) + 16 * !(n <= 1) + 32 * !n + 64 * (1 / -z < 0);",
    ],
    [
      -169,
      "double d = -2.9; unsigned u = 3.9f; _Bool b = 0.1; return (int)d * 100 + u * 10LL + b + (-0.0 ? 1000 : 0);",
    ],
    [
      482816904,
      "long long big = 9007199791611905; float f = big, g = 9007199791611905; double d = big; return (long long)f - (long long)g + (long long)f % 1000000 * 1000 + (long long)d % 1000;",
    ],
    [2427479642, bytes("float v[] = { 1.00000005960464477539062501f, 0x1.8p-149f, 1e39f, .5e1f, 16777217 }")],
    [
      2031417902,
      bytes("double v[] = { 4.9e-324, 0x1.fffffffffffffp1023, 1e-400, 2.2250738585072011e-308, 1., 0x.8p1 }"),
    ],
    [
      17252,
      "float f = 1.5f, a[1] = { 2 }; int i = 7; f++; a[0] /= 8; i *= f; return i * 1000 + f-- * 100 + a[0]++ * 8;",
    ],
    [
      37,
      "double a[2] = { 1, 2 }; return (half(a[1]) > half(a[0])) + 2 * (a[0] >= a[1]) + half(9.0f) * 8;",
      "float half(x) float x; { return x / 2; }",
    ],
    [[163, 123], "long double x = 1.5L, a[2] = { x, 2 }; return a[0] * a[1] + sizeof(x + 1.0f) * 10;"],
  ],
  "functions": [
    [82, "int (*t[])(int) = { one, &two }, (*f)(int) = *t; return t[1](f(3)) * 10 + (**f)(0) + (f == one);", TWO],
    [
      104,
      "return pick(0)(5) * 10 + pick(1)(3);",
      `${TWO} typedef int step(int); step one; step *pick(int i) { return i ? one : two; }`,
    ],
    [2, "struct { pair (*make)(int, int); } v = { make }; return v.make(1, 2).b;", PAIR],
    [2, "int x = 1; void (*f)(void *) = (void (*)(void *))bump; f(&x); return x;", "void bump(int *p) { ++*p; }"],
    [6, "return apply(abs, -4) + apply(two, 1);", `${TWO} int abs(int); int apply(int f(int), int x) { return f(x); }`],
    [
      60,
      "return sum(3, 1, (char)2, 3) * 10 + sum(0);",
      `${LIST} int sum(int n, ...) { list l; start(l, n); int s = 0; while (n--) s += arg(l, int); __builtin_va_end(l); return s; }`,
    ],
    [
      3345,
      "int x = 4; return mixed(0, 1.5f, make(2, 3), &x, 5LL);",
      `${LIST} ${PAIR} int rest(list l) { int *p = arg(l, int *); return *p * 10 + arg(l, long long); } int mixed(int n, ...) { list l, m; start(l, n); int s = arg(l, double) * 2; s = s * 10 + arg(l, pair).b; __builtin_va_copy(m, l); return s * 100 + rest(m); }`,
    ],
    [
      20,
      "return depth(3, 0);",
      "int depth(int n, int *outer) { int own = n + (outer ? *outer : 0); return n ? depth(n - 1, &own) + own : own; }",
    ],
  ],
  "selections and extensions": [
    [
      [5643211, 6643211],
      "return K(1) + K('a') * 10 + K((char)1) * 100 + K((signed char)1) * 1000 + K(\"\") * 10000 + K(1.0f) * 100000 + K(sizeof 1) * 1000000;",
      "#define K(x) _Generic(x, int: 1, char: 2, signed char: 3, char *: 4, unsigned long: 5, default: 6)\n",
    ],
    [
      15,
      "int x = 1; const int c = 0; _Generic(x++, int: x, long: c) = 5; return x + _Generic(c, int: 10, const int: 20);",
    ],
    [
      1211,
      "int a[3]; typeof(a) b; __typeof__(&a[0]) p = b; __auto_type q = p + 1; typeof(char) c; return sizeof b * 100 + (q - p) * 10 + sizeof c;",
    ],
    [
      27,
      "int x = 2; return MAX(x++, 1) * 10 + MAX(MAX(7, 3), 1.5);",
      "#define MAX(a, b) ({ typeof(a) a_ = (a); typeof(b) b_ = (b); a_ > b_ ? a_ : b_; })\n",
    ],
    [
      110,
      "return next() * 100 + ({ int s = 0; for (int i = 0;; i++) { if (i > 3) break; s += one(i); } goto end; s = 0; end: s; });",
      NEXT + TWO,
    ],
    [22, "int x = 1; ({ x++; }); return ({ pair p = make(x, 5); p; }).a * 10 + *({ &x; });", PAIR],
    [
      33,
      "int s = 0; for (int i = 0; i < 9; i++) switch (i) { case 1 ... 3: s += 1; break; case 4: case 6 ... 7: s += 10; } return s;",
    ],
    [131, "int *p = 0, x = 3; int y = (next() ?: 9) * 100 + *(p ?: &x) * 10; return y + count;", NEXT],
    [
      13,
      "return __builtin_types_compatible_p(int[], int[2]) * 10 + __builtin_choose_expr(sizeof(int) == 4, 3, (void)0);",
    ],
    [
      4,
      "int x = 1; switch (x) { int a[2]; case 1: a[1] = 4; x = a[1]; } goto in; { int b[1]; in: b[0] = x; return *b; }",
    ],
    [
      5,
      "int s = 0; for (int i = 0;; i++) { (void)({ if (i == 1) continue; if (i > 3) break; }); ({ s += i; if (s > 99) return 0; }); } return s;",
    ],
    [
      6,
      'extern int renamed asm("g"); _Atomic int a = 1; _Atomic(long) b = 2; static _Thread_local int t = 3; asm volatile("" ::: "memory"); return a + b + t;',
    ],
  ],
  "data models": [
    [[8888, 4484], "return sizeof(long) * 1000 + sizeof(void *) * 100 + sizeof 2147483648 * 10 + sizeof sizeof 1;"],
    [[10, 1], "return (-1L < 1U) * 10 + (0xffffffffUL + 1 == 0);"],
    [[6442450944, -2147483648], "long x = 1L << 30; unsigned long u = x; return (long)(u * 6);"],
  ],
};

/** The text of a row, which defines `test`. */
export function textOf([, body, prelude = ""]) {
  return `${prelude}\nlong long test(void) { ${body} }\n`;
}

const FIXED = new RegExp(
  "^(?:_.*|if|else|for|while|switch|case|default|break|continue|goto|return|sizeof|typeof|typedef|extern|static|const|volatile|" +
    "struct|union|enum|void|char|short|int|long|float|double|(?:un)?signed|asm|define|pragma|pack|push|pop|packed|" +
    "aligned|mode|QI|malloc|free|abs)$",
);

/** One program that prints the value of each row. The names in a row get its number, so that rows do not clash. */
export function allInOne(rows) {
  const renamed = (row, index) =>
    textOf(row).replace(
      /\w*"(?:\\.|[^"])*"|\w*'(?:\\.|[^'])*'|\d[\w.]*(?:[ep]-\w+)?|\w+/g,
      (word) => /^[a-z]\w*$/i.test(word) && !FIXED.test(word) ? `${word}_${index}` : word,
    );
  const printing = rows.map((_, index) => `__builtin_printf("%lld\\n", test_${index}());`);
  return `${rows.map(renamed).join("")}int main(void) { ${printing.join("\n")} }`;
}
