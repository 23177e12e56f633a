/** The texts of abstract values, stored so that what they share is written once. */

/** A fact, such as `x ∈ [0, 3]`, or the numbers of the nodes whose facts follow one another. */
export type ValueNode = string | readonly number[];

/** In place of the number of a value that is not in the table. */
export const OMITTED = -1;

const FAN_OUT = 4;

/** Brackets, quoted program text (whose brackets need not match) and separators. */
const TOKENS = /‹[^›]*›|[([{]|[)\]}]|, | ∧ | ∨ /g;

/** The parts of a value's text that each hold on their own. A disjunction is one fact, with a line for each case. */
export function factsOf(text: string): string[] {
  const facts: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (depth === 0 && token[0] !== "‹") {
      if (token === " ∨ ") return [text.replaceAll(") ∨ (", ")\n∨ (")];
      facts.push(text.slice(start, index));
      start = index + token.length;
    }
  }
  return [...facts, text.slice(start)];
}

/** Hash-consed trees of facts: a value that differs from an earlier one in one fact adds one path of nodes. */
export class ValueTable {
  readonly nodes: ValueNode[] = [];
  readonly #facts = new Map<string, number>();
  readonly #branches = new Map<string, number>();

  /** The number of the node that stands for a value. */
  add(text: string): number {
    let level = factsOf(text).map((fact) => this.#intern(this.#facts, fact, fact));
    while (level.length > 1) {
      const above: number[] = [];
      for (let i = 0; i < level.length; i += FAN_OUT) {
        const children = level.slice(i, i + FAN_OUT);
        above.push(children.length === 1 ? children[0] : this.#intern(this.#branches, children.join(), children));
      }
      level = above;
    }
    return level[0];
  }

  #intern(known: Map<string, number>, key: string, node: ValueNode): number {
    let number = known.get(key);
    if (number === undefined) known.set(key, number = this.nodes.push(node) - 1);
    return number;
  }
}
