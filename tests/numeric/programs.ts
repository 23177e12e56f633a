/** Writes states and loops briefly. A variable is one lower-case letter, and a program is a list of texts. */
import { anyOf, binary, compare, constant, describeState, negate, variable } from "../../domains/numeric/mod.ts";
import { exact } from "../../lib/mod.ts";

const LEVELS = [["==", "!=", "<", "<=", ">", ">="], ["&", "|", "^", "<<", ">>"], ["+", "-"], ["*", "/", "%"]];

export const indexOf = (letter) => letter.charCodeAt(0) - 97;

/** `[a, b]` is any member of a range, and `byte(e)` wraps into `[0, 255]`. */
export function parse(text) {
  const tokens = text.match(/\w+|[<>=!]=|<<|>>|\S/g);
  const before = (value) => (tokens.shift(), value);
  function atom() {
    const token = tokens.shift();
    if (token === "(") return before(level(0));
    if (token === "[") return anyOf({ low: before(atom().value), high: before(atom().value) });
    if (token === "-") return constant(exact.subtract(0, atom().value));
    if (token === "byte") return { kind: "wrap", operand: atom(), range: { low: 0, high: 255 } };
    return /\d/.test(token) ? constant(exact.integer(token)) : variable(indexOf(token));
  }
  function level(depth) {
    if (depth === LEVELS.length) return atom();
    let left = level(depth + 1);
    while (LEVELS[depth].includes(tokens[0])) {
      const operator = tokens.shift(), right = level(depth + 1);
      if (depth > 0) left = binary(operator, left, right);
      else {left = operator[0] === ">"
          ? compare(operator.replace(">", "<"), right, left)
          : compare(operator, left, right);}
    }
    return left;
  }
  return level(0);
}

/** Runs assignments `x = e` and tests, separated by `;`. */
export function run(domain, text, state = domain.top) {
  for (const statement of text.split(";")) {
    const [, target, source] = statement.match(/^\s*(\w) = (.*)/) ?? [];
    state &&= target ? domain.assign(state, indexOf(target), parse(source)) : domain.assume(state, parse(statement));
  }
  return state;
}

export function joinAll(domain, states) {
  return states.filter((state) => state !== undefined).reduce((a, b) => domain.join(a, b));
}

/** Iterates as the solver does, with `descents` rounds of narrowing. */
export function fixpoint(domain, start, step, { limits, descents = 0 } = {}) {
  let head = start;
  for (let round = 0;; round++) {
    if (round > 100) throw new Error("the iteration does not stop");
    const next = joinAll(domain, [start, ...step(head)]);
    if (domain.leq(next, head)) break;
    head = domain.widen(head, domain.join(head, next), round < 16 ? limits : undefined);
  }
  for (let round = 0; round < descents; round++) head = joinAll(domain, [start, ...step(head)]);
  return head;
}

/** The invariant of a loop that takes any of its `paths`. With `upTo`, their tests limit the widening. */
export function invariant(domain, start, paths, { upTo = false, descents = 0 } = {}) {
  const conditions = paths.flatMap((path) => path.split(";")).filter((text) => !text.includes(" = ")).map(parse);
  const step = (head) => paths.map((path) => run(domain, path, head));
  return fixpoint(domain, run(domain, start), step, { limits: upTo ? { conditions } : undefined, descents });
}

export const proves = (domain, state, test) => domain.assume(state, negate(parse(test))) === undefined;

export const namesOf = (letters) => [...letters].map((text) => ({ index: indexOf(text), text }));

export const textOf = (domain, state, letters) => describeState(domain, state, namesOf(letters)).text;
