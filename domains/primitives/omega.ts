/** Whether linear inequalities have a solution in the integers: the Omega test (Pugh, 1991). */

/** The sum of `coefficient · variable` over `terms`, plus `constant`. As an inequality, it is `≥ 0`. */
export interface Sum {
  /** With no zero coefficient. */
  readonly terms: ReadonlyMap<number, bigint>;
  readonly constant: bigint;
}

/** Is told of each piece of work. It throws to end a search that costs too much. */
export type Charge = (units: number) => void;

/** `p·a + q·b + offset`. */
export function combine(p: bigint, a: Sum, q: bigint, b: Sum, offset = 0n): Sum {
  const terms = new Map<number, bigint>();
  for (const variable of new Set([...a.terms.keys(), ...b.terms.keys()])) {
    const coefficient = p * (a.terms.get(variable) ?? 0n) + q * (b.terms.get(variable) ?? 0n);
    if (coefficient !== 0n) terms.set(variable, coefficient);
  }
  return { terms, constant: p * a.constant + q * b.constant + offset };
}

/** `factor·sum + offset`. */
export function scale(factor: bigint, sum: Sum, offset = 0n): Sum {
  return combine(factor, sum, 0n, sum, offset);
}

/** The quotient rounded down, for a positive divisor. */
export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

function commonDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return magnitude(a);
}

/** Equal for sums that differ only in their constant. */
export function directionOf({ terms }: Sum): string {
  return [...terms].sort(([a], [b]) => a - b).join(" ");
}

/** The strongest inequality in each direction, in lowest terms; `undefined` if one without variables is false. */
function tighten(inequalities: readonly Sum[]): Map<string, Sum> | undefined {
  const strongest = new Map<string, Sum>();
  for (const { terms, constant } of inequalities) {
    const divisor = [...terms.values()].reduce(commonDivisor, 0n);
    if (divisor === 0n && constant < 0n) return undefined;
    if (divisor === 0n) continue;
    const lowest = {
      terms: divisor === 1n ? terms : new Map([...terms].map(([variable, factor]) => [variable, factor / divisor])),
      constant: floorDivide(constant, divisor),
    };
    const direction = directionOf(lowest);
    if (lowest.constant <= (strongest.get(direction) ?? lowest).constant) strongest.set(direction, lowest);
  }
  return strongest;
}

/** Removes a variable by an equality in lowest terms. Euclid's steps change variables until a coefficient is ±1. */
function solveFor(equality: Sum, inequalities: readonly Sum[]): readonly Sum[] {
  for (;;) {
    const [pivot, least] = [...equality.terms].reduce((a, b) => magnitude(b[1]) < magnitude(a[1]) ? b : a);
    const quotients = [...equality.terms].flatMap(([variable, factor]) =>
      variable === pivot ? [] : [[variable, factor / least] as const]
    );
    const isUnit = magnitude(least) === 1n;
    const shift = isUnit ? scale(least, equality) : { terms: new Map(quotients), constant: 0n };
    const change = (sum: Sum): Sum => sum.terms.has(pivot) ? combine(1n, sum, -sum.terms.get(pivot)!, shift) : sum;
    inequalities = inequalities.map(change);
    if (isUnit) return inequalities;
    equality = change(equality);
  }
}

/** The inequalities that bound a variable from below, and those that bound it from above. */
function boundsOn(variable: number, inequalities: readonly Sum[]): [Sum[], Sum[]] {
  const withSign = (sign: bigint): Sum[] => inequalities.filter(({ terms }) => sign * (terms.get(variable) ?? 0n) > 0n);
  return [withSign(1n), withSign(-1n)];
}

/**
 * Removes a variable, as Fourier and Motzkin do. The real shadow holds wherever a rational fits between its bounds; the
 * dark one only where an integer must.
 */
export function shadow(kind: "real" | "dark", variable: number, inequalities: readonly Sum[], charge: Charge): Sum[] {
  const [lower, upper] = boundsOn(variable, inequalities);
  charge(lower.length * upper.length);
  const combined = lower.flatMap((low) =>
    upper.map((high) => {
      const [a, b] = [low.terms.get(variable)!, -high.terms.get(variable)!];
      return combine(b, low, a, high, kind === "dark" ? -(a - 1n) * (b - 1n) : 0n);
    })
  );
  return [...inequalities.filter(({ terms }) => !terms.has(variable)), ...combined];
}

/** The variable whose removal adds least, among those whose two shadows agree if there are any. */
function cheapest(inequalities: readonly Sum[]): { variable: number; isExact: boolean } {
  const candidates = [...new Set(inequalities.flatMap(({ terms }) => [...terms.keys()]))].map((variable) => {
    const sides = boundsOn(variable, inequalities);
    const isExact = sides.some((side) => side.every(({ terms }) => magnitude(terms.get(variable)!) === 1n));
    return { variable, isExact, added: sides[0].length * sides[1].length };
  });
  return candidates.sort((a, b) => Number(b.isExact) - Number(a.isExact) || a.added - b.added)[0];
}

/** A solution outside the dark shadow lies on one of a few planes just above a lower bound. */
function solvableNearBound(variable: number, inequalities: readonly Sum[], charge: Charge): boolean {
  const [lower, upper] = boundsOn(variable, inequalities);
  const steepest = upper.map(({ terms }) => -terms.get(variable)!).reduce((a, b) => a > b ? a : b);
  return lower.some((low) => {
    const a = low.terms.get(variable)!;
    for (let above = 0n; above <= floorDivide(steepest * a - steepest - a, steepest); above++) {
      if (solvable([...inequalities, scale(1n, low, -above), scale(-1n, low, above)], charge)) return true;
    }
    return false;
  });
}

/** Whether some integers satisfy all of the inequalities. */
export function solvable(inequalities: readonly Sum[], charge: Charge): boolean {
  for (;;) {
    charge(inequalities.length);
    const strongest = tighten(inequalities);
    if (strongest === undefined) return false;
    if (strongest.size === 0) return true;
    inequalities = [...strongest.values()];
    const equality = inequalities.find((sum) =>
      strongest.get(directionOf(scale(-1n, sum)))?.constant === -sum.constant
    );
    if (equality !== undefined) {
      inequalities = solveFor(equality, inequalities);
      continue;
    }
    const { variable, isExact } = cheapest(inequalities);
    const real = shadow("real", variable, inequalities, charge);
    if (!isExact) {
      return solvable(real, charge) &&
        (solvable(shadow("dark", variable, inequalities, charge), charge) ||
          solvableNearBound(variable, inequalities, charge));
    }
    inequalities = real;
  }
}
