/**
 * A checked semantics as JSON, so that a large one need not be parsed and checked at every start. The core is a cyclic
 * graph: each object is a row of a table, and a negative number stands for a row.
 */
import type { Source } from "../model/source.ts";
import type { Semantics, Skeleton, TypeDeclaration, ValueDeclaration } from "./core.ts";

/** Row 0 is the source, and row 1 this. */
interface Contents {
  readonly text: string;
  readonly entryText: string;
  readonly entry: Skeleton;
  readonly types: readonly TypeDeclaration[];
  readonly values: readonly ValueDeclaration[];
}

/** The snapshot of a semantics that has no modules, with the skeleton `entryText`. */
export function snapshotOf(semantics: Semantics, entryText: string): string {
  const { source } = semantics;
  const contents: Contents = {
    text: source.text,
    entryText,
    entry: semantics.skeleton({ file: "entry", text: entryText }),
    types: [...semantics.types.values()],
    values: [...semantics.values.values()],
  };
  const rows = new Map<object, number>([[source, 0], [contents, 1]]);
  const encode = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (!rows.has(value)) rows.set(value, rows.size);
    return -1 - rows.get(value)!;
  };
  const lines: string[] = [];
  for (const row of rows.keys()) {
    const fields = Object.entries(row === source ? {} : row).map(([key, value]) => [key, encode(value)]);
    lines.push(JSON.stringify(Array.isArray(row) ? fields.map(([, value]) => value) : Object.fromEntries(fields)));
  }
  return `[${lines.join()}]\n`;
}

/** What a snapshot holds, if it was made from just this text and this entry. Its `skeleton` gives only the entry. */
export function restore(snapshot: string, source: Source, entryText: string): Semantics | undefined {
  const rows = JSON.parse(snapshot) as Record<string, unknown>[];
  if (rows[1].text !== source.text || rows[1].entryText !== entryText) return undefined;
  rows[0] = source as unknown as Record<string, unknown>;
  for (let i = 1; i < rows.length; i++) {
    const row = rows[i];
    for (const key in row) {
      const value = row[key];
      if (typeof value === "number" && value < 0) row[key] = rows[-1 - value];
    }
  }
  const { entry, types, values } = rows[1] as unknown as Contents;
  const byName = <T extends { name: string }>(all: readonly T[]): Map<string, T> =>
    new Map(all.map((each) => [each.name, each]));
  return { source, types: byName(types), values: byName(values), skeleton: () => entry };
}
