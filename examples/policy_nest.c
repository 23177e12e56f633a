// The inner loop's bound is a sum of two others, and it is skipped in most rounds.
// wins: --widening policy
// loses: --widening thresholds+narrow
int main() {
  int step = 0, level = -50;
  while (step < 40) {
    step++;
    while (level < 25) level += step;
  }
  assert(level / 5 < 13); // proved
  return 0;
}
