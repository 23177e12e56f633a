// Two tests of one flag. Joining after the first forgets how they are related.
// wins: --domain interval --widening partition(2)
// loses: --domain interval --widening narrow
int main() {
  int wanted = rand(0, 1), held = 0;
  if (wanted) held++;
  if (wanted) held--;
  assert(held == 0); // proved
  return 0;
}
