// What leaves one account reaches the other: a sum, which a zone cannot state.
// wins: --domain octagon --widening narrow
// loses: --domain zone --widening narrow
int main() {
  int here = 100, there = 0;
  while (here > 0 && unknown()) {
    here--;
    there++;
  }
  assert(here + there == 100); // proved
  return 0;
}
