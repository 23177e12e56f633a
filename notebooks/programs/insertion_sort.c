// Sorts the first part of an array of marks.
int main() {
  int marks[256], length = rand(1, 256), i;
  for (i = 0; i < 256; i++) marks[i] = rand(0, 20);
  for (i = 1; i < length; i++) {
    int mark = marks[i], j = i;
    for (; j > 0 && marks[j - 1] > mark; j--) marks[j] = marks[j - 1];
    assert(j < length);
    marks[j] = mark;
  }
  assert(i == length);
  assert(marks[length - 1] <= 20);
  return 0;
}
