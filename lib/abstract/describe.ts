import { showConstructor, showTuple } from "../concrete/show.ts";
import type { Program } from "../model/program.ts";
import { ANY, type Variant } from "../model/value.ts";
import type { Description } from "../model/analysis.ts";
import { isUnit, type Sort } from "../staging/sort.ts";
import { LeafLattice } from "./leaves.ts";
import { joinEither, type Lifted } from "./lifted.ts";
import { TupleLattice, Tuples } from "./tuples.ts";
import { VariantLattice } from "./variants.ts";

/** The description of ⊥. */
export const UNREACHABLE: Description = { reachable: false, text: "⊥" };

/** How much of a program point's text stands for it. */
const EXCERPT = 40;

function excerpt(program: Program, point: number): string {
  const { source, start, end } = program.spanOf(point);
  if (end === start) return program.constructorOf(point);
  const text = source.text.slice(start, Math.min(end, start + EXCERPT)).replace(/\s+/g, " ");
  return `‹${text}${end - start > EXCERPT ? "…" : ""}›`;
}

function alternatives(texts: readonly string[]): string {
  const distinct = [...new Set(texts)];
  return distinct.length === 1 ? distinct[0] : `{${distinct.join(", ")}}`;
}

/** `nested` brackets what would otherwise run into its surroundings. */
function textOf(lattice: Lifted, value: unknown, program: Program, nested: boolean): string {
  if (lattice instanceof LeafLattice) {
    const { text } = lattice.leaf.describe(value, program);
    return nested && lattice.leaf.isStore ? `{${text}}` : text;
  }
  if (lattice instanceof TupleLattice) {
    return alternatives(
      Tuples.membersOf(value).map((member) =>
        showTuple(lattice.sort, lattice.items.map((item, i) => textOf(item, member[i], program, true)))
      ),
    );
  }
  if (!(lattice instanceof VariantLattice)) return "()";
  const { sort } = lattice;
  if (lattice.leq(lattice.top, value) && !sort.cases.every((each) => sort.kind === "variant" && isUnit(each.payload))) {
    return "⊤";
  }
  return alternatives(
    (value as Variant).alternatives().map(({ tag, point, payload }) => {
      if (point >= 0) return excerpt(program, point);
      const inner = lattice.payload(tag);
      return showConstructor(sort, tag, () => point === ANY ? "⊤" : textOf(inner, payload, program, true));
    }),
  );
}

/** The join of the leaves in a value that have the first sort to pass the test. */
function gather(lattice: Lifted, value: unknown, wanted: (leaf: LeafLattice) => boolean): [LeafLattice, unknown] | [] {
  let found: LeafLattice | undefined;
  let joined: unknown;
  const visit = (each: Lifted, part: unknown): unknown => {
    if (!(each instanceof LeafLattice)) return each.map(part, visit);
    if (each === (found ??= wanted(each) ? each : undefined)) joined = joinEither(each, joined, part);
    return part;
  };
  visit(lattice, value);
  return found === undefined ? [] : [found, joined];
}

/**
 * Describes an abstract value as a Skel term, with the bounds of the store in it. If it holds values of the sort
 * `focus`, only their join is described.
 */
export function describe(lattice: Lifted, value: unknown, program: Program, focus?: Sort): Description {
  if (value === undefined) return UNREACHABLE;
  if (lattice instanceof LeafLattice) return lattice.leaf.describe(value, program);
  const [focused, joined] = focus === undefined ? [] : gather(lattice, value, (leaf) => leaf.sort === focus);
  if (focused !== undefined) return focused.leaf.describe(joined, program);
  const [stores, store] = gather(lattice, value, ({ leaf }) => leaf.isStore === true);
  return { ...stores?.leaf.describe(store, program), reachable: true, text: textOf(lattice, value, program, false) };
}
