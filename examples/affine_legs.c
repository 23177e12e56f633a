// Three variables in one equation.
// wins: --domain affine --widening narrow
// loses: --domain octagon --widening narrow
int main() {
  int hens = 0, goats = 0, legs = 0;
  while (unknown()) {
    if (unknown()) {
      hens++;
      legs += 2;
    } else {
      goats++;
      legs += 4;
    }
  }
  assert(legs == 2 * hens + 4 * goats); // proved
  return 0;
}
