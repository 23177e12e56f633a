#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

static int say(const char *format, ...) {
  va_list list;
  va_start(list, format);
  int count = vprintf(format, list);
  va_end(list);
  return count;
}

static void store(char *to, size_t room, const char *format, ...) {
  va_list list;
  va_start(list, format);
  vsnprintf(to, room, format, list);
  va_end(list);
}

int main(void) {
  int i = -42, width = 7, places = 2, count;
  char name[] = "marrow", buffer[32];
  const char *format = i < 0 ? "%s and %d\n" : "never %s %d\n", *text = "100%% é\n";
  FILE *out = stdout;
  printf("%d|%5u|%-5x|%#o|%c|%hhd|%hu|%lld|%zu|%%\n", i, 7u, 255, 8, 'x', 300, i, -1LL << 40, sizeof name);
  printf("%f|%.2e|%g|%10.3f|%a|%G\n", 1.5f, 12345.678, 0.0001, -2.0 / 3, 1.0, 1e-10);
  printf("%*d|%-*d|%0*d|%.*f|%*d|\n", width, i, width, i, width, i, places, 3.14159, -width, 1);
  printf("%s|%8s|%-8s|%.3s|%*.*s|%5s|%s\n", name, name, name, name, width, places, name, "ab", i < 0 ? "yes" : "no");
  printf("%" PRId64 " %" PRIu8 " %" PRIxPTR " %p\n", INT64_MIN, (uint8_t)200, (uintptr_t)255, NULL);
  int printed = printf("abc%n%d\n", &count, 1234);
  printf("%d %d\n", printed, count);
  printf(format, name, 3);
  printf(text);
  printf("%d\n", say("%5.1f|%-4d|%03x|%lu|%c|%-7s|%.*s|%hhu\n", 2.25, i, 10, 99UL, 'q', name, 3, name, 511));
  printf("%d %s\n", sprintf(buffer, "%s=%+d (%.1f)%c", "n", 5, 0.25, '!'), "stored");
  puts(buffer);
  count = snprintf(buffer, 6, "%s-%d", name, 12345);
  printf("%d %s %d\n", count, buffer, snprintf(NULL, 0, "%d", i));
  store(buffer, 8, "%d:%s", 123, name);
  fputs(buffer, out);
  fputc('\n', out);
  fprintf(stderr, "not shown %d\n", 1);
  fprintf(out, "%s %d\n", name, 2);
  fwrite(name, 2, 2, stdout);
  putc(0xC3, stdout), putchar(0xA9);
  count = putchar('\n');
  fflush(stdout);
  printf("%d\n", count);
  return 0;
}
