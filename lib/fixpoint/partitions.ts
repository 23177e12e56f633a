/** The value at a cycle head is a short list of partitions. There is one, unless paths or rounds are kept apart. */
import type { Lattice } from "../values/lattice.ts";
import type { Args } from "./callable.ts";
import type { Partition } from "./frame.ts";

/** The label of the partition that holds what enters a head. */
export const ENTRY = -1;

function indexOf(parts: readonly Partition[], label: number): number {
  let at = parts.length - 1;
  while (at >= 0 && parts[at].label !== label) at--;
  return at;
}

/** Whether a partition contains the arguments. The one with their label is the likeliest. */
export function isCovered(lattice: Lattice<Args>, label: number, args: Args, parts: readonly Partition[]): boolean {
  const own = indexOf(parts, label);
  if (own >= 0 && lattice.leq(args, parts[own].args)) return true;
  for (let i = 0; i < parts.length; i++) if (i !== own && lattice.leq(args, parts[i].args)) return true;
  return false;
}

/** Whether each of `some` is contained in one of `partitions`. */
export function areCovered(lattice: Lattice<Args>, some: readonly Partition[], parts: readonly Partition[]): boolean {
  for (const { label, args } of some) if (!isCovered(lattice, label, args, parts)) return false;
  return true;
}

/** Adds arguments to the partition with their label, by `grow`. Past `bound` partitions, the last takes all new labels. */
export function addTo(
  parts: readonly Partition[],
  added: Partition,
  bound: number,
  grow: (old: Args, label: number) => Args,
): Partition[] {
  let at = indexOf(parts, added.label);
  if (at < 0 && parts.length < bound) return [...parts, added];
  if (at < 0) at = parts.length - 1;
  const { label, args } = parts[at];
  const grown = { label, args: grow(args, label) };
  return parts.length === 1 ? [grown] : parts.with(at, grown);
}

/** `addTo`, by a join. */
export function joinInto(
  lattice: Lattice<Args>,
  parts: readonly Partition[],
  added: Partition,
  bound: number,
): Partition[] {
  return parts.length === 0 ? [added] : addTo(parts, added, bound, (old) => lattice.join(old, added.args));
}
