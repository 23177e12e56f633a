// At most three packets are sent in each tick. Each path of the loop only adds constants.
// wins: --domain polyhedra --widening accelerate
// loses: --domain polyhedra --widening narrow
int main() {
  int ticks = 0, sent = 0, burst = 0;
  while (unknown()) {
    if (unknown()) { ticks++; burst = 0; }
    else if (burst < 3) { sent++; burst++; }
  }
  assert(sent <= 3 * ticks + 3); // proved
  return 0;
}
