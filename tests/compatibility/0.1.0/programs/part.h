int part(int n) { return 9 / n; }
