// Copies a text and escapes some characters. The output has room for twice the input, and a final zero.
int main() {
  int length = rand(0, 500), room = 2 * length + 1;
  int out = 0;
  for (int in = 0; in < length; in++) {
    int character = rand(1, 127);
    if (character == '"' || character == '\\') {
      assert(out < room);
      out++;
    }
    assert(out < room);
    out++;
  }
  assert(out < room);
  assert(out >= length);
  return 0;
}
