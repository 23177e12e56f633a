// Lays out words in lines of 72 columns, with 60 lines to a page.
int main() {
  int column = 0, line = 1, first = unknown();
  for (int words = 0; words < 5000; words++) {
    int length = rand(1, 30);
    if (words == 0) first = length;
    if (column + length > 72) {
      column = 0;
      line = line == 60 ? 1 : line + 1;
    }
    column += length;
  }
  assert(column <= 72);
  assert(line <= 60);
  assert(first >= 1);
  return 0;
}
