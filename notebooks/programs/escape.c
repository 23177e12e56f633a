// Copies a text and escapes some characters. The output has room for twice the input, and a final zero.
#define LONGEST 500

int main() {
  char text[LONGEST], escaped[2 * LONGEST + 1];
  for (int i = 0; i < LONGEST; i++) text[i] = rand(1, 127);
  int length = rand(0, LONGEST), out = 0;
  for (int in = 0; in < length; in++) {
    if (text[in] == '"' || text[in] == '\\') escaped[out++] = '\\';
    escaped[out++] = text[in];
  }
  escaped[out] = 0;
  assert(out >= length);
  assert(out <= 2 * length);
  return 0;
}
