/** Equalities between the bits of variables: value numbering (Kildall, 1973), bit by bit. */
import { areSameWords, boundsOfWord, type Literal, not, WIDTH, type Word, Words } from "./bit_words.ts";
import { opposite } from "./bound.ts";
import type { CapableDomain, Formula } from "./capabilities.ts";
import type { Constraint, DomainHooks } from "./domain.ts";
import type { Comparison, Expression } from "./expression.ts";
import { EVERYTHING, singleton } from "./interval.ts";
import { compareIntervals } from "./interval_arithmetic.ts";
import { unnested } from "./normal_form.ts";
import { atMost } from "./relational/linear.ts";
import { variablesOf } from "./variables.ts";
import { combine, EMPTY, everyDifference, forEach, get, set, type Vector } from "../../lib/values/vector.ts";

/**
 * The word of each variable that is not free. It stands for the valuations that some choice of its unknown bits gives,
 * so the same unknown in two states need not mean the same.
 */
type State = Vector<Word>;

/** What an operation on one word costs. */
const WORK_PER_WORD = 4;

/** A map from unknown bits to literals, which respects negation. */
class Substitution {
  readonly #images = new Map<Literal, Literal>();

  get isEmpty(): boolean {
    return this.#images.size === 0;
  }

  /** The image of a literal. A constant is its own. */
  get(literal: Literal): Literal | undefined {
    if (literal < 2) return literal;
    const image = this.#images.get(literal - literal % 2);
    return image === undefined || literal % 2 === 0 ? image : not(image);
  }

  /** Gives the literal an image if it has none, and tells whether this is its image. */
  bind(literal: Literal, image: Literal): boolean {
    if (this.get(literal) === undefined) {
      this.#images.set(literal - literal % 2, literal % 2 === 0 ? image : not(image));
    }
    return this.get(literal) === image;
  }

  /** The end of the chain of images. */
  resolve(literal: Literal): Literal {
    for (let image; literal >= 2 && (image = this.get(literal)) !== undefined;) literal = image;
    return literal;
  }
}

/** Each run of bits that are constants, or copies of an earlier run, as `y[0..7] = x[8..15]`. */
function showWords(words: readonly (readonly [number, Word])[], nameOf: (variable: number) => string): string {
  const origins = new Map<Literal, readonly [name: string, position: number]>(), parts: string[] = [];
  const slice = (name: string, from: number, length: number) =>
    `${name}[${from}${length > 1 ? `..${from + length - 1}` : ""}]`;
  for (const [index, { bits, isClosed }] of words) {
    const name = nameOf(index), end = isClosed ? bits.findLastIndex((bit) => bit !== bits[WIDTH - 1]) + 1 : WIDTH;
    for (let at = 0, length = 1; at < end; at += length, length = 1) {
      const origin = origins.get(bits[at]), bit = bits[at];
      const continues = (next: Literal): boolean =>
        bit < 2 ? next === bit : `${origins.get(next)}` === `${origin?.[0]},${(origin?.[1] ?? 0) + length}`;
      while (at + length < end && continues(bits[at + length])) length++;
      if (bit < 2) parts.push(`${slice(name, at, length)} = ${bit === 0 || length === 1 ? bit : "~0"}`);
      else if (origin !== undefined) parts.push(`${slice(name, at, length)} = ${slice(origin[0], origin[1], length)}`);
      else origins.set(bit, [name, at]).set(not(bit), [`~${name}`, at]);
    }
  }
  return parts.join(" ∧ ");
}

function formulaOf(words: readonly (readonly [number, Word])[]): Formula {
  return {
    variables: words.map(([index]) => index),
    holds(valueOf) {
      const choice = new Substitution();
      return words.every(([index, { bits, isClosed }]) => {
        const value = BigInt(valueOf(index));
        return (!isClosed || BigInt.asIntN(WIDTH, value) === value) &&
          bits.every((bit, at) => choice.bind(bit, Number(value >> BigInt(at) & 1n)));
      });
    },
    show: (nameOf) => showWords(words, nameOf),
  };
}

/** A variable that changes may go from a constant to a word, and from there only to being free. */
function widenWord(previous: Word | undefined, next: Word | undefined): Word | undefined {
  if (previous === undefined || next === undefined) return undefined;
  if (areSameWords(previous, next)) return previous;
  return previous.bits.every((bit) => bit < 2) && next.bits.some((bit) => bit >= 2) ? next : undefined;
}

