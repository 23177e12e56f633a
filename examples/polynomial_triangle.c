// The sum of the first n numbers is no linear function of n.
// wins: --domain polynomial --widening standard
// loses: --domain polyhedra --widening narrow
int main() {
  int n = 0, sum = 0;
  while (unknown()) {
    n++;
    sum += n;
  }
  assert(2 * sum == n * (n + 1)); // proved
  return 0;
}
