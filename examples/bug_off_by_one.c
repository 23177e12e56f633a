// The loop runs once too often. `--witness` prints inputs that show it.
int main() {
  int size = unknown();
  assume(size > 0);
  for (int i = 0; i <= size; i++) {
    assert(i >= 0); // proved
    assert(i < size); // can fail
  }
  return 0;
}
