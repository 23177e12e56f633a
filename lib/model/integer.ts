/**
 * An exact integer. It is a `number` exactly when it is a safe integer, and never `-0`, so `===` is equality. The
 * comparison operators work across both forms.
 */
export type Integer = number | bigint;

const LARGEST = Number.MAX_SAFE_INTEGER;

/** The canonical form of an integer or of its decimal text. */
export function integer(value: Integer | string): Integer {
  if (typeof value === "number" && Number.isSafeInteger(value)) return value + 0;
  const exact = BigInt(value);
  return exact >= -LARGEST && exact <= LARGEST ? Number(exact) : exact;
}

/** `a + b`. */
export function add(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") {
    const sum = a + b;
    if (sum >= -LARGEST && sum <= LARGEST) return sum;
  }
  return integer(BigInt(a) + BigInt(b));
}

/** `a - b`. */
export function subtract(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") {
    const difference = a - b;
    if (difference >= -LARGEST && difference <= LARGEST) return difference;
  }
  return integer(BigInt(a) - BigInt(b));
}

/** `a * b`. */
export function multiply(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") {
    const product = a * b;
    if (product >= -LARGEST && product <= LARGEST) return product + 0;
  }
  return integer(BigInt(a) * BigInt(b));
}

/** `a / b`, rounded toward zero. Needs `b !== 0`. */
export function divide(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") return (a - a % b) / b + 0;
  return integer(BigInt(a) / BigInt(b));
}

/** `a % b`, with the sign of `a`. Needs `b !== 0`. */
export function remainder(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") return a % b + 0;
  return integer(BigInt(a) % BigInt(b));
}
