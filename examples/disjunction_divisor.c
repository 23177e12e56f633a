// A value that is far from zero on either side. No convex set leaves the gap.
// wins: --domain disjunction(interval) --widening narrow
// loses: --domain polyhedra --widening narrow
int main() {
  int step = unknown() ? rand(-9, -3) : rand(3, 9);
  assert(step != 0); // proved
  return 0;
}
