/* stdlib.h and time.h, but for the reading of numbers. malloc, calloc and free are constructors of the semantics. */
typedef int compare_t(const void *, const void *);

/* With a size of 0, C allows null whether or not the old object is freed. glibc frees it. */
void *realloc(void *old, size_t size) {
  if (old != NULL && size == 0 && __usually(1, 0, 1)) {
    free(old);
    return NULL;
  }
  size_t had = old == NULL ? 0 : __extent(old);
  void *fresh = __allocate(size);
  if (fresh == NULL || old == NULL) return fresh;
  if (had < size) memcpy(fresh, old, had);
  else memcpy(fresh, old, size);
  free(old);
  return fresh;
}

/* A string from outside the program, of at least so many bytes. */
void *__new_string(size_t least) {
  return __lent_string(__between(least, __INT_MAX__ - 1) + 1);
}

char *getenv(const char *name) {
  strlen(name);
  return __usually(0, 0, 1) ? __new_string(0) : NULL;
}

/* An insertion sort. It keeps equal members in their order, as glibc does. */
void qsort(void *base, size_t count, size_t size, compare_t *compare) {
  if (count < 2) return;
  /* The members must be there, even if the comparison does not read them. */
  if (size > 0) (void)*(char *)base, (void)((char *)base)[count > NO_LIMIT / size ? NO_LIMIT : count * size - 1];
  void *spare = __scratch(size);
  for (size_t i = 1; i < count; i++) {
    for (size_t j = i; j > 0; j--) {
      char *left = (char *)base + (j - 1) * size, *right = (char *)base + j * size;
      if (compare(left, right) <= 0) break;
      memcpy(spare, left, size);
      memcpy(left, right, size);
      memcpy(right, spare, size);
    }
  }
  free(spare);
}

void *bsearch(const void *key, const void *base, size_t count, size_t size, compare_t *compare) {
  size_t low = 0, high = count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    /* This always holds. It spares a domain without relations from finding that out. */
    __VERIFIER_assume(middle < count);
    char *member = (char *)base + middle * size;
    int order = compare(key, member);
    if (order == 0) return member;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return NULL;
}

typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
typedef struct { long long quot, rem; } lldiv_t;
typedef struct { __INTMAX_TYPE__ quot, rem; } imaxdiv_t;

div_t div(int a, int b) {
  return (div_t){ a / b, a % b };
}

ldiv_t ldiv(long a, long b) {
  return (ldiv_t){ a / b, a % b };
}

lldiv_t lldiv(long long a, long long b) {
  return (lldiv_t){ a / b, a % b };
}

imaxdiv_t imaxdiv(__INTMAX_TYPE__ a, __INTMAX_TYPE__ b) {
  return (imaxdiv_t){ a / b, a % b };
}

long time(long *to) {
  long now = __roughly(0L);
  if (to != NULL) *to = now;
  return now;
}

double difftime(long later, long earlier) {
  return later >= earlier ? (double)((widest_t)later - earlier) : -(double)((widest_t)earlier - later);
}
