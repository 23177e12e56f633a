// Counts the grey levels of an image in 16 bins, and finds the fullest.
int main() {
  unsigned char image[1024];
  int bins[16];
  for (int i = 0; i < 1024; i++) image[i] = rand(0, 255);
  for (int b = 0; b < 16; b++) bins[b] = 0;
  for (int i = 0; i < 1024; i++) bins[image[i] / 16]++;
  int fullest = 0;
  for (int b = 1; b < 16; b++) {
    if (bins[b] > bins[fullest]) fullest = b;
  }
  assert(fullest < 16);
  assert(bins[fullest] >= 0);
  return 0;
}
