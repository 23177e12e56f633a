/** Cuts a program's text into the rows of a listing, and finds the program points that each row starts and ends. */
import { LineIndex } from "../model/source.ts";
import type { Place, PointValues } from "../model/analysis.ts";

/** A line of the program, or a part of one that holds several statements. */
export interface Row extends Place {
  readonly text: string;
  /** The points whose text starts here, an enclosing one first. */
  starts: readonly PointValues[];
  /** The points whose text ends here, in the order in which they start. */
  ends: readonly PointValues[];
}

/** Negative if `a` comes first. */
export function comparePlaces(a: Place, b: Place): number {
  return a.line - b.line || a.column - b.column;
}

/** The index of the row that holds a place. */
export function rowAt(rows: readonly Row[], place: Place): number {
  // Each line has at least one row, and most have just one.
  let low = Math.min(place.line, rows.length) - 1;
  let high = low + 1 < rows.length && rows[low + 1].line > place.line ? low : rows.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (comparePlaces(rows[middle], place) <= 0) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The index of the row that holds a point's last character. */
export function lastRowOf(rows: readonly Row[], { end }: PointValues): number {
  return rowAt(rows, { line: end.line, column: end.column - 1 });
}

/**
 * The columns at which a line is cut: where a statement starts after another has ended. The parts of a statement that
 * lies within the line stay together if it is at most `width` long.
 */
function cutsOf(points: readonly PointValues[], width: number): number[] {
  const cuts: number[] = [];
  let firstEnd = Infinity;
  let wholeUntil = 0;
  for (const { line, column, end } of points) {
    if (column < wholeUntil) continue;
    if (column >= firstEnd) {
      cuts.push(column);
      firstEnd = Infinity;
    }
    if (end.line !== line) continue;
    firstEnd = Math.min(firstEnd, end.column);
    if (end.column - column <= width) wholeUntil = end.column;
  }
  return cuts;
}

const NONE: readonly never[] = [];

/** Most rows have one or two points, and `push` would make room for seventeen. */
function extended(points: readonly PointValues[], point: PointValues): readonly PointValues[] {
  if (points.length < 2) return points.length === 0 ? [point] : [points[0], point];
  (points as PointValues[]).push(point);
  return points;
}

/** The rows of a text, whose points are in source order. Lines are cut between statements only if `width` is given. */
export function rowsOf(text: string, points: readonly PointValues[], width?: number): Row[] {
  const lines = new LineIndex(text);
  const rows: Row[] = [];
  let next = 0;
  for (let line = 1; line <= lines.count; line++) {
    const whole = lines.line(line);
    const first = next;
    while (next < points.length && points[next].line === line) next++;
    const cuts = width === undefined || next - first < 2 ? [] : cutsOf(points.slice(first, next), width);
    for (let i = 0; i <= cuts.length; i++) {
      const column = i === 0 ? 1 : cuts[i - 1];
      const part = whole.slice(column - 1, i < cuts.length ? cuts[i] - 1 : whole.length);
      rows.push({ line, column, text: part, starts: NONE, ends: NONE });
    }
  }
  while (rows.length > 1 && rows[rows.length - 1].text.trim() === "") rows.pop();
  for (const point of points) {
    const first = rows[rowAt(rows, point)], last = rows[lastRowOf(rows, point)];
    first.starts = extended(first.starts, point);
    last.ends = extended(last.ends, point);
  }
  return rows;
}
