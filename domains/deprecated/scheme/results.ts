import { type Signature, UNIT, Variant } from "../../../lib/mod.ts";

/** Builds the results of a primitive whose type is a variant. */
interface Results<Name extends string> {
  /** A concrete result. */
  one(name: Name, payload?: unknown): Variant;
  /** An abstract result, from the payload of each constructor that is possible. */
  among(payloads: Readonly<Record<Name, unknown>>): Variant | undefined;
}

/** Refuses a result that does not have just these constructors. */
export function resultsOf<Name extends string>(
  { result: { cases }, misfit }: Signature,
  names: readonly Name[],
): Results<Name> {
  const tags = new Map(cases.map(({ name, tag }) => [name, tag]));
  if (cases.length !== names.length || !names.every((name) => tags.has(name))) {
    misfit(`a result with the constructors ${names.join(", ")}`);
  }
  return {
    one: (name, payload = UNIT) => new Variant(tags.get(name)!, payload),
    among: (payloads) =>
      cases.reduceRight<Variant | undefined>((next, { name, tag }) => {
        const payload = payloads[name as Name];
        return payload === undefined ? next : new Variant(tag, payload, -1, 0, next);
      }, undefined),
  };
}
