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

/** A place in the object of a static origin, which a pointer may hold from the start. */
export interface StaticAddress {
  /** It is static. */
  readonly origin: Origin;
  /** In bytes. */
  readonly offset: Integer;
}

/** A place in the program that makes objects: a variable, a literal, a function, or a call of an allocator. */
export interface Origin {
  /** Numbers the origins of a program from 0. */
  readonly index: number;
  /** How reports name its objects: `buf`, `"abc"`, `malloc@12`. */
  readonly name: string;
  /** A static origin makes one object, once. Only an allocated object can be freed. */
  readonly storage: "static" | "automatic" | "allocated";
  /** What its objects hold. */
  readonly layout: Layout;
  /** If present, an object starts as zero but for these scalars. If not, it starts uninitialised. */
  readonly initial?: readonly (readonly [offset: number, scalar: Scalar, value: Integer | StaticAddress])[];
  /** Whether the last byte of an object that is otherwise uninitialised starts as 0, as that of a string does. */
  readonly isString?: boolean;
  /** For an allocator: whether its objects are only lent to the program, which may not free them. */
  readonly isLent?: boolean;
  /** Whether a write to it is a fault. */
  readonly isReadOnly?: boolean;
  /** Whether reports leave out what it holds. */
  readonly hidden?: boolean;
}

/** How many bytes an access touches. */
export function sizeOf({ bits, shift }: Scalar): number {
  return (bits + shift + 7) >> 3;
}

/** A scalar that repeats in an object: `count` of them, `stride` bytes apart. With a count of 1 it is a plain field. */
export interface Lane {
  readonly scalar: Scalar;
  /** The offset of the first. */
  readonly first: number;
  readonly stride: number;
  /** `Infinity` if it goes on to the end of the object. */
  readonly count: number;
  /** How the program names its members, given the text of an index: `[i].x`. */
  path(index: string): string;
}

/** The scalars of a layout. */
export interface Lanes {
  /** Those that stand alone. */
  readonly fields: readonly Lane[];
  /** Those of arrays. */
  readonly lanes: readonly Lane[];
}

/** An array of arrays of records has a lane for each index of the shorter of the two, up to this many in all. */
const MOST_LANES = 256;

/** Names an index or a range that runs through rows: `[1][0..2]`, `[0..3][0..2]`, `[0][2]..[1][1]`, or `[][0..i]`. */
function pathThroughRows({ count, path }: Lane, index: string): string {
  if (!/^\d+(\.\.\d+)?$/.test(index)) return `[]${path(index)}`;
  const [from, to = from] = index.split("..").map(Number);
  const [top, bottom, left, right] = [Math.floor(from / count), Math.floor(to / count), from % count, to % count];
  const range = (low: number, high: number): string => low === high ? `${low}` : `${low}..${high}`;
  return top === bottom || (left === 0 && right === count - 1)
    ? `[${range(top, bottom)}]${path(range(left, right))}`
    : `[${top}]${path(`${left}`)}..[${bottom}]${path(`${right}`)}`;
}

function repeated(inner: Lane, stride: number, count: number): Lane[] {
  const { scalar, first } = inner;
  const times = (length: number, make: (i: number) => Lane): Lane[] =>
    length > MOST_LANES ? [] : Array.from({ length }, (_, i) => make(i));
  if (inner.count === 1) return [{ scalar, first, stride, count, path: (i) => `[${i}]${inner.path("0")}` }];
  if (inner.count * inner.stride === stride) {
    // The rows follow one another with no gap, so one index runs through them all.
    return [{ ...inner, count: inner.count * count, path: (i) => pathThroughRows(inner, i) }];
  }
  if (inner.count >= count) {
    return times(count, (row) => ({ ...inner, first: first + row * stride, path: (i) => `[${row}]${inner.path(i)}` }));
  }
  return times(inner.count, (column) => {
    const path = (i: string): string => `[${i}]${inner.path(`${column}`)}`;
    return { scalar, first: first + column * inner.stride, stride, count, path };
  });
}

function scalarsOf(layout: Layout): Lane[] {
  if (layout.kind === "scalar") {
    return [{ scalar: layout.scalar, first: 0, stride: sizeOf(layout.scalar), count: 1, path: () => "" }];
  }
  if (layout.kind === "array") {
    const { element, stride, length = Infinity } = layout;
    if (stride === 0 || length === 0) return [];
    return scalarsOf(element).flatMap((inner) => repeated(inner, stride, length)).slice(0, MOST_LANES);
  }
  return layout.members.flatMap(({ name, offset, layout }) =>
    scalarsOf(layout).map((inner) => ({
      ...inner,
      first: inner.first + offset,
      path: (i: string) => `${name && `.${name}`}${inner.path(i)}`,
    }))
  );
}

const KNOWN = new WeakMap<Layout, Lanes>();

/** The fields and the lanes of a layout. An analysis knows nothing of a scalar that is in neither, until it is written. */
export function lanesOf(layout: Layout): Lanes {
  if (!KNOWN.has(layout)) {
    const all = scalarsOf(layout);
    KNOWN.set(layout, { fields: all.filter(({ count }) => count === 1), lanes: all.filter(({ count }) => count > 1) });
  }
  return KNOWN.get(layout)!;
}
