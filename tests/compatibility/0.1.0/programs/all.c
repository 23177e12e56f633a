#include "part.h"
int main() {
  int n = rand(0, 9), i = 0, j = 0;
  while (i < n) { i++; j += 2; }
  assert(j == 2 * i);
  assert(n != 7);
  return part(n);
}