/** Each bit of a variable is a constant, or a copy or the opposite of other bits. It follows masks, shifts and packing. */
export function bitEqualities(hooks: DomainHooks = {}): CapableDomain<Vector<Word>> {
  const words = new Words();

  /** The state in which each variable of the expression has a word, so that others can copy its bits. */
  function opened(state: State, value: Expression): State {
    return [...variablesOf(value)].reduce(
      (all, at) => get(all, at) ? all : set(all, at, words.within(EVERYTHING)),
      state,
    );
  }

  function evaluate(state: State, value: Expression): Word | undefined {
    hooks.onWork?.(WORK_PER_WORD);
    if (value.kind === "variable") return get(state, value.index);
    if (value.kind === "constant" || value.kind === "range") {
      return words.within(value.kind === "range" ? value.range : singleton(value.value));
    }
    if (value.kind === "wrap") {
      const operand = evaluate(state, value.operand);
      return operand && words.wrap(operand, value.range);
    }
    const a = evaluate(state, value.left), b = a && evaluate(state, value.right);
    if (a === undefined || b === undefined) return undefined;
    return value.kind === "binary" ? words.operate(value.operator, a, b) : words.within(truthOf(value, a, b));
  }

  function truthOf({ operator }: Comparison, a: Word, b: Word) {
    if (areSameWords(a, b)) return compareIntervals(operator, singleton(0), singleton(0));
    const differ = (operator === "==" || operator === "!=") && a.bits.some((bit, at) => bit === not(b.bits[at]));
    return differ ? singleton(Number(operator === "!=")) : compareIntervals(operator, boundsOfWord(a), boundsOfWord(b));
  }

  /** The state where the literals of each pair are equal. */
  function unified(state: State, pairs: readonly (readonly [Literal, Literal])[]): State | undefined {
    const equal = new Substitution();
    for (const pair of pairs) {
      const [x, y] = pair.map((literal) => equal.resolve(literal));
      if (x === not(y)) return undefined;
      if (x !== y) equal.bind(Math.max(x, y), Math.min(x, y));
    }
    forEach(equal.isEmpty ? EMPTY : state, ({ bits, isClosed }: Word, index) => {
      hooks.onWork?.(1);
      if (bits.some((bit) => equal.resolve(bit) !== bit)) {
        state = set(state, index, { bits: bits.map((bit) => equal.resolve(bit)), isClosed });
      }
    });
    return state;
  }

  function assume(given: State, condition: Comparison): State | undefined {
    const test = unnested(condition), state = opened(given, test);
    const a = evaluate(state, test.left), b = a && evaluate(state, test.right);
    if (a === undefined || b === undefined || truthOf(test, a, b).high === 0) return undefined;
    const pairs = a.bits.map((bit, at) => [bit, b.bits[at]] as const).filter(([x, y]) => x !== y);
    // Words that are equal but for one bit can differ only there.
    const isSingle = test.operator === "!=" && a.isClosed && b.isClosed && pairs.length === 1;
    const result = test.operator === "=="
      ? unified(state, pairs)
      : isSingle
      ? unified(state, [[pairs[0][0], not(pairs[0][1])]])
      : state;
    return result === state ? given : result;
  }

  /** `a` is within `b` if the unknowns of `b` can be replaced so that it becomes `a`. */
  function leq(a: State, b: State): boolean {
    const images = new Substitution();
    let holds = true;
    forEach(a === b ? EMPTY : b, (word: Word, index) => {
      if (!holds) return;
      const own = get(a, index) ?? words.within(EVERYTHING);
      hooks.onWork?.(1);
      holds = (own.isClosed || !word.isClosed) && word.bits.every((bit, at) => images.bind(bit, own.bits[at]));
    });
    return holds;
  }

  /** Positions that hold the same pair of literals are equal on both sides, so they get the same unknown. */
  function join(a: State, b: State): State {
    const unknowns = new Map<string, Literal>();
    const joined = (x: Literal, y: Literal): Literal => {
      if (x === y) return x;
      if (x % 2 === 1) return not(joined(not(x), not(y)));
      const key = `${x} ${y}`;
      return unknowns.get(key) ?? unknowns.set(key, words.fresh()).get(key)!;
    };
    return combine(a, b, (x, y) => {
      hooks.onWork?.(WORK_PER_WORD);
      return x && y && { bits: x.bits.map((bit, at) => joined(bit, y.bits[at])), isClosed: x.isClosed && y.isClosed };
    });
  }

  function meet(a: State, b: State): State | undefined {
    const renaming = new Substitution(), pairs: [Literal, Literal][] = [];
    let state = a;
    forEach(a === b ? EMPTY : b, (word: Word, index) => {
      hooks.onWork?.(WORK_PER_WORD);
      const own = get(a, index);
      const bits = word.bits.map((bit, at) => (renaming.bind(bit, own?.bits[at] ?? words.fresh()), renaming.get(bit)!));
      own?.bits.forEach((bit, at) => bit !== bits[at] && pairs.push([bit, bits[at]]));
      if (own === undefined || (word.isClosed && !own.isClosed)) {
        state = set(state, index, { bits, isClosed: word.isClosed });
      }
    });
    return unified(state, pairs);
  }

  function entriesOf(state: State): [number, Word][] {
    const entries: [number, Word][] = [];
    forEach(state, (word, index) => entries.push([index, word]));
    return entries;
  }

  function constraintsOf(state: State): Constraint[] {
    return entriesOf(state).flatMap(([index, word]) => {
      const { low, high } = boundsOfWord(word);
      return [...atMost([[index, 1]], high), ...atMost([[index, -1]], opposite(low))];
    });
  }

  return {
    name: "bit-equalities",
    top: EMPTY,
    leq,
    join,
    widen: (previous, next) => leq(next, previous) ? previous : combine(previous, next, widenWord),
    meet,
    assign(given, target, value) {
      const state = opened(given, value), word = evaluate(state, value);
      return word && set(state, target, word);
    },
    assume,
    bounds(state, value) {
      const word = evaluate(opened(state, value), value);
      return word && boundsOfWord(word);
    },
    forget: (state, variables) => variables.reduce((rest, index) => set(rest, index, undefined), state),
    keep: (state, variables) => variables.reduce<State>((kept, index) => set(kept, index, get(state, index)), EMPTY),
    rename(state, moves) {
      const cleared = moves.reduce((rest, [from]) => set(rest, from, undefined), state);
      return moves.reduce((moved, [from, to]) => set(moved, to, get(state, from)), cleared);
    },
    changed(a, b) {
      const variables: number[] = [];
      everyDifference(a, b, (_x, _y, index) => variables.push(index) > 0);
      return variables;
    },
    constraints: (state) => [constraintsOf(state)],
    conjunctions(state) {
      const entries = entriesOf(state).filter(([, { bits, isClosed }]) => !isClosed || bits.some((bit) => bit >= 2));
      return [{ constraints: constraintsOf(state), formulas: entries.length === 0 ? [] : [formulaOf(entries)] }];
    },
  };
}
