// The bound is another variable. The program's own test states it.
// wins: --domain zone --widening up-to
// loses: --domain zone --widening narrow
int main() {
  int size = unknown(), used = 0;
  assume(size >= 100);
  while (unknown()) {
    if (used != size) used++;
  }
  assert(used <= size); // proved
  return 0;
}
