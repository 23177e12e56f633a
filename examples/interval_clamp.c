// Bounds are all that a clamp needs.
// wins: --domain interval --widening narrow
// loses: --domain sign --widening narrow
int main() {
  int level = unknown();
  if (level < 10) level = 10;
  if (level > 90) level = 90;
  assert(level >= 10 && level <= 90); // proved
  assert(level != 50); // can fail
  return 0;
}
