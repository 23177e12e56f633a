// An offset that moves by multiples of four stays aligned.
// wins: --domain congruence --widening narrow
// loses: --domain polyhedra --widening narrow
int main() {
  int offset = 0;
  while (unknown()) {
    if (unknown()) offset += 8;
    else offset -= 4;
  }
  assert(offset % 4 == 0); // proved
  assert(offset % 8 == 0); // can fail
  return 0;
}
