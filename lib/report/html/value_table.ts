/** The texts of abstract values, stored so that what they share is written once. */

/** A fact, such as `x ∈ [0, 3]`, or the numbers of the nodes whose facts follow one another. */
export type ValueNode = string | readonly number[];

/** In place of the number of a value that is not in the table. */
export const OMITTED = -1;

const FAN_OUT = 4;

/** Program text, strings and characters (whose brackets need not match); brackets; and separators. */
const TOKENS = /‹[^›]*›|"(?:[^"\\]|\\.)*"|#\\.|[([{]|[)\]}]|(, | ∧ | ∨ )/g;

/** The key of a binding in an environment or a heap, or the mark of those that are left out. */
const KEY = /^(?:…$|[^([{]+? ↦ )/;

/**
 * The parts of a value's text that each hold on their own, among them each binding of an environment or a heap. A
 * disjunction is one fact, with a line for each case.
 */
export function factsOf(text: string): string[] {
  return partsOf(text).flatMap(opened);
}

/** The bindings of a map, or those of the maps in a tuple with its other parts. Maps that share a key stay whole. */
function opened(fact: string): string[] {
  if (!fact.includes(" ↦ ")) return [fact];
  const inside = (text: string): string[] => partsOf(text.slice(1, -1));
  const parts = /^\(.*\)$/.test(fact) ? inside(fact) : [fact];
  const maps = parts.map((part) =>
    /^\{.+\}$/.test(part) && inside(part).every((each) => KEY.test(each)) ? inside(part) : undefined
  );
  const keys = maps.flatMap((bindings) => [...new Set(bindings?.map((each) => KEY.exec(each)![0]))])
    .filter((key) => key !== "…");
  if (keys.length === 0 || new Set(keys).size < keys.length) return [fact];
  return parts.flatMap((part, i) => maps[i] ?? (part === "{}" ? [] : [part]));
}

/** Cuts a text at the separators that are outside all brackets. */
function partsOf(text: string): string[] {
  const facts: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: token, 1: separator, index } of text.matchAll(TOKENS)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (depth === 0 && separator !== undefined) {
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
