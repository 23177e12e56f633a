/** Chooses the abstract values that stand beside each row of a listing. */
import { type Description, EMPTY_STORE, type Place, type PointValues } from "../model/analysis.ts";
import { comparePlaces, lastRowOf, type Row, rowAt } from "./rows.ts";

/** A store of more variables than this is shown only in part, beside a statement. */
const FEW = 4;

/** The same beside a loop, and the most variables shown of any large store. */
const MOST = 10;

/** In a program with more variables than this, comparing the stores around every call would cost too much. */
const MOST_COMPARED = 100;

const WORD = /[\w'$\u00C0-\u1FFF\u3040-\uD7FF]+/g;

/** A value beside a row. */
export interface Remark {
  readonly text: string;
  readonly kind: "value" | "invariant" | "dead";
}

const UNREACHABLE: Remark = { text: "unreachable", kind: "dead" };

type Side = "before" | "after";

function about(point: PointValues, side: Side, words: Iterable<string>, few = FEW): Description {
  return aroundHeap(point, point.about?.(side, words, few, MOST) ?? point[side], side);
}

/** The description with only the objects that its own addresses point to, and those that the point has changed. */
function aroundHeap(point: PointValues, description: Description, side: Side): Description {
  const { objects, pointers = [], rest } = description;
  if (objects === undefined) return description;
  const earlier = new Set((side === "after" ? point.before.objects ?? [] : objects).flatMap(({ texts }) => texts));
  const texts = objects.filter(({ name, texts }) =>
    pointers.some(({ to }) => to === name) || texts.some((text) => !earlier.has(text))
  ).flatMap(({ texts }) => texts);
  return { ...description, text: [rest, ...texts].join("; ") };
}

function isReached(point: PointValues): boolean {
  return point.isReached ?? point.before.reachable;
}

/** Whether the points are statements, which turn one store into another, and not expressions. */
export function areStatements(points: readonly PointValues[]): boolean {
  const reached = points.find((point) => about(point, "after", [], 0).reachable);
  return reached === undefined || about(reached, "after", [], 0).bounds !== undefined;
}

function* wordsOfRows(rows: readonly Row[], first: number, last: number): Generator<string> {
  for (let index = first; index <= last; index++) yield* rows[index].text.match(WORD) ?? [];
}

/** Lazy for several rows, since only the first few words of a long statement are wanted. */
function wordsIn(rows: readonly Row[], first: number, last: number): Iterable<string> {
  return first === last ? rows[first].text.match(WORD) ?? [] : wordsOfRows(rows, first, last);
}

/** A call may change variables that its statement does not name. */
function changedBy(point: PointValues): string[] {
  const [before, after] = [about(point, "before", [], MOST_COMPARED), about(point, "after", [], MOST_COMPARED)];
  const changed = Object.entries(after.bounds ?? {}).filter(([name, now]) => `${before.bounds?.[name]}` !== `${now}`);
  return changed.map(([name]) => name);
}

/** Nothing is said where nothing is known of no variable. */
function valueRemark({ text }: Description): Remark[] {
  return text === "⊤" || text === EMPTY_STORE ? [] : [{ text, kind: "value" }];
}

/** The invariant of each loop that starts in a row, then the store at the end of the row. */
export function storesBeside(rows: readonly Row[], index: number, hasCall: boolean): Remark[] {
  const { starts, ends, text } = rows[index];
  const [first] = starts;
  const wordsOf = (point: PointValues): Iterable<string> => wordsIn(rows, rowAt(rows, point), lastRowOf(rows, point));
  const invariants = starts.filter((point) => point.loop && isReached(point)).map((loop): Remark => ({
    text: `invariant: ${about(loop, "before", wordsOf(loop), MOST).text}`,
    kind: "invariant",
  }));
  const isOpen = (point: PointValues): boolean => lastRowOf(rows, point) > index;

  // A statement that the row holds whole speaks for it, before one that the row only closes.
  const whole = starts.filter((point) => !isOpen(point));
  const candidates = whole.length > 0 ? whole : starts.length > 0 || /\{\s*$/.test(text) ? [] : ends;
  if (candidates.length > 0) {
    const last = candidates.reduce((a, b) => comparePlaces(b.end, a.end) > 0 ? b : a);
    const after = about(last, "after", hasCall ? [...wordsOf(last), ...changedBy(last)] : wordsOf(last));
    if (!after.reachable) {
      if (isReached(last)) return [...invariants, { text: "⊥ (does not go on)", kind: "dead" }];
      return whole.length > 0 ? [UNREACHABLE] : [];
    }
    if (invariants.length === 0) return valueRemark(after);
    return [...invariants, { text: `after: ${after.text}`, kind: "value" }];
  }
  if (first !== undefined && !isReached(first)) return [UNREACHABLE];
  if (invariants.length > 0) return invariants;

  // The head of a branch or of a function shows what enters it. A loop's `before` is not that.
  const inner = rows[index + 1]?.starts[0];
  if (inner === undefined || inner.loop || first === undefined && !/\{\s*$/.test(text)) return [];
  const entering = about(inner, "before", wordsIn(rows, index, index));
  return entering.reachable ? valueRemark(entering) : [];
}

/** What an assertion was tested against. The store after it would show only the runs in which it holds. */
export function storeBefore(rows: readonly Row[], index: number, assertion: Place): Remark[] {
  const statement = rows[index].starts.findLast((point) => comparePlaces(point, assertion) <= 0);
  if (statement === undefined || statement.loop) return [];
  const { text } = about(statement, "before", wordsIn(rows, index, lastRowOf(rows, statement)));
  return text === "⊤" || text === EMPTY_STORE ? [] : [{ text: `given: ${text}`, kind: "value" }];
}

/** The value of the first expression that starts in a row. */
export function valueBeside({ starts: [first] }: Row): Remark[] {
  if (first === undefined) return [];
  if (first.after.reachable) return [{ text: aroundHeap(first, first.after, "after").text, kind: "value" }];
  return [first.before.reachable ? { text: "⊥ (gives no value)", kind: "dead" } : UNREACHABLE];
}
