// Swapping the bytes of a word twice gives it back.
// wins: --domain bit-equalities
// loses: --domain bits*polyhedra
unsigned swap(unsigned word) { return (word & 0xff) << 8 | word >> 8; }
int main() {
  unsigned word = rand(0, 65535);
  assert(swap(swap(word)) == word); // proved
  return 0;
}
