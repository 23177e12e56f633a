/** Writes states as text: `x = 0; y = x + rand(0, 3); x < n`. Each variable is one letter. */
import { anyOf, binary, compare, constant, variable } from "../../../domains/numeric/expression.ts";
import { showInterval } from "../../../domains/numeric/interval.ts";
import { affineEqualities, octagons, polyhedra, zones } from "../../../domains/numeric/relational/mod.ts";
import { exact } from "../../../lib/mod.ts";

export const ORDERED = [zones, octagons, polyhedra];
export const ALL = [...ORDERED, affineEqualities];

const LEVELS = [["<", "<=", "==", "!=", ">", ">="], ["<<", ">>"], ["+", "-"], ["*", "/", "%"]];

export const indexOf = (letter) => letter.charCodeAt(0) - 97;

/** `byte(e)` wraps into `[0, 255]`. */
export function parse(text) {
  const tokens = text.match(/\w+|[<>=!]=|<<|>>|\S/g);
  const closed = (result) => (tokens.shift(), result);
  function atom() {
    const token = tokens.shift();
    if (token === "(") return closed(level(0));
    if (token === "-") return constant(exact.integer(`-${tokens.shift()}`));
    if (token === "byte") return { kind: "wrap", operand: atom(), range: { low: 0, high: 255 } };
    if (token !== "rand") return /\d/.test(token) ? constant(exact.integer(token)) : variable(indexOf(token));
    tokens.shift();
    return anyOf({ low: closed(atom()).value, high: closed(atom()).value });
  }
  function level(depth) {
    if (depth === LEVELS.length) return atom();
    let left = level(depth + 1);
    while (LEVELS[depth].includes(tokens[0])) {
      const operator = tokens.shift(), right = level(depth + 1);
      if (depth > 0) left = binary(operator, left, right);
      else if (operator[0] === ">") left = compare(operator.replace(">", "<"), right, left);
      else left = compare(operator, left, right);
    }
    return left;
  }
  return level(0);
}

/** Applies assignments and tests. */
export function run(domain, text, state = domain.top) {
  for (const step of text.split(";")) {
    const [, target, value] = step.match(/^\s*(\w) = (.*)/) ?? [];
    state &&= target ? domain.assign(state, indexOf(target), parse(value)) : domain.assume(state, parse(step));
  }
  return state;
}

/** The bounds of an expression, as text. */
export function bounds(domain, state, text) {
  return showInterval(domain.bounds(state, parse(text)));
}

/** The invariant of a loop that runs any one of the bodies, found as the solver finds it. */
export function invariant(domain, entry, bodies, { delay = 0, limits = undefined, mostRounds = 20 } = {}) {
  let head = entry;
  for (let round = 0; round < mostRounds; round++) {
    const next = bodies.map((body) => run(domain, body, head)).reduce((a, b) => b ? domain.join(a, b) : a, entry);
    if (domain.leq(next, head)) return head;
    head = round < delay ? domain.join(head, next) : domain.widen(head, domain.join(head, next), limits);
  }
  throw new Error(`${domain.name}: the widening does not stop`);
}
