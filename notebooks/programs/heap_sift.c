// Sifts the root of a binary heap down to its place.
int main() {
  int heap[1000], size = rand(1, 1000), node = 0;
  for (int i = 0; i < 1000; i++) heap[i] = rand(0, 99);
  int moved = heap[0];
  while (2 * node + 1 < size) {
    int child = 2 * node + 1;
    if (child + 1 < size && heap[child + 1] > heap[child]) child++;
    assert(child > node);
    assert(child < size);
    if (heap[child] <= moved) break;
    heap[node] = heap[child];
    node = child;
  }
  heap[node] = moved;
  assert(heap[0] <= 99);
  return 0;
}
