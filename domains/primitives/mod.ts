/** Ready-made types and primitives, each with its concrete and its abstract side. */
export * from "./core.ts";
export { gap, gapType } from "./gaps.ts";
export { connective, constant, empty, equal, identity, ifThenElse, unequal } from "./generic.ts";
export { allocate, arrayLength, load, newArray, update } from "./heap_access.ts";
export { heaps } from "./heaps.ts";
export { locations } from "./locations.ts";
export { hasKey, insert, lookUpKey, maps, remove, sets } from "./maps.ts";
