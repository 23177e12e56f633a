// The second round still changes the shape of the polyhedron, and the standard widening does not wait for it.
// wins: --domain polyhedra --widening bhrz
// loses: --domain polyhedra --widening narrow
int main() {
  int follower = 1, leader = 1;
  while (unknown()) {
    if (follower < leader) { follower++; leader++; }
    else if (unknown()) leader++;
  }
  assert(follower <= leader); // proved
  return 0;
}
