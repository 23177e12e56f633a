// Each character becomes one, two or three: an inequality with a slope.
// wins: --domain polyhedra --widening narrow
// loses: --domain octagon*affine --widening narrow
int main() {
  int length = unknown();
  assume(length >= 0);
  int read = 0, written = 0;
  while (read < length) {
    read++;
    written += rand(1, 3);
  }
  assert(written <= 3 * length); // proved
  assert(written <= 2 * length); // can fail
  return 0;
}
