// Clears a table from its end. The loop stops one short, so the first member keeps its old value.
int main() {
  int table[50];
  for (int i = 0; i < 50; i++) table[i] = rand(1, 9);
  for (int i = 49; i > 0; i--) table[i] = 0;
  assert(table[rand(1, 49)] == 0);
  assert(table[rand(0, 49)] == 0);
  return 0;
}
