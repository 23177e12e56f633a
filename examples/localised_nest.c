// The inner loop does not change the outer counter, so it should not widen it.
// wins: --domain interval --widening localised+narrow
// loses: --domain interval --widening plain+narrow
int main() {
  int row = 0;
  while (row < 20) {
    int column = 0;
    while (column < 5) column++;
    row++;
  }
  assert(row == 20); // proved
  return 0;
}
