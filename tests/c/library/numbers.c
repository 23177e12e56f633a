#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
  const char *integers[] = { "  -12x", "0x1F", "077", "0x", "+", "99999999999999999999", "-9223372036854775808", "zz" };
  const char *reals[] = { "1.5e2x", " -.25", "1e", "0x1.8p1", "inf", "nan(1)!", ".", "0.1", "-0" };
  char *rest, word[8], letters[8], c;
  for (int i = 0; i < 8; i++) {
    errno = 0;
    long long value = strtoll(integers[i], &rest, i == 7 ? 36 : 0);
    int is_outside = errno == ERANGE;
    printf("%lld [%s] %d %llu\n", value, rest, is_outside, strtoull(integers[i], NULL, 10));
  }
  for (int i = 0; i < 9; i++) {
    double value = strtod(reals[i], &rest);
    printf("%.17g [%s]\n", value, rest);
  }
  printf("%d %ld %g\n", atoi(" 42abc"), atol("-7"), atof("2.5"));
  int a = 1, b = 2, n = 0;
  unsigned short h = 0;
  double d = 0;
  float f = 0;
  int count = sscanf(" 12, 0x1f word 2.5 -1e3", "%d ,%i %7s%lf %f%n", &a, &b, word, &d, &f, &n);
  printf("%d %d %d %s %g %g %d\n", count, a, b, word, d, f, n);
  count = sscanf("abc-12345%z", "%[a-c]%c%*2d%hu%% %d", letters, &c, &h, &a);
  printf("%d %s %c %u %d\n", count, letters, c, h, a);
  count = sscanf("  ", "%d", &a);
  printf("%d", count);
  count = sscanf("x]y", "%[^]]]%d", letters, &a);
  printf(" %d %s\n", count, letters);
  count = scanf("%d", &a);
  printf("%d %d %d", count, a, getchar());
  printf(" %d\n", fgets(word, sizeof word, stdin) == NULL);
  return 0;
}
