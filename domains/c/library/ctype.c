/* The tables that glibc's ctype.h reads. Each has an entry for every value from -128 to 255. */
enum {
  BLANK = 0x1, CONTROL = 0x2, PUNCTUATION = 0x4, ALPHANUMERIC = 0x8, UPPER = 0x100, SMALL = 0x200, LETTER = 0x400,
  DIGIT = 0x800, HEX = 0x1000, SPACE = 0x2000, PRINTED = 0x4000, GRAPHIC = 0x8000,
  MARK = PRINTED | GRAPHIC | PUNCTUATION, WORD = PRINTED | GRAPHIC | ALPHANUMERIC
};

#define FROM(first, last) [128 + (first) ... 128 + (last)]

static const unsigned short classes[384] = {
  FROM(0, 8) = CONTROL,
  FROM('\t', '\t') = CONTROL | SPACE | BLANK,
  FROM('\n', '\r') = CONTROL | SPACE,
  FROM(14, 31) = CONTROL,
  FROM(' ', ' ') = PRINTED | SPACE | BLANK,
  FROM('!', '/') = MARK,
  FROM('0', '9') = WORD | DIGIT | HEX,
  FROM(':', '@') = MARK,
  FROM('A', 'F') = WORD | LETTER | UPPER | HEX,
  FROM('G', 'Z') = WORD | LETTER | UPPER,
  FROM('[', '`') = MARK,
  FROM('a', 'f') = WORD | LETTER | SMALL | HEX,
  FROM('g', 'z') = WORD | LETTER | SMALL,
  FROM('{', '~') = MARK,
  FROM(127, 127) = CONTROL,
};

/* The entries of `f` for so many characters from c. A negative one, other than EOF, stands for its byte. */
#define OF_4(f, c) f(c), f(c + 1), f(c + 2), f(c + 3)
#define OF_16(f, c) OF_4(f, c), OF_4(f, c + 4), OF_4(f, c + 8), OF_4(f, c + 12)
#define OF_64(f, c) OF_16(f, c), OF_16(f, c + 16), OF_16(f, c + 32), OF_16(f, c + 48)
#define SAME(c) c
#define AS_BYTE(c) ((c) == EOF ? EOF : (c) + 256)
#define CHANGING(f) \
  { OF_64(AS_BYTE, -128), OF_64(AS_BYTE, -64), OF_64(SAME, 0), OF_64(f, 64), OF_64(SAME, 128), OF_64(SAME, 192) }
#define RAISED(c) ((c) >= 'a' && (c) <= 'z' ? (c) - 32 : (c))

static const int lowered[384] = CHANGING(LOWER), raised[384] = CHANGING(RAISED);

static const unsigned short *class_table = classes + 128;
static const int *lower_table = lowered + 128, *upper_table = raised + 128;

const unsigned short **__ctype_b_loc(void) {
  return &class_table;
}

const int **__ctype_tolower_loc(void) {
  return &lower_table;
}

const int **__ctype_toupper_loc(void) {
  return &upper_table;
}
