// Unsigned arithmetic wraps.
int main() {
  unsigned char count = 250;
  count += rand(0, 10);
  assert(count <= 255); // proved
  assert(count >= 250); // can fail
  return 0;
}
