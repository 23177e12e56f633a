// Retries a request, and waits twice as long each time, up to a cap.
#define ATTEMPTS 8
#define LONGEST 30000

int main() {
  int wait = 100, waited = 0, attempt = 0;
  while (attempt != ATTEMPTS && unknown()) {
    waited += wait;
    wait = 2 * wait > LONGEST ? LONGEST : 2 * wait;
    attempt++;
  }
  assert(wait <= LONGEST);
  assert(attempt <= ATTEMPTS);
  assert(waited <= ATTEMPTS * LONGEST);
  return 0;
}
