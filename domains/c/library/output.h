/* What printf.c and vprintf.c share. A function counts the bytes of its text in `n`. They go to
   a buffer `to` with `room` for so many, or to a stream that `is_shown` or not. */
#define STORE(i, byte) do { size_t place = (i); if (place < room && place + 1 != room) to[place] = (byte); } while (0)
#define SHOW(i, byte) do { if (is_shown) __print("%c", byte); } while (0)

#define PAD(EMIT, width, length) \
  for (size_t i = length; i < (width); i++) EMIT(n + (i - length), ' '); \
  if (length < (width)) n += (width) - length

/* A negative width is the flag `-`, and a negative precision is none. */
#define STRING(EMIT, s, is_left) { \
  size_t length = precision < 0 ? strlen(s) : strnlen(s, precision), least = width < 0 ? -(unsigned)width : width; \
  if (!(is_left) && width > 0) { PAD(EMIT, least, length); } \
  for (size_t i = 0; i < length; i++) EMIT(n + i, BYTE(s, i)); \
  n += length; \
  if ((is_left) || width < 0) { PAD(EMIT, least, length); } \
}
