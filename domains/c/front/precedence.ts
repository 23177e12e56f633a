/** Turns the flat lists of operators that the grammar gives into trees, without recursion. */
import { Kind, type Tokens } from "./tokens.ts";
import { type Expression, expression, postorder, type Typed, ungrouped } from "./tree.ts";

interface Level {
  readonly kind: Expression["kind"];
  readonly strength: number;
  readonly groupsRight: boolean;
}

const LEVELS = new Map<string, Level>();
([
  ["comma", ","],
  ["assignment", "= += -= *= /= %= &= |= ^= <<= >>="],
  ["conditional", "?"],
  ["logical", "<==>"],
  ["logical", "==>"],
  ["logical", "||"],
  ["logical", "^^"],
  ["logical", "&&"],
  ["binary", "|"],
  ["binary", "^"],
  ["binary", "&"],
  ["comparison", "== !="],
  ["comparison", "< <= > >="],
  ["binary", "<< >>"],
  ["binary", "+ -"],
  ["binary", "* / %"],
] as const).forEach(([kind, operators], strength) => {
  const groupsRight = kind === "assignment" || kind === "conditional" || operators === "==>";
  for (const operator of operators.split(" ")) LEVELS.set(operator, { kind, strength, groupsRight });
});

const PREFIXES = new Map<string, Expression["kind"]>([
  ...[..."+-!~"].map((text) => [text, "unary"] as const),
  ["++", "prefix"],
  ["--", "prefix"],
  ["*", "dereference"],
  ["&", "address"],
  ["sizeof", "sizeof"],
]);

/** An infix operator with the operand on its right. `? e :` counts as one operator. */
export interface Link {
  /** The operator's token. */
  readonly at: number;
  /** The expression between `?` and `:`, which GNU C may leave out. */
  readonly middle: Expression | null;
  /** What follows. */
  readonly operand: Expression;
}

/** A prefix operator: its token, and its type if it is a cast. */
export interface Prefix {
  /** The operator, or a cast's opening parenthesis. */
  readonly at: number;
  /** The type of a cast. */
  readonly type?: Typed;
}

/** A postfix operator. */
export interface Suffix {
  /** Its first token. */
  readonly at: number;
  /** Its last token. */
  readonly last: number;
  /** The arguments of a call, or a subscript. */
  readonly operands?: readonly Expression[];
}

/** Applies C's precedence, or ACSL's while `inAnnotation` is set. */
export class Precedence {
  /** In ACSL, all comparisons bind equally, and `a < b < c` means `a < b && b < c`. */
  inAnnotation = false;
  readonly #tokens: Tokens;
  /** The chains of comparisons made so far, each with the operators in it. */
  readonly #chains = new Map<Expression, Set<string>>();
  readonly #onAddress?: (name: string) => void;

  /** For expressions made of `tokens`. `onAddress` is told of each name whose address is taken. */
  constructor(tokens: Tokens, onAddress?: (name: string) => void) {
    this.#tokens = tokens;
    this.#onAddress = onAddress;
  }

  /** Dijkstra's shunting yard. */
  infix(head: Expression, links: readonly Link[]): Expression {
    if (links.length === 1) return this.#join(head, links[0], links[0].operand);
    const lefts: Expression[] = [];
    const waiting: Link[] = [];
    let right = head;
    for (let index = 0; index < links.length; index++) {
      const link = links[index];
      const { strength, groupsRight } = this.#level(link);
      while (waiting.length > 0) {
        const earlier = this.#level(waiting[waiting.length - 1]).strength;
        if (earlier < strength || (earlier === strength && groupsRight)) break;
        right = this.#join(lefts.pop()!, waiting.pop()!, right);
      }
      lefts.push(right);
      waiting.push(link);
      right = link.operand;
    }
    while (waiting.length > 0) right = this.#join(lefts.pop()!, waiting.pop()!, right);
    return right;
  }

