// A table of 200 squares: its loop has a known count, and the search after it has none.
// wins: --domain interval --widening follow
// loses: --domain polyhedra --widening unroll(10)+narrow
int main() {
  int squares[200];
  for (int i = 0; i < 200; i++) squares[i] = i * i;
  int k = 0;
  while (k < 199 && unknown()) k++;
  assert(squares[120] == 14400); // proved
  return 0;
}
