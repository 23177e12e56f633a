// The indices of an insertion sort.
int main() {
  int length = rand(1, 256);
  int i;
  for (i = 1; i < length; i++) {
    int j = i;
    while (j > 0 && unknown()) {
      assert(j - 1 >= 0);
      assert(j < length);
      j--;
    }
    assert(j <= 255);
  }
  assert(i == length);
  return 0;
}
