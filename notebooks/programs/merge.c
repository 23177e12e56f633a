// The indices of the merge of two sorted runs.
int main() {
  int left = rand(0, 100), right = rand(0, 100);
  int i = 0, j = 0, k = 0;
  while (i < left && j < right) {
    assert(k < left + right);
    if (unknown()) i++;
    else j++;
    k++;
  }
  for (; i < left; i++) k++;
  for (; j < right; j++) k++;
  assert(k == left + right);
  return 0;
}
