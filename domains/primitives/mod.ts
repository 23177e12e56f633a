/** Ready-made types and primitives, each with its concrete and its abstract side. */
export * from "./core.ts";
export { gap, gapType } from "./gaps.ts";
export { connective, constant, empty, equal, identity, ifThenElse, unequal } from "./generic.ts";
export { allocate, arrayLength, load, newArray, update } from "./heap_access.ts";
export { heaps } from "./heaps.ts";
export { locations } from "./locations.ts";
/** A memory of bytes, for languages with pointer arithmetic. */
export * as memory from "./memory/mod.ts";
export { compareRanks, convertRank, floatOperations, formats, operateOnRanks } from "./rank_arithmetic.ts";
export { rankOfInteger, truncateRank } from "./rank_arithmetic.ts";
export { floatOf, type Format, rankOf, RANKS, ranksIn, showRank, showRanks } from "./ranks.ts";
export { hasKey, insert, lookUpKey, maps, remove, sets } from "./maps.ts";
