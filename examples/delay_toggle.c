// The value settles after one round. Widening at once gives up too early.
// wins: --domain interval --widening delay(2)
// loses: --domain interval --widening narrow
int main() {
  int side = 0;
  while (unknown()) side = 1 - side;
  assert(side <= 1); // proved
  return 0;
}
