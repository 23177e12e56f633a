// Looks a key up in a rising table of any length.
int search(const int *table, int length, int key) {
  int low = 0, high = length - 1;
  while (low <= high) {
    int middle = low + (high - low) / 2;
    assert(middle < length);
    if (table[middle] == key) return middle;
    if (table[middle] > key) high = middle - 1;
    else low = middle + 1;
  }
  return -1;
}

int main() {
  int length = rand(1, 400);
  int table[length];
  for (int i = 0; i < length; i++) table[i] = 3 * i;
  int found = search(table, length, unknown());
  assert(found >= -1);
  assert(found < length);
  return 0;
}
