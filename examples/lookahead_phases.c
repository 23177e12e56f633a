// A loop that climbs and then falls. Each phase must settle before the next is seen.
// wins: --domain polyhedra --widening lookahead+narrow
// loses: --domain polyhedra --widening narrow
int main() {
  int time = 0, height = 0;
  while (height >= 0) {
    if (time < 20) height++;
    else height--;
    time++;
  }
  assert(time <= 41); // proved
  return 0;
}
