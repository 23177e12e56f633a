// The first round sets the variable. Merged with the others, it seems unset.
// wins: --domain interval --widening unroll(1)+narrow
// loses: --domain interval --widening narrow
int main() {
  int last;
  for (int i = 0; i < 10; i++) last = 2 * i;
  assert(last >= 0); // proved
  return 0;
}
