// A mode is one of a few codes, and none of those in between.
// wins: --domain set --widening narrow
// loses: --domain interval --widening narrow
int main() {
  int code = 200;
  while (unknown()) {
    if (code == 200) code = 301;
    else if (code == 301) code = 404;
    else code = 200;
  }
  assert(code != 302); // proved
  return 0;
}
