/** While as a tree for the yardsticks: variables are numbered, sequences are arrays, and each node has one shape. */
import type { Integer, Name, Program, Variant } from "../mod.ts";

export const enum Kind {
  Const,
  Var,
  Plus,
  Lt,
  Equal,
  Rand,
  Assign,
  Seq,
  If,
  While,
}

export class Node {
  readonly kind: Kind;
  /** A literal, or a variable's number. */
  readonly value: Integer;
  readonly parts: readonly Node[];
  readonly first: Node;
  readonly second: Node;

  constructor(kind: Kind, value: Integer, parts: readonly Node[] = []) {
    this.kind = kind;
    this.value = value;
    this.parts = parts;
    this.first = parts[0] ?? this;
    this.second = parts[1] ?? this;
  }
}

const COMPOUND = new Map([["Plus", Kind.Plus], ["Lt", Kind.Lt], ["Equal", Kind.Equal], ["If", Kind.If], [
  "While",
  Kind.While,
]]);

/** The tree of a loaded While program. */
export function treeOf(program: Program, point = 0): Node {
  const parts = program.unfold(point);
  const below = (part: unknown): Node => treeOf(program, (part as Variant).point);
  const name = program.constructorOf(point);
  switch (name) {
    case "Const":
      return new Node(Kind.Const, parts[0] as Integer);
    case "Var":
      return new Node(Kind.Var, (parts[0] as Name).index);
    case "Rand":
      return new Node(Kind.Rand, 0, parts.map((bound) => new Node(Kind.Const, bound as Integer)));
    case "Assign":
      return new Node(Kind.Assign, (parts[0] as Name).index, [below(parts[1])]);
    case "Skip":
    case "Seq":
      return new Node(Kind.Seq, 0, parts.map(below).flatMap((part) => part.kind === Kind.Seq ? part.parts : [part]));
    default:
      return new Node(COMPOUND.get(name)!, 0, parts.map(below));
  }
}
