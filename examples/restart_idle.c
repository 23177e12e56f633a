// A round that does nothing brings the widened bound back, so no descent gets rid of it.
// wins: --widening narrow+restart
// loses: --widening narrow(8)
int main() {
  int second = 0;
  while (unknown()) {
    if (unknown()) second = second < 59 ? second + 1 : 0;
  }
  assert(second < 60); // proved
  return 0;
}
