// Run-length coding of a line of any length, into arrays that are just long enough.
int main() {
  int length = rand(1, 200);
  int line[length], values[length], counts[length], runs = 0;
  for (int i = 0; i < length; i++) line[i] = rand(0, 9);
  for (int i = 0; i < length;) {
    int start = i;
    do i++;
    while (i < length && line[i] == line[start]);
    assert(runs < length);
    values[runs] = line[start];
    counts[runs] = i - start;
    runs++;
  }
  for (int k = 0; k < runs; k++) {
    assert(values[k] >= 0 && values[k] <= 9);
    assert(counts[k] >= 1);
  }
  return 0;
}
