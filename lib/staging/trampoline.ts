/** A computation that yields each of its calls to a trampoline, in place of making it. */
export type Stepwise = Generator<Stepwise, unknown, unknown>;

/** Runs a computation with its stack on the heap. */
export function trampoline(first: Stepwise): unknown {
  const stack = [first];
  let value: unknown;
  while (stack.length > 0) {
    const step = stack[stack.length - 1].next(value);
    value = step.done ? step.value : undefined;
    if (step.done) stack.pop();
    else stack.push(step.value);
  }
  return value;
}
