/** Finds the addresses in an abstract value, for reports. */
import type { Pointer } from "../model/analysis.ts";
import type { Program } from "../model/program.ts";
import type { Variant } from "../model/value.ts";
import { BaseLattice } from "./base_lattices.ts";
import type { Lifted } from "./lifted.ts";
import { Folded, HOLE } from "./recursive.ts";
import { VariantLattice } from "./variants.ts";

/**
 * The objects that a value points to. A pointer in a store has its variable for a label, and any other has `label`. It
 * does not look into heaps, nor at what closures have captured.
 */
export function pointersIn(lattice: Lifted, value: unknown, program: Program, label: string): Pointer[] {
  const found = new Map<string, Pointer>();
  const visit = (each: Lifted, part: unknown, from: string): unknown => {
    const type = each instanceof BaseLattice ? each.type : undefined;
    if (type?.targets !== undefined) {
      for (const to of type.targets(part, program)) found.set(`${to} ${from}`, { label: from, to });
    } else if (type?.isStore) {
      each.map(part, (members, member, key) => {
        const name = program.nameAt(key);
        const isShown = name !== undefined && !name.hidden && (program.shown?.includes(name) ?? true);
        return isShown ? visit(members, member, name.text) : member;
      });
    } else if (part instanceof Folded) {
      for (const [own, rule] of [[each, part.root] as const, ...part.rules]) visit(own, rule, from);
    } else if (part !== HOLE && !type?.isHeap && each.traits.containers) {
      const whole = each instanceof VariantLattice ? each.feasible(part as Variant) : part;
      each.map(whole, (inner, member) => visit(inner, member, from));
    }
    return part;
  };
  visit(lattice, value, label);
  return [...found.values()];
}
