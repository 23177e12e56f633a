/**
 * A counted heap. It knows of each allocation site whether it has one object or many, collects those that cannot be
 * reached, and lends a call only those that it can reach (Might and Shivers, 2006). Its pointers hold no integer, so it
 * suits programs with many sites.
 *
 * @module
 */
export { emptyHeap, load, newArray, newCell, newRecord, samePointer, update } from "./access.ts";
export { collect, lend, takeBack } from "./collection.ts";
export { type AbstractHeap, type AbstractObject, Heaps, heaps } from "./heaps.ts";
export { type Heap, Pointer, restore } from "./objects.ts";
export { Pointers, pointers } from "./pointers.ts";
