/* printf with a format that only a run knows. */
void __terminate(char *, size_t, size_t);

#define COUNT (n > __INT_MAX__ ? -1 : (int)n)

typedef __builtin_va_list va_list;

#define EMIT(i, byte) do { if (is_shown) SHOW(i, byte); else STORE(i, byte); } while (0)
#define NEXT(type) __builtin_va_arg(arguments, type)
#define HERE (at < end ? BYTE(format, at) : 0)

#define CASE(letter, directive, value) \
  case letter: return __formatted(directive, value, i, precision, width, flags)

int __numeral(char letter, widest_t whole, double real, int i, int precision, int width, int flags) {
  switch (letter) {
    CASE('d', "%*d", (long long)whole);
    CASE('i', "%*d", (long long)whole);
    CASE('u', "%*u", whole);
    CASE('o', "%*o", whole);
    CASE('x', "%*x", whole);
    CASE('X', "%*X", whole);
    CASE('c', "%*c", whole);
    CASE('p', "%*p", whole);
    CASE('f', "%*f", real);
    CASE('F', "%*F", real);
    CASE('e', "%*e", real);
    CASE('E', "%*E", real);
    CASE('g', "%*g", real);
    CASE('G', "%*G", real);
    CASE('a', "%*a", real);
    CASE('A', "%*A", real);
  }
  return 0;
}

#define NUMERAL(i) __numeral(letter, whole, real, i, precision, width, flags)

#define READ_AMOUNT(amount) \
  if (HERE == '*') amount = NEXT(int), at++; \
  else for (amount = 0; IS_DIGIT(HERE); at++) amount = amount * 10u + (HERE - (unsigned)'0')

int __vformat(char *to, size_t room, int is_shown, const char *format, va_list arguments) {
  size_t n = 0, end = strlen(format);
  for (size_t at = 0; at < end; at++) {
    if (BYTE(format, at) != '%' || (at++, HERE == '%')) {
      EMIT(n, HERE);
      n++;
      continue;
    }
    int flags = 0, width, precision = -1;
    for (;; at++) {
      int flag = HERE == '-' ? 1 : HERE == '+' ? 2 : HERE == ' ' ? 4 : HERE == '#' ? 8 : HERE == '0' ? 16 : 0;
      if (flag == 0) break;
      flags |= flag;
    }
    READ_AMOUNT(width);
    if (HERE == '.') {
      at++;
      READ_AMOUNT(precision);
    }
    char length = HERE, letter;
    if (length == 'h' || length == 'l' || length == 'j' || length == 'z' || length == 't' || length == 'L') at++;
    else length = 0;
    if ((length == 'h' || length == 'l') && HERE == length) length = length == 'h' ? 'H' : 'j', at++;
    letter = HERE;
    int is_signed = letter == 'd' || letter == 'i';
    widest_t whole = 0;
    double real = 0;
    if (letter == 's' && length == 0) {
      const char *s = NEXT(const char *);
      STRING(EMIT, s, flags & 1);
      continue;
    } else if (letter == 'p') whole = (size_t)NEXT(void *);
    else if ((letter | 32) == 'a' || ((letter | 32) >= 'e' && (letter | 32) <= 'g')) {
      /* A long double is held as a double, and takes two of its places. */
      real = NEXT(double);
      if (length == 'L') NEXT(char);
    } else {
      int is_unsigned = letter == 'u' || letter == 'o' || (letter | 32) == 'x' || (letter == 'c' && length == 0);
      __require(is_signed || is_unsigned, "a format whose directives are those of C, without %n or wide characters");
      if (length == 'j' || length == 'L') whole = NEXT(long long);
      else if (length == 'l' || length == 'z' || length == 't') whole = NEXT(long);
      else whole = NEXT(int);
      if (length == 'H') whole = is_signed ? (widest_t)(signed char)whole : (unsigned char)whole;
      else if (length == 'h') whole = is_signed ? (widest_t)(short)whole : (unsigned short)whole;
      else if (!is_signed && length == 0) whole = (unsigned)whole;
      else if (!is_signed && length != 'j' && length != 'L') whole = (unsigned long)whole;
    }
    size_t size = NUMERAL(LENGTH);
    for (size_t i = 0; i < size; i++) EMIT(n + i, NUMERAL(i));
    n += size;
  }
  __terminate(to, room, n);
  return COUNT;
}

int vsnprintf(char *to, size_t room, const char *format, va_list arguments) {
  return __vformat(to, room, 0, format, arguments);
}

int vsprintf(char *to, const char *format, va_list arguments) {
  return __vformat(to, NO_LIMIT, 0, format, arguments);
}

int __vprint(int is_shown, const char *format, va_list arguments) {
  int count = __vformat(NULL, 0, is_shown, format, arguments);
  return __usually(0, 0, 1) ? -1 : count;
}

int __print_any(int is_shown, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return __vprint(is_shown, format, arguments);
}

int __store_any(char *to, size_t room, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return __vformat(to, room, 0, format, arguments);
}

/* A format that is given no arguments can only be text. */
int __print_text(int is_shown, const char *format) {
  size_t n = 0, end = strlen(format);
  for (size_t at = 0; at < end; at++) {
    if (BYTE(format, at) == '%') {
      at++;
      __require(HERE == '%', "a format that needs no argument");
    }
    SHOW(n, HERE);
    n++;
  }
  return __usually(0, 0, 1) ? -1 : COUNT;
}
