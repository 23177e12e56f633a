// The bookkeeping of a queue in a ring of 16 slots.
#define SLOTS 16

int head, tail, used;

void put(void) {
  if (used == SLOTS) return;
  assert(head >= 0 && head < SLOTS);
  head = head + 1 == SLOTS ? 0 : head + 1;
  used++;
}

void take(void) {
  if (used == 0) return;
  assert(tail >= 0 && tail < SLOTS);
  tail = tail + 1 == SLOTS ? 0 : tail + 1;
  used--;
}

int main() {
  while (unknown()) {
    if (unknown()) put();
    else take();
    assert(used >= 0 && used <= SLOTS);
  }
  return 0;
}
