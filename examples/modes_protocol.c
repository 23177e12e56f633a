// What the counter holds depends on the state of a protocol.
// wins: --domain modes(interval) --widening thresholds+narrow
// loses: --domain polyhedra --widening thresholds+narrow
int main() {
  int state = 0, tries = 0;
  while (unknown()) {
    if (state == 0) { state = 1; tries = 5; }
    else if (state == 1 && tries > 1) tries--;
    else if (state == 1) { state = 2; tries = 0; }
    else if (state == 2) { state = 3; tries = 9; }
    else { state = 0; tries = 0; }
  }
  assert(state != 2 || tries == 0); // proved
  return 0;
}
