// The counter passes its guard by a stride, at a value that the program never mentions.
// wins: --domain interval*congruence --widening landmarks
// loses: --domain interval*congruence --widening narrow(8)
int main() {
  int offset = 0;
  while (unknown()) {
    if (unknown() && offset < 60) offset += 7;
  }
  assert(offset / 8 < 8); // proved
  return 0;
}
