// Copies a text and escapes some characters. The output has no room for the final zero.
int main() {
  int length = rand(1, 500), room = 2 * length;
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
