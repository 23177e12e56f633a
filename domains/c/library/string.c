/* string.h and strings.h, in the "C" locale. Copying, filling and measuring are constructors of the semantics. */
void *__new_string(size_t);

char *stpcpy(char *to, const char *from) {
  size_t n = strlen(from);
  TRANSFER(to, from, n);
  to[n] = 0;
  return to + n;
}

char *strcpy(char *to, const char *from) {
  stpcpy(to, from);
  return to;
}

char *strncpy(char *to, const char *from, size_t size) {
  size_t n = strnlen(from, size);
  memset(to, 0, size);
  TRANSFER(to, from, n);
  return to;
}

char *strcat(char *to, const char *from) {
  stpcpy(to + strlen(to), from);
  return to;
}

char *strncat(char *to, const char *from, size_t most) {
  char *end = to + strlen(to);
  size_t n = strnlen(from, most);
  TRANSFER(end, from, n);
  end[n] = 0;
  return to;
}

char *strndup(const char *s, size_t most) {
  size_t n = strnlen(s, most);
  char *copy = __allocate(n + 1);
  if (copy == NULL) return NULL;
  __put_bytes(copy, s, n);
  __put_zero(copy + n);
  return copy;
}

char *strdup(const char *s) {
  return strndup(s, NO_LIMIT);
}

size_t strxfrm(char *to, const char *from, size_t size) {
  size_t n = strlen(from);
  if (n < size) stpcpy(to, from);
  else if (size > 0) TRANSFER(to, from, size);
  return n;
}

/* C fixes only the sign of a comparison. */
int __order(unsigned char a, unsigned char b) {
  return a < b ? __usually(a - b, -__INT_MAX__ - 1, -1) : __usually(a - b, 1, __INT_MAX__);
}

/* Checks that both have n bytes, as C asks, even if they differ earlier. */
int memcmp(const void *first, const void *second, size_t n) {
  const unsigned char *a = first, *b = second;
  if (n > 0) (void)a[n - 1], (void)b[n - 1];
  for (size_t i = 0; i < n; i++) {
    if (a[i] != b[i]) return __order(a[i], b[i]);
  }
  return 0;
}

int __compare(const char *a, const char *b, size_t most, int ignores_case) {
  size_t m = strnlen(a, most), n = strnlen(b, most);
  for (size_t i = 0; i < m && i < n; i++) {
    unsigned char x = BYTE(a, i), y = BYTE(b, i);
    if (ignores_case) x = LOWER(x), y = LOWER(y);
    if (x != y) return __order(x, y);
  }
  if (m == n) return 0;
  return m < n ? __usually(-BYTE(b, m), -__INT_MAX__ - 1, -1) : __usually(BYTE(a, n), 1, __INT_MAX__);
}

int strcmp(const char *a, const char *b) {
  return __compare(a, b, NO_LIMIT, 0);
}

int strcoll(const char *a, const char *b) {
  return __compare(a, b, NO_LIMIT, 0);
}

int strncmp(const char *a, const char *b, size_t most) {
  return __compare(a, b, most, 0);
}

int strcasecmp(const char *a, const char *b) {
  return __compare(a, b, NO_LIMIT, 1);
}

int strncasecmp(const char *a, const char *b, size_t most) {
  return __compare(a, b, most, 1);
}

void *memchr(const void *s, int sought, size_t n) {
  unsigned char *bytes = (unsigned char *)s;
  for (size_t i = 0; i < n; i++) {
    if (bytes[i] == (unsigned char)sought) return bytes + i;
  }
  return NULL;
}

char *strchr(const char *s, int sought) {
  size_t n = strlen(s);
  if ((char)sought == 0) return (char *)s + n;
  for (size_t i = 0; i < n; i++) {
    if (BYTE(s, i) == (unsigned char)sought) return (char *)s + i;
  }
  return NULL;
}

char *strrchr(const char *s, int sought) {
  size_t n = strlen(s);
  if ((char)sought == 0) return (char *)s + n;
  while (n > 0) {
    n--;
    if (BYTE(s, n) == (unsigned char)sought) return (char *)s + n;
  }
  return NULL;
}

/* How many bytes at the start of a string are in a set, or are not. */
size_t __span(const char *s, const char *set, int are_in) {
  size_t n = strlen(s), size = strlen(set);
  for (size_t i = 0; i < n; i++) {
    size_t j = 0;
    while (j < size && BYTE(set, j) != BYTE(s, i)) j++;
    if ((j < size) != are_in) return i;
  }
  return n;
}

size_t strspn(const char *s, const char *set) {
  return __span(s, set, 1);
}

size_t strcspn(const char *s, const char *set) {
  return __span(s, set, 0);
}

char *strpbrk(const char *s, const char *set) {
  size_t i = __span(s, set, 0);
  return BYTE(s, i) == 0 ? NULL : (char *)s + i;
}

char *strstr(const char *s, const char *part) {
  size_t n = strlen(s), size = strlen(part);
  for (size_t i = 0; i <= n; i++) {
    size_t j = 0;
    for (size_t k = i; j < size && k < n && BYTE(s, k) == BYTE(part, j); k++) j++;
    if (j == size) return (char *)s + i;
  }
  return NULL;
}

char *strtok_r(char *s, const char *marks, char **rest) {
  if (s == NULL) s = *rest;
  s += __span(s, marks, 1);
  char *end = s + __span(s, marks, 0);
  *rest = *end == 0 ? end : end + 1;
  if (end == s) return NULL;
  if (*end != 0) *end = 0;
  return s;
}

static char *rest_of_strtok;

char *strtok(char *s, const char *marks) {
  return strtok_r(s, marks, &rest_of_strtok);
}

char *strerror(int number) {
  return __new_string(1);
}

void bzero(void *to, size_t n) {
  memset(to, 0, n);
}

void *mempcpy(void *to, const void *from, size_t n) {
  return (char *)memcpy(to, from, n) + n;
}
