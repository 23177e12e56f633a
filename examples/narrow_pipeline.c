// A bound moves one stage down the pipeline at each descending step.
// wins: --domain interval --widening delay(3)+narrow(4)
// loses: --domain interval --widening delay(3)+narrow(1)
int main() {
  int i = 0, first = 0, second = 0, third = 0;
  while (i < 100) {
    third = second;
    second = first;
    first = i;
    i++;
  }
  assert(third < 100); // proved
  return 0;
}
