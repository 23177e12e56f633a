// The latest call sites keep the calls of a short recursion apart.
// wins: --domain interval --widening narrow --context 4
// loses: --domain interval --widening narrow
int triangle(int n) {
  return n == 0 ? 0 : n + triangle(n - 1);
}

int main() {
  assert(triangle(3) == 6); // proved
  return 0;
}
