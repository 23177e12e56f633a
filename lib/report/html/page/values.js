/** Abstract values side by side, and the panel that shows those around a point. */
import { boundIn, contains, data, enclosing, factsOf, lineName, points, steps } from "./data.js";
import { announce, button, element, fill, formatCount, remark } from "./dom.js";

const SUBJECT = /^(many )?\S+ [∈→↦] /;

/** What a fact is about, so that `x ∈ [0, 1]` and `x ∈ [0, 2]` share a row. */
function subjectOf(fact) {
  return SUBJECT.exec(fact)?.[0] ?? fact;
}

/** Those that say nothing come last. */
export function factList(facts) {
  const isVacuous = (fact) => fact.endsWith(" ∈ [-∞, +∞]");
  const sorted = facts.toSorted((a, b) => isVacuous(a) - isVacuous(b));
  const item = (fact) => element("li", isVacuous(fact) ? { class: "vacuous" } : {}, fact);
  return element("ul", { class: "facts" }, sorted.map(item));
}

/**
 * Compares values, each a `{ title, value, emphasis }`: a table of what differs, then the facts that all share. A cell
 * that differs from the one before it takes its column's `emphasis` as its class.
 */
export function comparison(columns) {
  const lists = columns.map(({ value }) => factsOf(value));
  const shared = lists.map((facts) => new Set(facts)).reduce((a, b) => a.intersection(b));
  const own = lists.map((facts) => Map.groupBy(facts.filter((fact) => !shared.has(fact)), subjectOf));
  const subjects = [...new Set(own.flatMap((groups) => [...groups.keys()]))];
  const paired = subjects.filter((subject) => SUBJECT.test(subject));
  const rows = [
    ...paired.map((subject) => own.map((groups) => groups.get(subject) ?? [])),
    own.map((groups) => [...groups].filter(([subject]) => !SUBJECT.test(subject)).flatMap(([, facts]) => facts)),
  ].filter((row) => row.some((facts) => facts.length > 0));
  const cell = (facts, i, row) => {
    const classOf = (fact) => i > 0 && !row[i - 1].includes(fact) ? columns[i].emphasis ?? "" : "";
    const shown = facts.map((fact) => element("div", { class: classOf(fact) }, fact));
    return element("td", {}, shown.length > 0 ? shown : "–");
  };
  const table = element(
    "table",
    {},
    element("thead", {}, element("tr", {}, columns.map(({ title }) => element("th", { scope: "col" }, title)))),
    element("tbody", {}, rows.map((row) => element("tr", {}, row.map(cell)))),
  );
  const heading = columns.length === 1 ? columns[0].title : "Unchanged";
  return [rows.length > 0 && table, shared.size > 0 && [element("h3", {}, heading), factList([...shared])]];
}

/** The text that starts at a place, up to the end of its line. */
export function excerptAt({ row, column, endRow, endColumn }) {
  const text = (data.lines[row] ?? "").slice(column, endRow === row ? endColumn : undefined).trim();
  return text.length > 120 || endRow > row ? `${text.slice(0, 120)} …` : text;
}

function pointValues(point) {
  if (point.before < 0) return remark("This report is too large to hold the values at this point.");
  if (data.values[point.before] === "⊥") return remark("No run reaches this point.");
  const [before, after] = [point.before, point.after].map(factsOf);
  // An expression takes an environment and gives a value, and those two have nothing to compare.
  const isExpression = before.some(boundIn) && !after.some(boundIn);
  return [
    point.isHead && remark("A cycle passes here, so what holds before it is an invariant of every round."),
    isExpression
      ? [element("h3", {}, "Value"), factList(after), element("h3", {}, "Before"), factList(before)]
      : comparison([{ title: "Before", value: point.before }, {
        title: "After",
        value: point.after,
        emphasis: "changed",
      }]),
  ];
}

function calleesAt(point) {
  const calls = data.calls.filter((call) => contains(point, call) && call.row === point.row).slice(0, 20);
  const item = ({ column, callees }) =>
    element("li", {}, `At column ${column + 1}: `, element("code", {}, callees.join(", ") || "never made"));
  return calls.length > 0 && [element("h3", {}, "Calls"), element("ul", { class: "plain" }, calls.map(item))];
}

export class ValuesPanel {
  #actions;
  #body = element("div", {});
  #moves = element("div", { class: "controls" });

  constructor(panel, actions) {
    this.#actions = actions;
    this.#moves.append(
      button({}, () => actions.movePoint(-1), "← Previous"),
      button({}, () => actions.movePoint(1), "Next →"),
      button({}, actions.moveOut, "Enclosing"),
    );
    panel.append(points.length > 0 ? this.#moves : "", this.#body);
    const advice = points.length > 0 ? "Choose a point in the source, by a click or with the arrow keys." : "";
    fill(this.#body, remark(data.isComplete ? advice : "Only a complete analysis has values at its points."));
  }

  /** `notes` are elements that go above the values. */
  show(point, notes) {
    const place = `${lineName(point.row)}, column ${point.column + 1}`;
    const own = point.isHead ? steps.filter(({ row, column }) => row === point.row && column === point.column) : [];
    this.#moves.lastChild.setAttribute("aria-disabled", enclosing(point) === undefined);
    fill(
      this.#body,
      element("h2", {}, `${point.kind} at ${place}`),
      element("pre", {}, excerptAt(point)),
      notes,
      pointValues(point),
      calleesAt(point),
      own.length > 0 &&
        button(
          { class: "link follow" },
          () => this.#actions.showStep(own[0].index),
          `Follow the ${formatCount(own.length)} steps of the iteration here`,
        ),
    );
    announce(`${point.kind} at ${place}. After it: ${factsOf(point.after).slice(0, 8).join(", ")}`);
  }
}
