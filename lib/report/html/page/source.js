/** The source. A block of lines is plain text, which a browser can search, until it comes into view. */
import { boundIn, data, factsOf, fileOf, findingsByRow, pointAround, pointsByRow } from "./data.js";
import { element } from "./dom.js";

const BLOCK = 100;
const MOST_HINTS = 6;
const WORD = /[\p{L}\p{N}_]+/gu;

/**
 * A short form of the values on a line: a cycle's invariant, what reaches a finding, or what the line changes. Where
 * that is nothing, it is what holds of the variables that the line names.
 */
function hintAt(row) {
  const here = pointsByRow.get(row) ?? [];
  const head = here.find(({ isHead }) => isHead);
  const point = head ?? here[0];
  if (point === undefined) return "";
  const before = factsOf(point.before);
  if (before[0] === "⊥") return "unreachable";
  const words = new Set(data.lines[row].match(WORD));
  const symbols = new Set(data.lines[row].split(/[\s()[\]]+/));
  const isNamed = (fact) => {
    const name = boundIn(fact);
    if (name !== undefined) return words.has(name) || symbols.has(name);
    return fact.match(WORD)?.some((word) => !/^\d/.test(word) && words.has(word)) ?? false;
  };
  const last = here.filter(({ endRow }) => endRow === row).reduce((a, b) => b.endColumn > a.endColumn ? b : a, point);
  const known = new Set(before);
  const isChecked = findingsByRow.get(row)?.some(({ kind }) => kind !== "assumption") && before.some(isNamed);
  const changed = last.endRow > row || isChecked ? [] : factsOf(last.after).filter((fact) => !known.has(fact));
  const facts = (head ? before : changed.length > 0 ? changed : before.filter(isNamed))
    .filter((fact) => fact !== "⊤")
    .sort((a, b) => isNamed(b) - isNamed(a));
  return [...facts.slice(0, MOST_HINTS), ...facts.length > MOST_HINTS ? ["…"] : []].join(", ");
}

export function badgeOf({ kind, label }) {
  return element("span", { class: `badge ${kind}` }, label);
}

/** The column of the character under the pointer, if that is in `code`. */
function columnUnder({ clientX: x, clientY: y }, code) {
  const caret = document.caretPositionFromPoint?.(x, y) ?? document.caretRangeFromPoint(x, y);
  const [node, offset] = [caret?.offsetNode ?? caret?.startContainer, caret?.offset ?? caret?.startOffset];
  if (!code.contains(node) || node.nodeType !== Node.TEXT_NODE) return undefined;
  // The caret is at the nearest edge of a character, which may be its right one.
  const range = new Range();
  range.setStart(node, Math.max(0, offset - 1));
  range.setEnd(node, offset);
  const { left, right } = range.getBoundingClientRect();
  range.setStart(code, 0);
  return range.toString().length - Number(left <= x && x < right);
}

export class SourcePane {
  #blocks = [];
  #drawn = new Set();
  #span;

  /** `choose` is told of the point that a click picks. */
  constructor(pane, choose) {
    const watcher = new IntersectionObserver((entries) => {
      for (const { target, isIntersecting } of entries) if (isIntersecting) this.#draw(this.#blocks.indexOf(target));
    }, { root: pane, rootMargin: "600px" });
    for (let first = 0; first < data.lines.length; first += BLOCK) {
      const lines = data.lines.slice(first, first + BLOCK);
      const block = element("div", { class: "block waiting" }, lines.join("\n"));
      block.style.containIntrinsicHeight = `auto ${lines.length}lh`;
      this.#blocks.push(block);
      pane.append(block);
      watcher.observe(block);
    }
    pane.style.setProperty("--digits", String(data.lines.length).length);
    pane.style.setProperty("--longest", data.lines.reduce((most, line) => Math.max(most, line.length), 0));
    this.#draw(0);
    pane.addEventListener("click", (event) => {
      const line = event.target.closest(".line");
      if (line === null || !getSelection().isCollapsed) return;
      const row = Number(line.dataset.row);
      const column = event.target.closest("code") ? columnUnder(event, line.querySelector("code")) : undefined;
      const around = pointAround({ row, column: column ?? Math.max(0, data.lines[row].search(/\S/)) });
      const point = column !== undefined && around?.row === row ? around : pointsByRow.get(row)?.[0] ?? around;
      if (point !== undefined) choose(point);
    });
  }

  /** Marks a span, or without an end the rest of its line, and scrolls to it. */
  mark(span) {
    this.#span = span.row < 0 ? undefined : { endRow: span.row, endColumn: Infinity, ...span };
    const shown = this.#span && this.#blocks[Math.floor(span.row / BLOCK)];
    if (shown) this.#draw(Math.floor(span.row / BLOCK));
    for (const block of this.#drawn) for (const line of block.querySelectorAll(".line")) this.#paint(line);
    if (!shown) return;
    // A block that is out of view has no layout to scroll to.
    shown.style.contentVisibility = "visible";
    const line = shown.querySelector(".current");
    (line.querySelector("mark") ?? line).scrollIntoView({ block: "nearest" });
  }

  #draw(index) {
    const block = this.#blocks[index];
    if (this.#drawn.has(block)) return;
    this.#drawn.add(block);
    block.className = "block";
    block.replaceChildren();
    for (let row = index * BLOCK; row < Math.min(data.lines.length, (index + 1) * BLOCK); row++) {
      const { name, firstRow } = fileOf(row);
      if (row === firstRow && row > 0) block.append(element("h2", {}, name));
      const hint = hintAt(row);
      const findings = [...Map.groupBy(findingsByRow.get(row) ?? [], ({ label }) => label).values()];
      const line = element(
        "div",
        { class: "line", "data-row": row },
        element("span", { class: "number" }, String(row - firstRow + 1)),
        element("code", {}, data.lines[row]),
        element(
          "span",
          { class: "margin" },
          findings.map(([first]) => badgeOf(first)),
          hint && element("span", { class: "hint", title: hint }, hint),
        ),
      );
      this.#paint(line);
      block.append(line);
    }
  }

  #paint(line) {
    const row = Number(line.dataset.row);
    const span = this.#span;
    const isInside = span !== undefined && span.row <= row && row <= span.endRow;
    if (!isInside && !line.classList.contains("inside")) return;
    const text = data.lines[row];
    const isFirst = isInside && row === span.row;
    line.classList.toggle("inside", isInside);
    line.classList.toggle("current", isFirst);
    const code = line.querySelector("code");
    if (!isFirst) return code.replaceChildren(text);
    const end = row === span.endRow ? span.endColumn : Infinity;
    code.replaceChildren(
      text.slice(0, span.column),
      element("mark", {}, text.slice(span.column, end)),
      text.slice(end),
    );
  }
}
