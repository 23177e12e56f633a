// The indices of a binary search. The comparison with the key may go either way.
int search(int length) {
  int low = 0, high = length - 1;
  while (low <= high) {
    int middle = low + (high - low) / 2;
    assert(middle >= 0);
    assert(middle < length);
    int order = rand(-1, 1);
    if (order == 0) return middle;
    if (order < 0) high = middle - 1;
    else low = middle + 1;
  }
  return -1;
}

int main() {
  int length = rand(0, 4096);
  int found = search(length);
  assert(found < length);
  return 0;
}
