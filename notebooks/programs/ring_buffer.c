// A queue of bytes in a ring of 100 slots.
#define SLOTS 100

int slots[SLOTS], head, tail, used;

void put(int byte) {
  if (used == SLOTS) return;
  slots[head] = byte;
  head = head + 1 == SLOTS ? 0 : head + 1;
  used++;
}

int take(void) {
  if (used == 0) return -1;
  int byte = slots[tail];
  tail = tail + 1 == SLOTS ? 0 : tail + 1;
  used--;
  return byte;
}

int main() {
  while (unknown()) {
    if (unknown()) put(rand(0, 255));
    else assert(take() <= 255);
    assert(used >= 0 && used <= SLOTS);
  }
  return 0;
}
