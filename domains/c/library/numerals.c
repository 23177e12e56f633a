/* Reads numbers from strings. A numeral lies among the bytes from `at` up to `end`, which have been measured. */
#define ERANGE 34
#define AT(i) ((i) < end ? BYTE(s, i) : 0)
#define IS_SIGN(c) ((c) == '+' || (c) == '-')

void __set_errno(int);
double pow(double, double);

size_t __after_spaces(const char *s, size_t at, size_t end) {
  for (; at < end; at++) {
    unsigned char c = BYTE(s, at);
    if (!IS_SPACE(c)) return at;
  }
  return end;
}

/* 36 for what is no digit in any base. */
unsigned __digit(unsigned char c) {
  return IS_DIGIT(c) ? c - '0' : c >= 'a' && c <= 'z' ? c - 'a' + 10 : c >= 'A' && c <= 'Z' ? c - 'A' + 10 : 36;
}

size_t __after_digits(const char *s, size_t at, size_t end, unsigned base) {
  for (; at < end; at++) {
    if (__digit(BYTE(s, at)) >= base) return at;
  }
  return end;
}

#define HAS_HEX_MARK(i) (AT(i) == '0' && (AT((i) + 1) | 32) == 'x')

/* Moves `i` past a sign and a mark of the base, and settles a base of 0. */
#define SKIP_PREFIX(i) \
  if (IS_SIGN(AT(i))) i++; \
  if ((base == 0 || base == 16) && HAS_HEX_MARK(i) && __digit(AT(i + 2)) < 16) i += 2, base = 16; \
  if (base == 0) base = AT(i) == '0' ? 8 : 10

/* Where an integer ends; `at` if there is none. */
size_t __after_integer(const char *s, size_t at, size_t end, unsigned base) {
  size_t first = at;
  SKIP_PREFIX(first);
  size_t last = __after_digits(s, first, end, base);
  return last == first ? at : last;
}

/* Its bits. One that the type with this greatest value cannot hold gives the nearest that it can. */
widest_t __integer(const char *s, size_t at, size_t end, unsigned base, widest_t most, int is_signed) {
  int is_negative = AT(at) == '-';
  if (is_signed && is_negative) most++;
  SKIP_PREFIX(at);
  widest_t size = 0;
  for (; at < end; at++) {
    unsigned digit = __digit(BYTE(s, at));
    if (digit >= base) break;
    if (size > (most - digit) / base) {
      __set_errno(ERANGE);
      return is_signed && is_negative ? -most : most;
    }
    size = size * base + digit;
  }
  return is_negative ? -size : size;
}

widest_t __read_integer(const char *s, char **rest, int base, widest_t most, int is_signed) {
  __require(base == 0 || (base >= 2 && base <= 36), "a base from 2 to 36, or 0");
  size_t end = strlen(s), at = __after_spaces(s, 0, end);
  if (rest != NULL) {
    size_t last = __after_integer(s, at, end, base);
    *rest = (char *)s + (last == at ? 0 : last);
  }
  return __integer(s, at, end, base, most, is_signed);
}

long strtol(const char *s, char **rest, int base) {
  return __read_integer(s, rest, base, __LONG_MAX__, 1);
}

long long strtoll(const char *s, char **rest, int base) {
  return __read_integer(s, rest, base, __LONG_LONG_MAX__, 1);
}

unsigned long strtoul(const char *s, char **rest, int base) {
  return __read_integer(s, rest, base, -1UL, 0);
}

unsigned long long strtoull(const char *s, char **rest, int base) {
  return __read_integer(s, rest, base, -1ULL, 0);
}

__INTMAX_TYPE__ strtoimax(const char *s, char **rest, int base) {
  return strtoll(s, rest, base);
}

__UINTMAX_TYPE__ strtoumax(const char *s, char **rest, int base) {
  return strtoull(s, rest, base);
}

int atoi(const char *s) {
  return strtol(s, NULL, 10);
}

long atol(const char *s) {
  return strtol(s, NULL, 10);
}

