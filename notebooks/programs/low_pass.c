// Smooths a sensor's readings with a filter in fixed point, and drives an output of 8 bits.
int main() {
  int level = 0;
  while (unknown()) {
    int reading = rand(0, 1023);
    if (unknown()) level = (3 * level + reading) / 4;
    int duty = level / 4;
    assert(duty >= 0);
    assert(duty <= 255);
  }
  return 0;
}
