// Plain iteration finds the least fixpoint, if there is time. Widening jumps past it.
// wins: --domain interval --widening none
// loses: --domain interval --widening narrow
int main() {
  int x = 0;
  while (unknown()) {
    if (unknown()) x = (x + 100) / 2;
  }
  assert(x < 100); // proved
  return 0;
}
