import type { Description } from "../model/analysis.ts";
import type { Program } from "../model/program.ts";
import { isUnit, showSort, type Sort } from "../model/sort.ts";
import { ANY, type Variant } from "../model/value.ts";
import { BaseLattice } from "./base_lattices.ts";
import type { BaseType } from "./base_type.ts";
import { joinEither, type Lifted } from "./lifted.ts";
import type { Closed } from "./path.ts";
import { pointersIn } from "./pointers.ts";
import { Folded, HOLE } from "./recursive.ts";
import { showConstructor, showTuple } from "./show.ts";
import { TupleLattice, Tuples } from "./tuples.ts";
import { ClosedLattice } from "./unify.ts";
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

/** As `⟨{Nil, Cons (A, list)}, length [0, +∞]⟩`. A type's name stands for its rule, which follows if it is not the first. */
function foldedText(lattice: VariantLattice, { root, rules, length }: Folded, program: Program): string {
  const first = textOf(lattice, root, program, true);
  const others = [...rules].flatMap(([each, rule]) => {
    const text = textOf(each, rule, program, true);
    return each === lattice && text === first ? [] : [`${showSort(each.sort)} = ${text}`];
  });
  const measure = length === undefined ? [] : [`length ${textOf(lattice.family.integers!, length, program, true)}`];
  return `⟨${[first, ...others, ...measure].join(", ")}⟩`;
}

/** `nested` brackets what would otherwise run into its surroundings. */
function textOf(lattice: Lifted, value: unknown, program: Program, nested: boolean): string {
  if (lattice instanceof BaseLattice) {
    const { text } = lattice.type.describe(value, program);
    return nested && lattice.type.isStore ? `{${text}}` : text;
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
  if (value === HOLE) return showSort(sort);
  const cells = lattice.feasible(value as Variant);
  if (lattice.manner.describe) return lattice.manner.describe(cells.alternatives(), program).text;
  const isEnumeration = sort.cases.every((each) => sort.kind === "variant" && isUnit(each.payload));
  if (!isEnumeration && lattice.isTop(cells)) return "⊤";
  if (cells instanceof Folded) return foldedText(lattice, cells, program);
  return alternatives(
    cells.alternatives().map(({ tag, point, payload }) => {
      if (point >= 0) return excerpt(program, point);
      const inner = lattice.payload(tag);
      return showConstructor(sort, tag, () => point === ANY ? "⊤" : textOf(inner, payload, program, true));
    }),
  );
}

/** The description of the join of the parts that have the first type to pass the test, of those that describe themselves. */
function describeParts(
  lattice: Lifted,
  paths: readonly Closed[],
  program: Program,
  wanted: (lattice: Lifted & { readonly type?: BaseType }) => boolean,
): Description | undefined {
  let found: ClosedLattice | undefined;
  let joined: Closed | undefined;
  const { path } = lattice.family;
  const visit = (each: Lifted, part: unknown): unknown => {
    const possible = each instanceof VariantLattice ? each.feasible(part as Variant) : part;
    if (describesItself(each) && each === (found ??= wanted(each) ? new ClosedLattice(each) : undefined)?.values) {
      joined = joinEither(found!, joined, { value: possible, condition: path.condition });
    } else if (!(each instanceof BaseLattice)) each.map(possible, visit);
    return part;
  };
  for (const { value, condition } of paths) path.under(condition, () => visit(lattice, value));
  const last = joined as Closed | undefined;
  return last && path.under(last.condition, () => ownDescription(found!.values, last.value, program));
}

function describesItself(lattice: Lifted): boolean {
  return lattice instanceof BaseLattice || (lattice instanceof VariantLattice && lattice.manner.describe !== undefined);
}

function ownDescription(lattice: Lifted, value: unknown, program: Program): Description {
  if (!(lattice instanceof VariantLattice)) return (lattice as BaseLattice).type.describe(value, program);
  return lattice.manner.describe!(lattice.feasible(value as Variant).alternatives(), program);
}

/**
 * Describes the values of some paths as one Skel term, with the bounds of the store in it. If they hold values of the
 * sort `focus`, only the join of those is described, and the heap if there is one.
 */
export function describe(lattice: Lifted, paths: readonly Closed[], program: Program, focus?: Sort): Description {
  if (paths.length === 0) return UNREACHABLE;
  const whole = describeAll(lattice, paths, program, focus);
  const mayHoldHeap = lattice.traits.heaps && !(lattice instanceof BaseLattice);
  const heap = mayHoldHeap ? describeParts(lattice, paths, program, ({ type }) => type?.isHeap === true) : undefined;
  if (heap?.objects === undefined) return whole;
  const { path } = lattice.family;
  const each = <T>(compute: (value: unknown) => T): T[] =>
    paths.map(({ value, condition }) => path.under(condition, () => compute(value)));
  const found = each((value) => pointersIn(lattice, value, program, "")).flat();
  const pointers = [...new Map(found.map((pointer) => [`${pointer.to} ${pointer.label}`, pointer])).values()];
  const isFocused = focus !== undefined && describeParts(lattice, paths, program, ({ sort }) => sort === focus);
  const rest = isFocused ? whole.text : alternatives(each((value) => textWithoutHeaps(lattice, value, program)).flat());
  const text = isFocused ? [rest, ...heap.objects.flatMap(({ texts }) => texts)].join(", ") : whole.text;
  return { ...whole, text, objects: heap.objects, pointers, rest };
}

/** The text of each alternative, without the components of a tuple that are heaps. */
function textWithoutHeaps(lattice: Lifted, value: unknown, program: Program): string[] {
  if (!(lattice instanceof TupleLattice)) return [textOf(lattice, value, program, false)];
  return Tuples.membersOf(value).map((member) => {
    const texts = lattice.items.flatMap((item, i) => {
      if (!item.traits.heaps) return [textOf(item, member[i], program, true)];
      return item instanceof BaseLattice ? [] : [alternatives(textWithoutHeaps(item, member[i], program))];
    });
    return texts.length === 1 ? texts[0] : `(${texts.join(", ")})`;
  });
}

function describeAll(lattice: Lifted, paths: readonly Closed[], program: Program, focus?: Sort): Description {
  const { path } = lattice.family;
  const only = describesItself(lattice) ? lattice.sort : focus;
  const focused = only && describeParts(lattice, paths, program, ({ sort }) => sort === only);
  if (focused !== undefined) return focused;
  const whole = paths.length === 1 ? paths[0].value : paths
    .map(({ value, condition }) => path.under(condition, () => lattice.detach(value)))
    .reduce((a, b) => lattice.join(a, b));
  const text = path.under(paths[0].condition, () => textOf(lattice, whole, program, false));
  return { ...describeParts(lattice, paths, program, ({ type }) => type?.isStore === true), reachable: true, text };
}

/** Describes a value that is detached, or of the current path. */
export function describeHere(lattice: Lifted, value: unknown, program: Program): Description {
  return describe(lattice, value === undefined ? [] : [{ value, condition: lattice.family.path.condition }], program);
}
