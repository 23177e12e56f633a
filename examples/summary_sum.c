// A relational summary of a recursive function holds for every call.
// wins: --domain polyhedra --widening narrow
// loses: --domain interval --widening narrow
int add(int a, int b) {
  if (b == 0) return a;
  return add(a, b - 1) + 1;
}

int main() {
  int a = unknown(), b = unknown();
  assume(b >= 0);
  assert(add(a, b) == a + b); // proved
  return 0;
}
