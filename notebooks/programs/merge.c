// Merges two rising runs.
int main() {
  int a[100], b[100], merged[200];
  for (int n = 0; n < 100; n++) a[n] = 5 * n + rand(0, 4), b[n] = 5 * n + rand(0, 4);
  int left = rand(0, 100), right = rand(0, 100);
  int i = 0, j = 0, k = 0;
  while (i < left && j < right) {
    assert(k < left + right);
    if (a[i] <= b[j]) merged[k++] = a[i++];
    else merged[k++] = b[j++];
  }
  while (i < left) merged[k++] = a[i++];
  while (j < right) merged[k++] = b[j++];
  assert(k == left + right);
  return 0;
}
