// A value that a loop rewrites but never changes. Signs cannot hold it.
// wins: --domain constant --widening narrow
// loses: --domain sign --widening narrow
int main() {
  int mode = 7;
  while (unknown()) {
    if (mode != 7) mode = 0;
    mode = 14 - mode;
  }
  assert(mode == 7); // proved
  return 0;
}
