// The indices of sifting down in a binary heap.
int main() {
  int size = rand(1, 1000), node = 0;
  while (2 * node + 1 < size) {
    int child = 2 * node + 1;
    if (child + 1 < size && unknown()) child++;
    assert(child > node);
    assert(child < size);
    if (unknown()) break;
    node = child;
  }
  assert(node <= 999);
  return 0;
}
