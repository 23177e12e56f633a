/* What math.h has beside the operations of the semantics. */
double ldexp(double, int), logb(double), trunc(double), copysign(double, double), round(double), rint(double);

#define IS_FINITE(x) ((x) > -__builtin_inf() && (x) < __builtin_inf())

int ilogb(double x) {
  double exponent = logb(x);
  return exponent >= -1074 && exponent <= 1023 ? (int)exponent : exponent > 0 ? __INT_MAX__ : -__INT_MAX__ - 1;
}

int ilogbf(float x) {
  return ilogb(x);
}

double frexp(double x, int *exponent) {
  double below = logb(x);
  if (!(below >= -1074 && below <= 1023)) return *exponent = 0, x;
  int power = (int)below + 1;
  *exponent = power;
  return ldexp(x, -power);
}

float frexpf(float x, int *exponent) {
  return frexp(x, exponent);
}

double modf(double x, double *whole) {
  *whole = trunc(x);
  return x != x ? x : copysign(IS_FINITE(x) ? __builtin_fmod(x, 1) : 0, x);
}

float modff(float x, float *whole) {
  *whole = trunc(x);
  return x != x ? x : copysign(IS_FINITE(x) ? __builtin_fmod(x, 1) : 0, x);
}

/* A result that the type cannot hold is unspecified, and no fault. */
#define WHOLE(type, greatest, x) \
  double whole = x; \
  return whole >= -(greatest + 1.0) && whole < greatest + 1.0 && whole < 0x1p63 ? (type)whole : __roughly(-greatest - 1)

long lround(double x) {
  WHOLE(long, __LONG_MAX__, round(x));
}

long lrint(double x) {
  WHOLE(long, __LONG_MAX__, rint(x));
}

long long llround(double x) {
  WHOLE(long long, __LONG_LONG_MAX__, round(x));
}

long long llrint(double x) {
  WHOLE(long long, __LONG_LONG_MAX__, rint(x));
}

long lroundf(float x) {
  return lround(x);
}

long lrintf(float x) {
  return lrint(x);
}

long long llroundf(float x) {
  return llround(x);
}

long long llrintf(float x) {
  return llrint(x);
}
