/** The sizes and alignments of types: those of gcc on x86-64 and on i386. */
import { CHAR, type IntegerType, LONG_DOUBLE, ofRank, pointerTo, type Type } from "./types.ts";

/** What differs between machines. */
export class DataModel {
  /** The size of a pointer and of a `long`, in bytes. */
  readonly wordSize: number;
  /** `long`. */
  readonly long: IntegerType;
  /** `size_t`. */
  readonly size: IntegerType;
  /** `ptrdiff_t`. */
  readonly difference: IntegerType;
  /** `wchar_t`. */
  readonly wide: IntegerType;
  /** `va_list`. On x86-64 it is an array, so a function that is given one moves its caller's. */
  readonly vaList: Type;

  /** By the name that `--data-model` takes. */
  constructor(name: "lp64" | "ilp32" = "lp64") {
    const isWide = name === "lp64";
    this.wordSize = isWide ? 8 : 4;
    this.long = this.ofRank(4, true);
    this.size = this.ofRank(isWide ? 4 : 3, false);
    this.difference = this.ofRank(isWide ? 4 : 3, true);
    this.wide = this.ofRank(isWide ? 3 : 4, true);
    this.vaList = isWide ? { kind: "array", element: pointerTo(CHAR), length: 3 } : pointerTo(CHAR);
  }

  /** The standard type of a rank, from 1 for `char` to 5 for `long long`. */
  ofRank(rank: number, signed: boolean): IntegerType {
    return ofRank(rank, signed, 8 * this.wordSize);
  }

  /** This machine's type with the name that `type` has on LP64. */
  native(type: IntegerType): IntegerType {
    return type.rank === 4 ? this.ofRank(4, type.signed) : type;
  }

  /** In bytes. It is absent if the type is incomplete or has a variable length. As in gcc, `void` has the size 1. */
  sizeOf(type: Type): number | undefined {
    let count = 1;
    for (; type.kind === "array"; type = type.element) {
      if (typeof type.length !== "number") return undefined;
      count *= type.length;
    }
    switch (type.kind) {
      case "integer":
        return count * type.size;
      case "float":
        return count * (type === LONG_DOUBLE ? 8 + this.wordSize : type.format / 8);
      case "pointer":
        return count * this.wordSize;
      case "record":
        return type.body && count * type.body.size;
      default:
        return count;
    }
  }

  /** The alignment that a member of that type has. */
  alignmentOf(type: Type): number {
    while (type.kind === "array") type = type.element;
    if (type.kind === "record") return type.body?.alignment ?? 1;
    return this.wordSize === 4 ? Math.min(this.sizeOf(type)!, 4) : this.sizeOf(type)!;
  }
}
