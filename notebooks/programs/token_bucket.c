// A rate limiter: each tick adds a token, and each packet that is sent spends one.
#define BURST 20

int main() {
  int tokens = BURST, ticks = 0, sent = 0;
  while (ticks < 100000 && unknown()) {
    if (unknown()) {
      ticks++;
      if (tokens < BURST) tokens++;
    } else if (tokens > 0) {
      tokens--;
      sent++;
    }
  }
  assert(tokens >= 0 && tokens <= BURST);
  assert(sent <= ticks + BURST);
  return 0;
}
