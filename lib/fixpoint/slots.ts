/** The value at a cycle head is a short list of slots. There is one, unless paths or rounds are kept apart. */
import type { Lattice } from "../abstract/lattice.ts";
import type { Args } from "./callable.ts";
import type { Slot } from "./frame.ts";

/** The label of the slot that holds what enters a head. */
export const ENTRY = -1;

function indexOf(slots: readonly Slot[], label: number): number {
  let at = slots.length - 1;
  while (at >= 0 && slots[at].label !== label) at--;
  return at;
}

/** Whether a slot contains the arguments. The one with their label is the likeliest. */
export function isCovered(lattice: Lattice<Args>, label: number, args: Args, slots: readonly Slot[]): boolean {
  const own = indexOf(slots, label);
  if (own >= 0 && lattice.leq(args, slots[own].args)) return true;
  for (let i = 0; i < slots.length; i++) if (i !== own && lattice.leq(args, slots[i].args)) return true;
  return false;
}

/** Whether each of `some` is contained in one of `slots`. */
export function areCovered(lattice: Lattice<Args>, some: readonly Slot[], slots: readonly Slot[]): boolean {
  for (const { label, args } of some) if (!isCovered(lattice, label, args, slots)) return false;
  return true;
}

/** Adds arguments to the slot with their label, by `grow`. Past `bound` slots, the last takes all new labels. */
export function addTo(
  slots: readonly Slot[],
  added: Slot,
  bound: number,
  grow: (old: Args, label: number) => Args,
): Slot[] {
  let at = indexOf(slots, added.label);
  if (at < 0 && slots.length < bound) return [...slots, added];
  if (at < 0) at = slots.length - 1;
  const { label, args } = slots[at];
  const grown = { label, args: grow(args, label) };
  return slots.length === 1 ? [grown] : slots.with(at, grown);
}

/** `addTo`, by a join. */
export function joinInto(lattice: Lattice<Args>, slots: readonly Slot[], added: Slot, bound: number): Slot[] {
  return slots.length === 0 ? [added] : addTo(slots, added, bound, (old) => lattice.join(old, added.args));
}
