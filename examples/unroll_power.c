// Ten doublings: no linear invariant holds, but the loop is short.
// wins: --domain interval --widening unroll(10)
// loses: --domain polyhedra --widening narrow
int main() {
  int power = 1;
  for (int i = 0; i < 10; i++) power *= 2;
  assert(power == 1024); // proved
  return 0;
}
