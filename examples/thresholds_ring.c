// A test by `!=` gives narrowing no bound to return to. The literal is one.
// wins: --domain interval --widening thresholds
// loses: --domain interval --widening narrow
int main() {
  int slot = 0;
  while (unknown()) {
    if (slot != 59) slot++;
    else slot = 0;
  }
  assert(slot < 60); // proved
  return 0;
}
