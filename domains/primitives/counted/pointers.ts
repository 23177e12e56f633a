/** Pointers. An abstract one is a set of addresses, each of which names a program point and a call string. */
import type { BaseType, Description, Program, Resolver, Settings, TypeItem } from "../../../lib/mod.ts";
import { type Address, addressOf, type CallString, isSubset, membersOf, union } from "../closures_addresses.ts";
import { noFinders, type References, type Referring } from "../references.ts";
import type { Pointer } from "./objects.ts";

/** How many of the elements of an array, and of the objects that one place makes at once, are kept apart. */
export function mostApart({ context }: Settings): number {
  return 16 + 4 * context;
}

function noPoints(): Map<number, number> {
  return new Map();
}

/** The address of the objects past `mostApart`. They share it with all that start at the same place in the text. */
export function overflowAddress(program: Program, point: number, calls: CallString): Address {
  const points = program.derive(noPoints);
  const { start } = program.spanOf(point);
  if (!points.has(start)) points.set(start, point);
  return addressOf(program, points.get(start)!, calls, "others");
}

/** As `@3:14`: the line and the column of an allocation. */
export function placeName(program: Program, point: number): string {
  const { line, column } = program.placeOf(point);
  return `@${line}:${column}`;
}

/** The type of pointers. */
export class Pointers implements BaseType<Pointer, References>, Referring<References> {
  /** Any pointer. */
  readonly top: References = "any";
  /** Inclusion. */
  readonly leq: (a: References, b: References) => boolean = isSubset;
  /** Union. */
  readonly join: (a: References, b: References) => References = union;
  /** Union: a program has finitely many addresses. */
  readonly widen: (a: References, b: References) => References = union;

  /** Tells the analyser that there are pointers to look for. */
  constructor(resolver: Resolver) {
    resolver.shared(noFinders).hasPointers = true;
  }

  /** Its own addresses. */
  references(abstract: References): References {
    return abstract;
  }

  /** ⊤: an object does not know its call string. */
  abstract(): References {
    return "any";
  }

  /** As far as an object knows where it was allocated. */
  contains(abstract: References, { point }: Pointer, { program }: { readonly program: Program }): boolean {
    const isAt = (address: Address): boolean =>
      address.point === point ||
      (address.label === "others" && program.spanOf(address.point).start === program.spanOf(point).start);
    return abstract === "any" || membersOf(abstract).some(isAt);
  }

  /** The place of its allocation. */
  show({ point }: Pointer, program: Program): string {
    return placeName(program, point);
  }

  /** The distinct places of its addresses, in source order; `undefined` for any. */
  placesOf(abstract: References, program: Program): string[] | undefined {
    if (abstract === "any") return undefined;
    const points = membersOf(abstract).map(({ point }) => point);
    points.sort((a, b) => program.spanOf(a).start - program.spanOf(b).start);
    return [...new Set(points.map((point) => placeName(program, point)))];
  }

  /** Its places. */
  describe(abstract: References, program: Program): Description {
    const places = this.placesOf(abstract, program) ?? ["⊤"];
    return { reachable: true, text: places.length === 1 ? places[0] : `{${places.join(", ")}}` };
  }
}

/** Pointers into a counted heap. */
export const pointers: TypeItem = (resolver) => new Pointers(resolver);
