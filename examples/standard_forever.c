// A counter with no bound: only a widening stops.
// wins: --domain interval --widening standard
// loses: --domain interval --widening none
int main() {
  int ticks = 0;
  while (unknown()) ticks++;
  assert(ticks >= 0); // proved
  return 0;
}
