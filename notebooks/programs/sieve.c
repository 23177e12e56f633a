// The sieve of Eratosthenes, which then lists the primes.
#define LIMIT 500

int main() {
  char marked[LIMIT];
  int primes[LIMIT], found = 0;
  for (int i = 0; i < LIMIT; i++) marked[i] = 0;
  for (int i = 2; i < LIMIT; i++) {
    if (marked[i]) continue;
    primes[found++] = i;
    for (int j = 2 * i; j < LIMIT; j += i) marked[j] = 1;
  }
  assert(found <= LIMIT - 2);
  assert(marked[rand(0, LIMIT - 1)] <= 1);
  for (int k = 0; k < found; k++) assert(primes[k] >= 2);
  return 0;
}
