/** The report's data (`PageData` in page_data.ts), and the questions that the page asks of it. */

export const data = JSON.parse(document.getElementById("data").textContent);

function recordsOf(columns) {
  const fields = Object.keys(columns);
  return (columns.row ?? []).map((_, index) => {
    const record = { index };
    for (const field of fields) record[field] = columns[field][index];
    return record;
  });
}

export const points = recordsOf(data.points);
export const steps = recordsOf(data.steps);
export const pointsByRow = Map.groupBy(points, ({ row }) => row);
export const findingsByRow = Map.groupBy(data.findings, ({ row }) => row);

/** Whether a finding leaves the reader something to do. */
export function isOpen({ kind }) {
  return kind !== "proved" && kind !== "unreachable" && kind !== "assumption";
}

/** Negative if the place `a` comes before `b`. */
export function comparePlaces(a, b) {
  return a.row - b.row || a.column - b.column;
}

/** The facts of the value with this number. A value that the report left out has none. */
export function factsOf(number) {
  const node = data.values[number] ?? [];
  return typeof node === "string" ? [node] : node.flatMap(factsOf);
}

/** The name in a fact such as `x ↦ [0, 1]`, of an environment or a heap. Other facts have none. */
export function boundIn(fact) {
  return /^([^([{]+?) ↦ /.exec(fact)?.[1];
}

/** Whether the character at a place belongs to a point. */
export function contains(point, place) {
  return comparePlaces(point, place) <= 0 && comparePlaces(place, { row: point.endRow, column: point.endColumn }) < 0;
}

/** The innermost point around a place. */
export function pointAround(place) {
  return points.findLast((point) => contains(point, place));
}

/** The nearest point whose text holds that of another. */
export function enclosing(inner) {
  return points.findLast((point) => point.index < inner.index && contains(point, inner));
}

/** The file that a row belongs to. */
export function fileOf(row) {
  return data.files.findLast(({ firstRow }) => firstRow <= row);
}

/** A row as people name it. */
export function lineName(row) {
  const { name, firstRow } = fileOf(row);
  return `line ${row - firstRow + 1}${firstRow > 0 ? ` of ${name}` : ""}`;
}
