/** The results file: JSON Lines with a header, a line for each sweep that starts, and a line for each cell. */
import { InputError } from "../model/input_error.ts";
import type { Source } from "../model/source.ts";
import type { Cell, SweepData, SweepRecord } from "./records.ts";
import { upgraded } from "./upgrade.ts";

const FORMAT = "marrow-results";
const VERSION = 1;

/** The first line of a results file. */
export const HEADER = `${JSON.stringify({ format: FORMAT, version: VERSION })}\n`;

/** The line that starts a sweep. */
export function sweepLine({ programs, configurations }: SweepRecord): string {
  return `${JSON.stringify({ sweep: { programs, configurations } })}\n`;
}

/** The line of a cell. */
export function cellLine(cell: Cell): string {
  return `${JSON.stringify({ cell })}\n`;
}

type Shape = (value: unknown) => boolean;

const text: Shape = (value) => typeof value === "string";
const amount: Shape = (value) => typeof value === "number" && value >= 0 && value < Infinity;
const like = (pattern: RegExp): Shape => (value) => typeof value === "string" && pattern.test(value);
const optional = (shape: Shape): Shape => (value) => value === undefined || shape(value);
const list = (shape: Shape, length?: number): Shape => (value) =>
  Array.isArray(value) && value.every(shape) && value.length === (length ?? value.length);
const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;
const table = (shape: Shape): Shape => (value) => isObject(value) && Object.values(value).every(shape);
const fields = (shapes: Record<string, Shape>): Shape => (value) =>
  isObject(value) && Object.entries(shapes).every(([name, shape]) => shape(value[name]));

const isRange = list(like(/^(-?\d+|[+-]oo)$/), 2);

const isRelation = fields({
  kind: like(/^(inequality|equality|congruence)$/),
  coefficients: table(like(/^-?[1-9]\d*$/)),
  constant: like(/^-?\d+$/),
  modulus: optional(like(/^[1-9]\d*$/)),
});

const isDescription = fields({
  reachable: (value) => typeof value === "boolean",
  text,
  bounds: optional(table(isRange)),
  relations: optional(list(list(isRelation))),
  closures: optional(list(text)),
  members: optional(list(fields({ kind: text, name: optional(text), range: optional(isRange) }))),
});

const isSweep = fields({
  programs: list(fields({ id: text, file: text, language: text, expected: optional(like(/^(un)?safe$/)) })),
  configurations: list(fields({ id: text, label: text, options: table((value) => typeof value !== "object") })),
});

const hasCellFields = fields({
  program: text,
  configuration: text,
  status: like(/^(complete|unverified|budget|error|failed)$/),
  notes: list(text),
  assertions: amount,
  proved: amount,
  alarms: amount,
  iterations: amount,
  widenings: amount,
  ms: amount,
  gap: optional(amount),
  assumes: optional(list(text)),
  falseProof: optional(text),
  points: optional(
    fields({ total: amount, values: list(isDescription), at: list(list(amount, 5)), loops: optional(list(amount)) }),
  ),
});

function isCell(value: unknown): boolean {
  if (!hasCellFields(value)) return false;
  const { points } = value as Cell;
  return points?.at.every(([, , , before, after]) => before in points.values && after in points.values) ?? true;
}

function parseLine(line: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** What a results file holds. */
export interface Saved extends SweepData {
  /** Whether it ends in part of a line, as a killed sweep may leave. That part is not read. */
  readonly isTorn: boolean;
}

/** Reads a results file: its latest sweep, and all of its cells. An empty text is one with nothing in it yet. */
export function parseResults(source: Source): Saved {
  const lines = source.text.split("\n");
  const last = lines[lines.length - 1];
  const isTorn = last !== "" && (lines.length === 1 ? HEADER.startsWith(last) : parseLine(last) === undefined);
  if (isTorn || last === "") lines.pop();
  let sweep: SweepRecord = { programs: [], configurations: [] };
  const cells: Cell[] = [];
  let start = 0;
  for (const line of lines) {
    const refuse = (cause: string): never => {
      throw new InputError("results error", cause, { source, start, end: start + line.length });
    };
    const record = parseLine(line);
    if (record?.format === FORMAT && Number.isInteger(record.version) && Number(record.version) > 0) {
      if (Number(record.version) > VERSION) {
        refuse(`these results are in version ${record.version} of the format; this Marrow reads up to ${VERSION}`);
      }
    } else if (start === 0) refuse("this is not a file of results from `compare`");
    else if (isSweep(record?.sweep)) sweep = record!.sweep as SweepRecord;
    else if (isCell(record?.cell)) cells.push(upgraded(record!.cell as Cell));
    else if (line.trim() !== "") refuse("this line is neither a sweep nor a cell; delete it to read the rest");
    start += line.length + 1;
  }
  return { programs: sweep.programs, configurations: sweep.configurations, cells, isTorn };
}
