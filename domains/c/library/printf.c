/* The steps of a literal format that need memory. */
size_t __print_string(int is_shown, const char *s, int precision, int width, int is_left) {
  size_t n = 0;
  STRING(SHOW, s, is_left);
  return n;
}

size_t __store_string(char *to, size_t room, size_t start, const char *s, int precision, int width, int is_left) {
  size_t n = start;
  STRING(STORE, s, is_left);
  return n - start;
}

#define CONVERTED(value) \
  size_t length = __formatted("", value, LENGTH, precision, width, flags); \
  for (size_t i = 0; i < length; i++) STORE(n + i, __formatted("", value, i, precision, width, flags)); \
  return length

size_t __store_signed(char *to, size_t room, size_t n, long long value, int precision, int width, int flags) {
  CONVERTED(value);
}

size_t __store_unsigned(char *to, size_t room, size_t n, widest_t value, int precision, int width, int flags) {
  CONVERTED(value);
}

size_t __store_real(char *to, size_t room, size_t n, double value, int precision, int width, int flags) {
  CONVERTED(value);
}

void __terminate(char *to, size_t room, size_t n) {
  if (n < room) to[n] = 0;
  else if (room > 0) to[room - 1] = 0;
}
