// No linear summary fits a factorial, but a table of its small arguments does.
// wins: --domain interval --widening narrow --cases 8
// loses: --domain polyhedra --widening narrow
int factorial(int n) {
  return n <= 1 ? 1 : n * factorial(n - 1);
}

int main() {
  int f = factorial(rand(3, 6));
  assert(f >= 6 && f <= 720); // proved
  return 0;
}
