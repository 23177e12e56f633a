// The bounds say 30 to 36 and the stride says a multiple of 7. Only together do they say 35.
// wins: --domain interval*congruence --widening narrow
// loses: --domain interval --widening narrow
int main() {
  int day = 0;
  while (day < 30) day += 7;
  assert(day == 35); // proved
  return 0;
}