long long atoll(const char *s) {
  return strtoll(s, NULL, 10);
}

#define SPELLS(i, a, b, c) ((AT(i) | 32) == (a) && (AT((i) + 1) | 32) == (b) && (AT((i) + 2) | 32) == (c))
#define IS_HEX_REAL(i) (HAS_HEX_MARK(i) && __digit(AT((i) + (AT((i) + 2) == '.' ? 3 : 2))) < 16)

/* Where a floating number ends; `at` if there is none. */
size_t __after_real(const char *s, size_t at, size_t end) {
  size_t first = IS_SIGN(AT(at)) ? at + 1 : at, last;
  unsigned base = 10;
  if (SPELLS(first, 'i', 'n', 'f')) {
    last = first + (SPELLS(first + 3, 'i', 'n', 'i') && SPELLS(first + 5, 'i', 't', 'y') ? 8 : 3);
  } else if (SPELLS(first, 'n', 'a', 'n')) {
    last = first + 4;
    while (last < end && (__digit(BYTE(s, last)) < 36 || BYTE(s, last) == '_')) last++;
    last = AT(first + 3) == '(' && AT(last) == ')' ? last + 1 : first + 3;
  } else {
    if (IS_HEX_REAL(first)) first += 2, base = 16;
    size_t point = __after_digits(s, first, end, base);
    last = AT(point) == '.' ? __after_digits(s, point + 1, end, base) : point;
    if (point == first && last <= point + 1) return at;
    if ((AT(last) | 32) == (base == 16 ? 'p' : 'e')) {
      size_t after = __after_integer(s, last + 1, end, 10);
      if (after != last + 1) last = after;
    }
  }
  return MIN(last, end);
}

/* Its value, where it ends at `end`. That is exact if one operation on exact doubles gives it, and otherwise open. */
double __real(const char *s, size_t at, size_t end) {
  double sign = AT(at) == '-' ? -1 : 1, digits = 0, exponent = 0, scale = 1;
  unsigned base = 10;
  if (IS_SIGN(AT(at))) at++;
  if (SPELLS(at, 'i', 'n', 'f')) return sign * __builtin_inf();
  if (SPELLS(at, 'n', 'a', 'n')) return __builtin_nan("");
  if (IS_HEX_REAL(at)) at += 2, base = 16;
  for (double step = 0; at < end; at++) {
    unsigned char c = BYTE(s, at);
    unsigned digit = __digit(c);
    if (c == '.') step = base == 16 ? 4 : 1;
    else if (digit >= base) break;
    else digits = digits * base + digit, exponent -= step;
  }
  if (at < end) exponent += (long long)__integer(s, at + 1, end, 10, __INT_MAX__, 1);
  if (digits == 0) return sign * 0;
  if (base == 16 || digits >= 0x1p53 || !(exponent >= -22 && exponent <= 22)) {
    double radix = base == 16 ? 2 : 10, half = __builtin_trunc(exponent / 2);
    if (__usually(0, 0, 1)) __set_errno(ERANGE);
    return __roughly(sign * digits * pow(radix, half) * pow(radix, exponent - half));
  }
  for (double left = exponent < 0 ? -exponent : exponent; left > 0; left--) scale *= 10;
  return sign * (exponent < 0 ? digits / scale : digits * scale);
}

double strtod(const char *s, char **rest) {
  size_t end = strlen(s), at = __after_spaces(s, 0, end), last = __after_real(s, at, end);
  if (rest != NULL) *rest = (char *)s + (last == at ? 0 : last);
  return last == at ? 0 : __real(s, at, last);
}

double atof(const char *s) {
  return strtod(s, NULL);
}

/* Rounding twice may miss the nearest float. */
float __narrowed(double value) {
  float rounded = value;
  if (rounded == value) return rounded;
  if (__usually(0, 0, 1)) __set_errno(ERANGE);
  return __roughly(rounded);
}

float strtof(const char *s, char **rest) {
  return __narrowed(strtod(s, rest));
}
