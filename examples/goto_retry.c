// A loop made of a goto and a switch.
int main() {
  int attempts = 0;
retry:
  attempts++;
  switch (rand(0, 2)) {
    case 0:
      if (attempts < 5) goto retry;
      break;
    default:
      break;
  }
  assert(attempts >= 1 && attempts <= 5); // proved
  return 0;
}
