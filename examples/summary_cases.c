// The summary has two cases, one for each sign.
// wins: --domain disjunction(polyhedra) --widening narrow
// loses: --domain polyhedra --widening narrow
int distance(int x) {
  if (x == 0) return 0;
  return 1 + distance(x > 0 ? x - 1 : x + 1);
}

int main() {
  int x = unknown();
  int d = distance(x);
  assert(d == x || d == -x); // proved
  return 0;
}
