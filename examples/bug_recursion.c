// Only a recursive call reaches the failure.
int halve(int n) {
  assert(n != 3); // can fail
  return n <= 1 ? 0 : 1 + halve(n / 2);
}

int main() {
  halve(rand(10, 20));
  return 0;
}
