// Bits are set and cleared in any order, but one of them never is.
// wins: --domain bits --widening narrow
// loses: --domain interval*congruence --widening narrow
int main() {
  unsigned rights = 0;
  while (unknown()) {
    if (unknown()) rights |= 0x11;
    if (unknown()) rights |= 0x40;
    if (unknown()) rights &= ~0x01u;
  }
  assert((rights & 0x20) == 0); // proved
  return 0;
}
