/* gcc's functions on bits. They have no loop, so that an analysis is exact on a constant. */
#define LONG_BITS (8 * __SIZEOF_LONG__)

/* Adds neighbouring fields of 1, 2 and 4 bits, and then the bytes. The count is known to be at most `most`. */
int __ones(widest_t x, unsigned most) {
  x = (x & 0x5555555555555555) + (x >> 1 & 0x5555555555555555);
  x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
  x = (x & 0x0F0F0F0F0F0F0F0F) + (x >> 4 & 0x0F0F0F0F0F0F0F0F);
  unsigned count = x % 255;
  return MIN(count, most);
}

int __leading_zeros(widest_t x, unsigned bits) {
  __require(x != 0, "a value other than 0");
  x |= x >> 1, x |= x >> 2, x |= x >> 4, x |= x >> 8, x |= x >> 16, x |= x >> 32;
  return __ones(~x & -1ULL >> (64 - bits), bits - 1);
}

int __trailing_zeros(widest_t x, unsigned bits) {
  __require(x != 0, "a value other than 0");
  return __ones(~x & (x - 1), bits - 1);
}

int __first_one(widest_t x, unsigned bits) {
  return x == 0 ? 0 : __ones(x ^ (x - 1), bits);
}

int __builtin_popcount(unsigned x) { return __ones(x, 32); }
int __builtin_popcountl(unsigned long x) { return __ones(x, LONG_BITS); }
int __builtin_popcountll(widest_t x) { return __ones(x, 64); }

int __builtin_parity(unsigned x) { return __ones(x, 32) & 1; }
int __builtin_parityl(unsigned long x) { return __ones(x, 64) & 1; }
int __builtin_parityll(widest_t x) { return __ones(x, 64) & 1; }

int __builtin_clz(unsigned x) { return __leading_zeros(x, 32); }
int __builtin_clzl(unsigned long x) { return __leading_zeros(x, LONG_BITS); }
int __builtin_clzll(widest_t x) { return __leading_zeros(x, 64); }

int __builtin_ctz(unsigned x) { return __trailing_zeros(x, 32); }
int __builtin_ctzl(unsigned long x) { return __trailing_zeros(x, LONG_BITS); }
int __builtin_ctzll(widest_t x) { return __trailing_zeros(x, 64); }

int ffs(int x) { return __first_one(x, 32); }
int ffsl(long x) { return __first_one(x, LONG_BITS); }
int ffsll(long long x) { return __first_one(x, 64); }

unsigned short __builtin_bswap16(unsigned short x) {
  return (x & 0xFFu) << 8 | x >> 8;
}

unsigned __builtin_bswap32(unsigned x) {
  return x << 24 | (x & 0xFF00) << 8 | (x >> 8 & 0xFF00) | x >> 24;
}

__UINTMAX_TYPE__ __builtin_bswap64(__UINTMAX_TYPE__ x) {
  return (__UINTMAX_TYPE__)__builtin_bswap32(x) << 32 | __builtin_bswap32(x >> 32);
}
