/** Ties the source, the tabs and the keyboard together. */
import { comparePlaces, contains, data, enclosing, findingsByRow, isOpen, pointAround } from "./data.js";
import { points, pointsByRow, steps } from "./data.js";
import { findingCard, showFindings } from "./findings.js";
import { SourcePane } from "./source.js";
import { Stepper } from "./stepper.js";
import { ValuesPanel } from "./values.js";

/** How many findings stand above the values of a point. */
const MOST_CARDS = 5;

const byId = (id) => document.getElementById(id);
const tabs = [...document.querySelectorAll("[role=tab]")];

/** The chosen point and the chosen finding, if any. */
const chosen = {};

function openTab(id) {
  for (const tab of tabs) {
    const panel = byId(tab.getAttribute("aria-controls"));
    const isShown = panel.id === id;
    if (!isShown && panel.contains(document.activeElement)) byId(`${id}-tab`).focus();
    tab.setAttribute("aria-selected", isShown);
    tab.tabIndex = isShown ? 0 : -1;
    panel.hidden = !isShown;
  }
}

/** What the parts of the page can ask for. Each does nothing where there is nowhere to go. */
const actions = {
  showPoint(point, finding) {
    if (point === undefined) return;
    Object.assign(chosen, { point, finding });
    const here = finding ? [finding] : (findingsByRow.get(point.row) ?? []).filter((each) => contains(point, each));
    valuesPanel.show(point, here.slice(0, MOST_CARDS).map((each) => findingCard(each, actions)));
    sourcePane.mark(point);
    openTab("values");
  },
  showFinding(finding) {
    if (finding === undefined) return;
    chosen.finding = finding;
    const point = pointAround(finding);
    if (point === undefined) sourcePane.mark(finding);
    else actions.showPoint(point, finding);
  },
  showStep(at) {
    if (steps[at] === undefined) return;
    const { row, column } = steps[at];
    stepper.show(at);
    sourcePane.mark(pointsByRow.get(row)?.find((point) => point.isHead && point.column === column) ?? { row, column });
    openTab("iteration");
  },
  moveStep: (by) => actions.showStep(stepper.at + (byId("iteration").hidden ? 0 : by)),
  movePoint: (by) => actions.showPoint(points[chosen.point ? chosen.point.index + by : 0]),
  moveOut: () => actions.showPoint(chosen.point && enclosing(chosen.point)),
};

function moveLine(by) {
  const from = chosen.point?.row;
  if (from === undefined) return actions.movePoint(1);
  const near = by > 0 ? points.find(({ row }) => row >= from + by) : points.findLast(({ row }) => row <= from + by);
  actions.showPoint(pointsByRow.get((near ?? points.at(by > 0 ? -1 : 0)).row)[0]);
}

/** Goes round the open findings, or all of them if none is open. */
function moveFinding(by) {
  const findings = (data.findings.some(isOpen) ? data.findings.filter(isOpen) : data.findings).toSorted(comparePlaces);
  const at = findings.indexOf(chosen.finding);
  const next = Math.max(0, findings.findIndex((finding) => chosen.point && comparePlaces(finding, chosen.point) >= 0));
  actions.showFinding(findings.at((at >= 0 ? at + by : by > 0 ? next : next - 1) % findings.length));
}

/** Without points, these keys scroll as usual. */
const POINT_KEYS = new Map([
  ["arrowdown", () => moveLine(1)],
  ["arrowup", () => moveLine(-1)],
  ["pagedown", () => moveLine(25)],
  ["pageup", () => moveLine(-25)],
  ["arrowright", () => actions.movePoint(1)],
  ["arrowleft", () => actions.movePoint(-1)],
  ["home", () => actions.showPoint(points[0])],
  ["end", () => actions.showPoint(points.at(-1))],
  ["u", actions.moveOut],
]);

const PAGE_KEYS = new Map([
  ...points.length > 0 ? POINT_KEYS : [],
  ["n", () => moveFinding(1)],
  ["p", () => moveFinding(-1)],
  ["]", () => actions.moveStep(1)],
  ["[", () => actions.moveStep(-1)],
]);

/** Whether the focused element has its own use for a key: the slider moves, and a long panel scrolls. */
function isClaimed({ key, target, defaultPrevented }) {
  const isVertical = /^(Arrow(Up|Down)|Page(Up|Down)|Home|End)$/.test(key);
  if (target.matches?.("input")) return isVertical || key.startsWith("Arrow");
  const panel = target.closest?.("[role=tabpanel]");
  return defaultPrevented || isVertical && Boolean(panel) && panel.scrollHeight > panel.clientHeight;
}

function listenForKeys(target, keys) {
  target.addEventListener("keydown", (event) => {
    const action = keys.get(event.key.toLowerCase());
    const isShortcut = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    if (action === undefined || isShortcut || isClaimed(event)) return;
    event.preventDefault();
    action();
  });
}

const sourcePane = new SourcePane(byId("source"), actions.showPoint);
const valuesPanel = new ValuesPanel(byId("values"), actions);
const stepper = new Stepper(byId("iteration"), actions);
showFindings(byId("findings"), actions);
listenForKeys(document, PAGE_KEYS);
for (const [index, tab] of tabs.entries()) {
  const id = tab.getAttribute("aria-controls");
  const moveTo = (other) => () => {
    other.focus();
    other.click();
  };
  tab.addEventListener("click", () => {
    if (id === "iteration") actions.showStep(stepper.at);
    if (id === "values") actions.showPoint(chosen.point);
    openTab(id);
  });
  const [before, after] = [tabs.at(index - 1), tabs[(index + 1) % tabs.length]];
  listenForKeys(tab, new Map([["arrowleft", moveTo(before)], ["arrowright", moveTo(after)]]));
}
openTab("findings");

// The playground frames two reports, and steps through both at once.
if (parent !== self) {
  document.body.classList.add("framed");
  addEventListener("message", ({ source, data }) => source === parent && actions.moveStep(Math.sign(data?.step)));
}
