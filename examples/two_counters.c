// Two counters that move together, to compare the shapes of invariants.
// wins: --domain polyhedra --widening narrow
// loses: --domain octagon --widening narrow
int main() {
  int x = 0, y = 0;
  while (x < 12) {
    x++;
    y += rand(0, 2);
  }
  assert(y <= 24); // proved
  return 0;
}
