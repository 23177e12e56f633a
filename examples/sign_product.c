// A product of positive numbers is positive, whatever their size.
// wins: --domain sign --widening narrow
// loses: --domain constant --widening narrow
int main() {
  int product = 1;
  while (unknown()) {
    int factor = unknown();
    if (factor > 0) product = product * factor;
  }
  assert(product > 0); // proved
  return 0;
}
