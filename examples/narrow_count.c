// Widening loses the upper bound, and one descending step brings it back.
// wins: --domain interval --widening narrow(1)
// loses: --domain interval --widening standard
int main() {
  int i = 0;
  while (i < 1000) i++;
  assert(i == 1000); // proved
  return 0;
}
