#include <alloca.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct pair { int key; const char *name; };

static int by_key(const void *a, const void *b) {
  return ((const struct pair *)a)->key - ((const struct pair *)b)->key;
}

int main(void) {
  struct pair pairs[] = { { 3, "c" }, { 1, "a" }, { 3, "d" }, { 2, "b" } }, sought = { 2 };
  qsort(pairs, 4, sizeof *pairs, by_key);
  for (int i = 0; i < 4; i++) printf("%s", pairs[i].name);
  struct pair *found = bsearch(&sought, pairs, 4, sizeof *pairs, by_key);
  printf(" %s %zu\n", found ? found->name : "none", offsetof(struct pair, key));
  int *numbers = calloc(3, sizeof *numbers), *scratch = alloca(2 * sizeof(int));
  if (numbers == NULL) return 1;
  numbers[1] = 5;
  int *more = realloc(numbers, 6 * sizeof *more);
  if (more == NULL) return 1;
  memcpy(scratch, more, 2 * sizeof(int));
  printf("%d %d %d\n", scratch[0], scratch[1], more[2]);
  free(more);
  free(NULL);
  void *(*allocate)(size_t) = malloc;
  free(allocate(1));
  div_t parts = div(-7, 2);
  printf("%d %d %ld %ld\n", parts.quot, parts.rem, ldiv(9, 4).rem, labs(-3));
  return 0;
}
