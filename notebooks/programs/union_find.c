// Disjoint sets. Each parent must be an index, since it is used as one.
#define SIZE 300
int parent[SIZE];

int find(int x) {
  while (parent[x] != x) x = parent[x];
  return x;
}

int main() {
  for (int i = 0; i < SIZE; i++) parent[i] = i;
  while (unknown()) {
    int a = find(rand(0, SIZE - 1)), b = find(rand(0, SIZE - 1));
    parent[a] = b;
  }
  int root = find(0);
  assert(root >= 0);
  assert(root < SIZE);
  return 0;
}
