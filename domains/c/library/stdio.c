/* stdio.h. What is read is any input, and a run first finds its end. Only what goes to stdout is kept.

   front/library_streams.ts takes the stream out of most calls. A function that writes is told whether it `is_shown`. */
typedef unsigned char FILE;

#define OF_A_FILE 3

int __number(FILE *stream) {
  return *stream;
}

FILE *tmpfile(void) {
  FILE *stream = __allocate_unseen(1);
  if (stream != NULL) *stream = OF_A_FILE;
  return stream;
}

FILE *fopen(const char *name, const char *mode) {
  strlen(name);
  strlen(mode);
  return tmpfile();
}

int fclose(FILE *stream) {
  if (*stream == OF_A_FILE) free(stream);
  return __usually(0, EOF, 0);
}

size_t __write(const void *from, size_t size, size_t count, int is_shown) {
  const char *bytes = from;
  size_t n = size * count;
  if (size == 0 || count == 0) return 0;
  if (count > NO_LIMIT / size) n = NO_LIMIT;
  (void)bytes[0], (void)bytes[n - 1];
  for (size_t i = 0; is_shown && i < n; i++) __print("%c", bytes[i]);
  return __usually(0, 0, 1) ? __between(0, count - 1) : count;
}

/* Overwrites so many bytes with input. */
void __receive(char *to, size_t n) {
  if (n == 0) return;
  char *received = __scratch(n);
  TRANSFER(to, received, n);
  free(received);
}

/* A member that is read only in part holds anything. */
size_t __read(void *to, size_t size, size_t count) {
  if (size == 0 || count == 0 || __usually(1, 0, 1)) return 0;
  __receive(to, count > NO_LIMIT / size ? NO_LIMIT : size * count);
  return __between(0, count);
}

/* Reads a string of from 1 to `most` bytes. */
void __receive_string(char *to, size_t most) {
  size_t n = __between(1, most);
  __receive(to, n);
  to[n] = 0;
}

void __receive_line(char *to, int size) {
  if (size == 1) to[0] = 0;
  else __receive_string(to, (size_t)size - 1);
}

char *gets(char *to) {
  if (__usually(1, 0, 1)) return NULL;
  __receive_string(to, __INT_MAX__);
  return to;
}
