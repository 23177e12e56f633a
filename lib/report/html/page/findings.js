/** Verdicts, alarms and assumptions, each with what is known of its cause. */
import { comparePlaces, data, factsOf, isOpen, lineName, pointsByRow, steps } from "./data.js";
import { button, element, fill, formatCount, remark } from "./dom.js";
import { badgeOf } from "./source.js";
import { excerptAt, factList } from "./values.js";

/** How many findings are listed at a time. */
const BATCH = 50;

const isAssumption = ({ kind }) => kind === "assumption";
const RUN = data.findings.some(isAssumption) ? "run that meets the assumptions" : "run";

const MEANINGS = {
  proved: `It holds in every ${RUN}.`,
  unreachable: `No ${RUN} reaches it.`,
  assumption: "The proofs hold for the runs that meet this.",
  unknown: "The analysis cannot tell whether it holds.",
  fails: "It fails whenever it is reached.",
  alarm: "The analysis cannot rule this error out.",
};

function blameOf({ variables, losses, more }, actions) {
  if (variables.length === 0) return undefined;
  const names = element("code", {}, variables.join(", "));
  if (losses.length === 0) {
    return remark("No widening in this iteration gave up a bound on ", names, ".");
  }
  const item = ({ step, row, text }) => {
    const name = row < 0 ? "A widening" : `The widening at ${lineName(row)}`;
    const link = step < steps.length ? button({ class: "link" }, () => actions.showStep(step), name) : name;
    return element("li", {}, link, ` ${text}`);
  };
  return [
    element("h3", {}, "Bounds given up on ", names),
    element("ul", { class: "plain losses" }, losses.map(item)),
    more > 0 && remark(`And ${formatCount(more)} more, further from the assertion.`),
  ];
}

/** The widest point that starts at a finding and ends on its line, or else the rest of that line. */
function spanOf(finding) {
  const { row, column } = finding;
  return pointsByRow.get(row)?.find((point) => point.column === column && point.endRow === row) ?? finding;
}

/** The card of a finding. An open one is explained. */
export function findingCard(finding, actions) {
  const { kind, row, witness, blame, message, provedBy } = finding;
  const summary = button(
    { class: "summary" },
    () => actions.showFinding(finding),
    badgeOf(finding),
    element("code", {}, excerptAt(spanOf(finding))),
    element("span", { class: "place" }, row < 0 ? "" : lineName(row)),
  );
  const meaning = witness === undefined
    ? remark(MEANINGS[kind])
    : element("p", { class: "witness", tabindex: 0 }, witness);
  const details = isAssumption(finding)
    ? remark(`Assumes ${message}.`)
    : isOpen(finding)
    ? [meaning, blame && blameOf(blame, actions)]
    : provedBy && remark("By ", element("code", {}, provedBy));
  return element("div", { class: `finding ${kind}`, title: MEANINGS[kind] }, summary, details);
}

function findingList(title, findings, actions) {
  const list = element("div", {});
  const more = button({ class: "link" }, () => {
    const first = list.children.length;
    extend();
    list.children[first].querySelector("button").focus();
  });
  const extend = () => {
    const shown = list.children.length;
    list.append(...findings.slice(shown, shown + BATCH).map((finding) => findingCard(finding, actions)));
    const left = findings.length - list.children.length;
    more.textContent = `Show more (${formatCount(left)} left)`;
    more.hidden = left === 0;
  };
  extend();
  return findings.length > 0 && [element("h2", {}, `${title} (${formatCount(findings.length)})`), list, more];
}

export function showFindings(panel, actions) {
  const findings = data.findings.toSorted(comparePlaces);
  const none = data.isComplete ? "The program has no assertion, and raises no alarm." : "Nothing was checked.";
  fill(
    panel,
    findings.every(isAssumption) && remark(none),
    findingList("Open", findings.filter(isOpen), actions),
    findingList("Proved", findings.filter((finding) => !isOpen(finding) && !isAssumption(finding)), actions),
    findingList("Assumed", findings.filter(isAssumption), actions),
    data.result >= 0 && [
      element("h2", {}, data.isComplete ? "Result" : "Result, not verified"),
      factList(factsOf(data.result)),
    ],
  );
}
