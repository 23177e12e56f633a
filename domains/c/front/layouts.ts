import type { Layout, Scalar } from "../../primitives/memory/mod.ts";
import type { DataModel } from "./data_model.ts";
import type { BitField, RecordType, ScalarType, Type } from "./types.ts";

/** Tells the memory about C's types. Equal scalars are one object. */
export class Layouts {
  readonly #model: DataModel;
  readonly #scalars = new Map<string, Scalar>();
  readonly #records = new Map<RecordType, Layout>();

  /** For the types of `model`. */
  constructor(model: DataModel) {
    this.#model = model;
  }

  /** How a value of the type is stored. */
  scalar(type: ScalarType, bitField?: BitField): Scalar {
    const kind = type.kind !== "integer" ? type.kind : type.signed ? "signed" : "unsigned";
    const bits = bitField?.width ?? (type.kind === "float" ? type.format : 8 * this.#model.sizeOf(type)!);
    const shift = bitField?.shift ?? 0;
    const key = `${kind} ${bits} ${shift}`;
    if (!this.#scalars.has(key)) this.#scalars.set(key, { kind, bits, shift });
    return this.#scalars.get(key)!;
  }

  /** What an object of the type is made of. An array whose rows have a variable length is one long row. */
  of(type: Type, bitField?: BitField): Layout {
    switch (type.kind) {
      case "array": {
        const stride = this.#model.sizeOf(type.element);
        if (stride === undefined) return this.of(type.element);
        if (stride === 0) return { kind: "record", members: [] };
        const array = { kind: "array", element: this.of(type.element), stride } as const;
        return typeof type.length === "number" && type.length > 0 ? { ...array, length: type.length } : array;
      }
      case "record": {
        if (!this.#records.has(type)) {
          const fields = type.body?.fields ?? [];
          // An array of length 0 that is not the last member only marks a place.
          const members = fields.filter((field) => field === fields.at(-1) || this.#model.sizeOf(field.type) !== 0)
            .map(({ name, offset, type, bitField }) => ({ name, offset, layout: this.of(type, bitField) }));
          this.#records.set(type, { kind: "record", members });
        }
        return this.#records.get(type)!;
      }
      case "void":
      case "function":
        return { kind: "record", members: [] };
      default:
        return { kind: "scalar", scalar: this.scalar(type, bitField) };
    }
  }
}
