#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIGN(order) (((order) > 0) - ((order) < 0))

int main(void) {
  char a[32], b[8] = "zzzzzzz", line[] = ",one, two,,three";
  strcpy(a, "hello");
  strcat(a, ", ");
  strncat(a, "world!!", 6);
  printf("%s %zu %zu\n", a, strlen(a), strnlen(a, 4));
  strncpy(b, "ab", 5);
  printf("%s %d %c\n", b, b[4], b[5]);
  int orders[] = { strcmp(a, "hello"), strcmp("abc", b), strncmp(a, "help", 3), strcmp(b, "ab"), memcmp(a, "hf", 2),
    strcasecmp(b, "AB"), strcmp(b, "\xFF") };
  for (int i = 0; i < 7; i++) printf("%d ", SIGN(orders[i]));
  printf("\n%s|%s|%s|%s\n", strchr(a, 'o'), strrchr(a, 'o'), strstr(a, "lo,"), strpbrk(a, "w,"));
  printf("%d %d %d %td\n", !strchr(a, 'z'), !strstr(a, "!!"), strstr(a, "") == a, strchr(a, 0) - a);
  printf("%zu %zu %td\n", strspn(a, "leh"), strcspn(a, " "), (char *)memchr(a, 'w', 13) - a);
  memmove(a + 1, a, 5);
  memset(a, '*', 1);
  puts(a);
  for (char *word = strtok(line, ", "); word != NULL; word = strtok(NULL, ", ")) printf("[%s]", word);
  char *copy = strdup(a), *part = strndup(a, 3);
  if (copy == NULL || part == NULL) return 1;
  for (char *c = copy; *c != 0; c++) *c = isalpha((unsigned char)*c) ? toupper((unsigned char)*c) : tolower('_');
  printf("\n%s %s\n", copy, part);
  free(copy);
  free(part);
  return 0;
}
