/** Lays out structures and unions as gcc does for the System V ABI, and finds their members. */
import type { DataModel } from "./data_model.ts";
import type { Tokens } from "./tokens.ts";
import { bitFieldType, type Field, type IntegerType, type Qualified, type RecordBody } from "./types.ts";

/** What is asked of a member's place, or of a whole record's. */
export interface Placement {
  /** The attribute `packed`. */
  readonly packed: boolean;
  /** The attribute `aligned`, or `_Alignas`. */
  readonly aligned?: number;
}

/** A member as it is declared. */
export interface DeclaredMember extends Placement {
  /** Empty if it has none. */
  readonly name: string;
  /** Its type. */
  readonly meaning: Qualified;
  /** Present if it is a bit-field. */
  readonly width?: number;
}

/** The least multiple of `step` that is not below `value`. */
export function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

/** The greatest alignment that `#pragma pack` allows at the token `at`. */
export function packingAt(tokens: Tokens, at: number): number {
  const saved: { readonly label?: string; readonly packing: number }[] = [];
  let packing = Infinity;
  for (const { words } of tokens.packings.filter((pragma) => pragma.at <= at)) {
    const number = words.find((word) => /^\d/.test(word));
    const label = words.slice(1).find((word) => word !== number);
    if (words[0] === "push") saved.push({ label, packing });
    else if (words[0] === "pop") {
      const index = saved.findLastIndex((entry) => label === undefined || entry.label === label);
      packing = saved.splice(index)[0]?.packing ?? packing;
    } else if (words.length > 0 && words[0] !== number) tokens.refuse(`\`#pragma pack(${words[0]})\``, at);
    if (number !== undefined || words.length === 0) packing = Number(number) || Infinity;
  }
  return packing;
}

/** Gives each member its place. `packing` is what `#pragma pack` allows. */
export function layOut(
  model: DataModel,
  isUnion: boolean,
  members: readonly DeclaredMember[],
  whole: Placement,
  packing: number,
): RecordBody {
  const fields: Field[] = [];
  let alignment = whole.aligned ?? 1;
  let end = 0;
  for (const { name, meaning, width, aligned, packed } of members) {
    const natural = meaning.alignment ?? model.alignmentOf(meaning.type);
    const isPacked = packed || whole.packed;
    const bits = 8 * (model.sizeOf(meaning.type) ?? 0);
    let own = Math.min(Math.max(isPacked ? 1 : natural, aligned ?? 1), packing);
    let start = isUnion ? 0 : end;
    if (width === undefined) {
      start = roundUp(start, 8 * own);
      fields.push({ ...meaning, name, offset: start / 8 });
    } else if (width === 0) start = roundUp(start, 8 * Math.max(natural, aligned ?? 1));
    else {
      if (aligned !== undefined) start = roundUp(start, 8 * Math.min(aligned, packing));
      if (packing !== Infinity) own = Math.min(Math.max(natural, own), packing);
      else if (!isPacked && start % (8 * natural) + width > bits) start = roundUp(start, 8 * natural);
      const type = bitFieldType(meaning.type as IntegerType, width);
      const bitField = { width, shift: start % 8 };
      if (name !== "") fields.push({ ...meaning, type, name, offset: Math.floor(start / 8), bitField });
    }
    if (width === undefined || name !== "") alignment = Math.max(alignment, own);
    end = Math.max(end, start + (width ?? bits));
  }
  return { fields, size: roundUp(end, 8 * alignment) / 8, alignment };
}

/** The members that lead to the one of that name: several, if it is inside anonymous ones. */
export function pathTo({ fields }: RecordBody, name: string): Field[] | undefined {
  for (const field of fields) {
    if (field.name === name) return [field];
    const rest = field.name === "" && field.type.kind === "record" ? pathTo(field.type.body!, name) : undefined;
    if (rest) return [field, ...rest];
  }
}
