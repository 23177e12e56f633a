// Copies a text and escapes some characters. The output has no room for the final zero.
int is_special(char c) {
  return c == '"' || c == '\\';
}

int main() {
  int length = rand(1, 500), room = 2 * length, out = 0;
  char text[length], escaped[room];
  for (int in = 0; in < length; in++) text[in] = rand(1, 127);
  for (int in = 0; in < length; in++) {
    if (is_special(text[in])) escaped[out++] = '\\';
    escaped[out++] = text[in];
  }
  assert(out >= length);
  assert(out < room);
  escaped[out] = 0;
  return 0;
}
