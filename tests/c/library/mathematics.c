#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>

int main(void) {
  volatile double two = 2, zero = 0;
  double whole;
  int exponent, sum;
  printf("%.17g %.9g %g %g %g\n", sqrt(two), sqrtf(two), fmod(7.5, two), pow(two, 10), ldexp(3, -1));
  printf("%g %g %g %g %ld %ld\n", floor(-2.5), round(-2.5), rint(2.5), copysign(3, -zero), lround(2.5), lrint(3.5));
  printf("%.6f %.6f %.6f %.6f\n", sin(M_PI / 6), atan2(1, -1), exp(1), log10(two));
  double fraction = frexp(48, &exponent), rest = modf(-3.25, &whole);
  printf("%g %d %g %g %d\n", fraction, exponent, rest, whole, ilogb(DBL_MIN));
  printf("%d %d %d %d %d\n", isnan(zero / zero), isinf(-two / zero), isfinite(two), isnormal(DBL_MIN / two), !!signbit(-zero));
  printf("%d %d %d %d\n", fpclassify(zero) == FP_ZERO, fpclassify(FLT_MIN / 2) == FP_SUBNORMAL, isless(NAN, two), HUGE_VAL > DBL_MAX);
  unsigned bits = 0x00F0A000u * (unsigned)two;
  printf("%d %d %d %d %d\n", __builtin_popcount(bits), __builtin_clz(bits), __builtin_ctzll(bits), __builtin_ffs(bits), __builtin_parity(bits));
  printf("%x %x %llx\n", __builtin_bswap16(0x1234), __builtin_bswap32(bits), (unsigned long long)__builtin_bswap64(bits));
  int overflows = __builtin_add_overflow(INT_MAX, (int)two, &sum);
  printf("%d %d %ld\n", overflows, sum, __builtin_expect(bits > 0, 1));
  return 0;
}
