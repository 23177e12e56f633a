// A stack of digits in a structure, with a snapshot of it.
struct stack { int top; int items[100]; };

void push(struct stack *s, int value) {
  if (s->top < 100) s->items[s->top++] = value;
}

int pop(struct stack *s) {
  return s->top > 0 ? s->items[--s->top] : 0;
}

int main() {
  struct stack s = { 0 };
  int copy[100];
  while (unknown()) {
    if (unknown()) push(&s, rand(0, 9));
    else assert(pop(&s) <= 9);
  }
  assert(s.top >= 0 && s.top <= 100);
  for (int i = 0; i < s.top; i++) copy[i] = s.items[i];
  for (int i = 0; i < s.top; i++) assert(copy[i] == s.items[i]);
  return 0;
}
