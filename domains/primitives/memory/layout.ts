/** What a language says of the objects in a memory: their sizes in bytes, and the scalars that they are made of. */
import type { Integer } from "../../../lib/mod.ts";

/** How some bits are read. Memory is little-endian, and a float is read as its rank (`../ranks.ts`). */
export interface Scalar {
  /** What the bits stand for. */
  readonly kind: "signed" | "unsigned" | "float" | "pointer";
  /** From 1 to 64. A float has 32 or 64. */
  readonly bits: number;
  /** For a bit-field: how many bits of the first byte come before it, from 0 to 7. Otherwise 0. */
  readonly shift: number;
}

/** A member of a record. Members may overlap, as in a union. */
export interface Member {
  /** Empty if the member has no name of its own. */
  readonly name: string;
  /** In bytes. */
  readonly offset: number;
  /** What it holds. */
  readonly layout: Layout;
}

/**
 * How an object is expected to be used. It decides what an analysis keeps track of, and how reports name it. Any other
 * use is still analysed soundly.
 */
export type Layout =
  | { readonly kind: "scalar"; readonly scalar: Scalar }
  /** `stride` is the size of an element in bytes. With no `length`, it goes on to the end of the object. */
  | { readonly kind: "array"; readonly element: Layout; readonly stride: number; readonly length?: number }
  | { readonly kind: "record"; readonly members: readonly Member[] };

/** A place in the program that makes objects: a variable, a literal, a function, or a call of an allocator. */
export interface Origin {
  /** Numbers the origins of a program from 0. */
  readonly index: number;
  /** How reports name its objects: `buf`, `"abc"`, `malloc@12`. */
  readonly name: string;
  /** A static origin makes one object, once. Only an allocated object may be freed by the program. */
  readonly storage: "static" | "automatic" | "allocated";
  /** What its objects hold. */
  readonly layout: Layout;
  /** If present, an object starts as zero but for these integers and floats. If not, it starts uninitialised. */
  readonly initial?: readonly (readonly [offset: number, scalar: Scalar, value: Integer])[];
  /** Whether a write to it is a fault. */
  readonly isReadOnly?: boolean;
  /** Whether reports leave out what it holds. */
  readonly hidden?: boolean;
}

/** How many bytes an access touches. */
export function sizeOf({ bits, shift }: Scalar): number {
  return (bits + shift + 7) >> 3;
}
