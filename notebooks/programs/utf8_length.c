// Counts the characters of a UTF-8 text by their first bytes.
int main() {
  int bytes = rand(1, 2000), at = 0, characters = 0;
  unsigned char text[bytes];
  for (int i = 0; i < bytes; i++) text[i] = rand(0, 255);
  while (at < bytes) {
    int first = text[at];
    int width = first < 0x80 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    if (at + width > bytes) return 1;
    at += width;
    characters++;
  }
  assert(at == bytes);
  assert(characters <= bytes);
  assert(bytes <= 4 * characters);
  return 0;
}
