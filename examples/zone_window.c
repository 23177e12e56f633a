// The two ends of a window keep their distance.
// wins: --domain zone --widening up-to+narrow
// loses: --domain interval --widening up-to+narrow
int main() {
  int head = 0, tail = 0;
  while (unknown()) {
    if (head - tail < 16) head++;
    if (tail < head && unknown()) tail++;
  }
  assert(tail <= head); // proved
  assert(head - tail <= 16); // proved
  return 0;
}
