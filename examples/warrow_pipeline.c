// Warrowing descends for as long as that helps, with no count to choose.
// wins: --domain interval --widening warrow
// loses: --domain interval --widening narrow(2)
int main() {
  int sample = 0, filtered = 0, scaled = 0, shown = 0;
  while (sample < 50) {
    shown = scaled;
    scaled = 2 * filtered;
    filtered = sample;
    sample++;
  }
  assert(shown < 100); // proved
  return 0;
}