  /** The expression whose tokens are names and numbers, with one infix operator between each two. */
  plain(first: number, last: number): Expression {
    if (last === first + 2) return this.#binary(this.#leaf(first), first + 1, this.#leaf(last));
    const { texts } = this.#tokens;
    if (last === first + 4 && texts[first + 1] === "=") {
      return this.#binary(this.#leaf(first), first + 1, this.plain(first + 2, last));
    }
    const links: Link[] = [];
    for (let at = first + 1; at < last; at += 2) links.push({ at, middle: null, operand: this.#leaf(at + 1) });
    return this.infix(this.#leaf(first), links);
  }

  #leaf(at: number): Expression {
    return expression(this.#tokens.kinds[at] === Kind.name ? "name" : "number", this.#tokens.texts[at], at);
  }

  #binary(left: Expression, at: number, right: Expression): Expression {
    return this.#join(left, { at, middle: null, operand: right }, right);
  }

  #level({ at }: Link): Level {
    const level = LEVELS.get(this.#tokens.texts[at])!;
    return this.inAnnotation && level.kind === "comparison" ? LEVELS.get("<")! : level;
  }

  #join(left: Expression, link: Link, right: Expression): Expression {
    const { at, middle } = link;
    const { kind } = this.#level(link);
    if (this.inAnnotation && kind === "comparison" && (left.kind === kind || this.#chains.has(left))) {
      return this.#chain(left, at, right);
    }
    const operands = middle ? [left, middle, right] : [left, right];
    const text = kind === "conditional" && !middle ? "?:" : this.#tokens.texts[at];
    return expression(kind, text, at, left.first, right.last, operands);
  }

  #chain(left: Expression, at: number, right: Expression): Expression {
    const text = this.#tokens.texts[at];
    const operators = (this.#chains.get(left) ?? new Set([left.text[0]])).add(text[0]);
    if (operators.has("!") || (operators.has("<") && operators.has(">"))) {
      this.#tokens.invalid("a chain of comparisons must go one way, and cannot hold `!=`", at);
    }
    const shared = (left.kind === "comparison" ? left : left.operands[1]).operands[1];
    // The shared operand is translated twice, so chains within it would double the work at each level.
    if (postorder(shared).some((inner) => this.#chains.has(inner))) {
      this.#tokens.refuse("a chain of comparisons in the middle of another", shared.first, shared.last);
    }
    const link = expression("comparison", text, at, shared.first, right.last, [shared, right]);
    const chain = expression("logical", "&&", at, left.first, right.last, [left, link]);
    this.#chains.set(chain, operators);
    return chain;
  }

  /** Applies the suffixes, and then the prefixes. A cast before a list makes a compound literal. */
  affixes(prefixes: readonly Prefix[], core: Expression, suffixes: readonly Suffix[]): Expression {
    let node = core;
    let count = prefixes.length;
    if (core.kind === "list") {
      const { at, type } = prefixes[--count];
      node = expression("compound", "{", at, at, core.last, [core], type);
    }
    for (const suffix of suffixes) node = this.#suffixed(node, suffix);
    while (count > 0) node = this.#prefixed(prefixes[--count], node);
    return node;
  }

  #suffixed(node: Expression, { at, last, operands }: Suffix): Expression {
    const { texts } = this.#tokens;
    const text = texts[at];
    const { first } = node;
    if (text === "++" || text === "--") return expression("postfix", text, at, first, last, [node]);
    if (!operands) {
      const whole = text === "." ? node : expression("dereference", text, at, first, last, [node]);
      return expression("member", texts[last], last, first, last, [whole]);
    }
    if (text === "[") return expression("index", text, at, first, last, [node, operands[0]]);
    const callee = ungrouped(node);
    if (callee.kind === "name") return expression("call", callee.text, callee.at, first, last, operands);
    return expression("indirect", text, at, first, last, [node, ...operands]);
  }

  #prefixed({ at, type }: Prefix, node: Expression): Expression {
    const text = this.#tokens.texts[at];
    if (text === "&" && ungrouped(node).kind === "name") this.#onAddress?.(ungrouped(node).text);
    if (text === "__real__" || text === "__imag__") return expression("unsupported", `\`${text}\``, at, at, node.last);
    return expression(type ? "cast" : PREFIXES.get(text) ?? "alignof", text, at, at, node.last, [node], type);
  }
}
