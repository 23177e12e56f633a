/* The steps of sscanf. Each takes a string, its length and a place in it, and gives the next place. A negative place
   says why the scan has stopped. A width of 0 is none. */
#define MISMATCH (-1)
#define ENDED (-2)

size_t __after_spaces(const char *, size_t, size_t), __after_real(const char *, size_t, size_t);
size_t __after_integer(const char *, size_t, size_t, unsigned);
widest_t __integer(const char *, size_t, size_t, unsigned, widest_t, int);
double __real(const char *, size_t, size_t);
float __narrowed(double);

/* Sets `at` to where the field starts, and `end` to where it must end. */
#define FIELD(skips_spaces) \
  if (place < 0) return place; \
  size_t at = skips_spaces ? __after_spaces(s, place, end) : place; \
  if (at >= end) return ENDED; \
  if (width > 0 && at + width < end) end = at + width

long long __scan_spaces(const char *s, size_t end, long long place) {
  return place < 0 ? place : (long long)__after_spaces(s, place, end);
}

long long __scan_byte(const char *s, size_t end, long long place, int byte) {
  if (place < 0) return place;
  size_t at = place;
  return at >= end ? ENDED : BYTE(s, at) == byte ? (long long)(at + 1) : MISMATCH;
}

long long __scan_integer(const char *s, size_t end, long long place, size_t width, int assigns, void *to, int size, int base, int is_signed) {
  FIELD(1);
  size_t last = __after_integer(s, at, end, base);
  if (last == at) return MISMATCH;
  if (!assigns) return last;
  widest_t most = size == 8 ? -1ULL : -1UL, bits = __integer(s, at, end, base, is_signed ? most / 2 : most, is_signed);
  if (size == 1) *(char *)to = bits;
  else if (size == 2) *(short *)to = bits;
  else if (size == 4) *(int *)to = bits;
  else *(long long *)to = bits;
  return last;
}

long long __scan_real(const char *s, size_t end, long long place, size_t width, int assigns, void *to, int size) {
  FIELD(1);
  size_t last = __after_real(s, at, end);
  if (last == at) return MISMATCH;
  if (assigns && size == 4) *(float *)to = __narrowed(__real(s, at, last));
  else if (assigns) *(double *)to = __real(s, at, last);
  return last;
}

long long __scan_bytes(const char *s, size_t end, long long place, size_t width, int assigns, char *to) {
  if (width == 0) width = 1;
  FIELD(0);
  for (size_t i = 0; assigns && i < width && at + i < end; i++) to[i] = BYTE(s, at + i);
  return end;
}

/* Stores the bytes from `at` for which a test of `c` holds, with a 0 after them. */
#define RUN_OF(test) \
  size_t n = 0; \
  for (size_t i = at; i < end && (width == 0 || n < width); i++, n++) { \
    unsigned char c = BYTE(s, i); \
    if (!(test)) break; \
    if (assigns) to[n] = c; \
  } \
  if (n == 0) return MISMATCH; \
  if (assigns) to[n] = 0; \
  return at + n

long long __scan_word(const char *s, size_t end, long long place, size_t width, int assigns, char *to) {
  FIELD(1);
  RUN_OF(!IS_SPACE(c));
}

/* As in glibc, `a-z` is a range unless its ends are in the wrong order. */
int __is_in_set(unsigned char c, const char *set) {
  size_t size = strlen(set);
  int is_negated = BYTE(set, 0) == '^';
  for (size_t i = is_negated; i < size; i++) {
    int is_range = BYTE(set, i) == '-' && i > is_negated && i + 1 < size && BYTE(set, i - 1) <= BYTE(set, i + 1);
    if (is_range ? BYTE(set, i - 1) <= c && c <= BYTE(set, i + 1) : BYTE(set, i) == c) return !is_negated;
  }
  return is_negated;
}

long long __scan_set(const char *s, size_t end, long long place, size_t width, int assigns, char *to, const char *set) {
  FIELD(0);
  RUN_OF(__is_in_set(c, set));
}
