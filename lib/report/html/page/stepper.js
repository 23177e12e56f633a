/** The iteration, one step at a time. */
import { data, factsOf, lineName, steps } from "./data.js";
import { announce, button, element, fill, formatCount, remark } from "./dom.js";
import { comparison, factList } from "./values.js";

const STEP_MEANINGS = {
  enter: "The iteration starts from what enters the cycle.",
  unroll: "This round is analysed on its own.",
  join: "What came round the cycle is joined in.",
  widen: "The value was still growing, so the widening went beyond the join.",
  narrow: "Another round from a stable value gives a tighter one.",
  stable: "The value holds all that comes round the cycle: it is an invariant.",
};

const PART_MEANINGS = {
  result: " This is the result of a recursive call.",
  argument: " These are the arguments of a recursive call.",
  state: "",
};

/** At a recursive call, the part that the step leaves alone. With the last step, that is the function's summary. */
function otherPart({ kind, part, other }) {
  const title = part === "result"
    ? "For these arguments"
    : kind === "stable"
    ? "Summary of the result"
    : "Result so far";
  return other >= 0 && [element("h3", {}, title), factList(factsOf(other))];
}

function stepValues({ kind, previous, joined, value }) {
  const emphasis = { widen: "lost", narrow: "gained" }[kind] ?? "changed";
  const columns = [
    { title: "Was", value: kind === "stable" && previous === value ? -1 : previous },
    { title: "A join gives", value: joined },
    { title: { widen: "Widened", narrow: "Narrowed", stable: "Invariant" }[kind] ?? "Value", value, emphasis },
  ];
  return comparison(columns.filter((column) => column.value >= 0));
}

export class Stepper {
  /** The position of the step that is shown. */
  at = 0;
  #body = element("div", {});
  #slider = element("input", { type: "range", min: 1, max: steps.length, "aria-label": "Step" });
  #moves;

  constructor(panel, actions) {
    if (steps.length === 0) {
      fill(panel, remark("The analysis took no step at the head of a cycle."));
      return;
    }
    const isSameHead = ({ row, column, name }) => {
      const current = steps[this.at];
      return row === current.row && column === current.column && name === current.name;
    };
    const later = (test) => steps.find((step) => step.index > this.at && test(step));
    this.#moves = [
      ["← Back", () => steps[this.at - 1]],
      ["Step →", () => steps[this.at + 1]],
      ["Next here", () => later(isSameHead)],
      ["Next widening", () => later(({ kind }) => kind === "widen")],
    ].map(([label, target]) => ({ target, control: button({}, () => actions.showStep(target()?.index), label) }));
    this.#slider.addEventListener("input", () => actions.showStep(this.#slider.valueAsNumber - 1));
    panel.append(element("div", { class: "controls" }, this.#moves.map(({ control }) => control), this.#slider));
    panel.append(this.#body);
    if (data.totalSteps > steps.length) {
      panel.append(
        remark(`The report holds the first ${formatCount(steps.length)} of ${formatCount(data.totalSteps)} steps.`),
      );
    }
    this.#draw(0);
  }

  show(at) {
    announce(this.#draw(at));
  }

  /** Gives the step in words. */
  #draw(at) {
    const step = steps[this.at = at];
    const title = `Step ${formatCount(at + 1)} of ${formatCount(steps.length)}`;
    const place = `${step.row < 0 ? step.name : lineName(step.row)}, round ${step.round}`;
    this.#slider.value = at + 1;
    this.#slider.setAttribute("aria-valuetext", `${title}: ${step.kind}`);
    for (const { control, target } of this.#moves) control.setAttribute("aria-disabled", target() === undefined);
    fill(
      this.#body,
      element(
        "h2",
        { class: "step" },
        title,
        element("span", { class: `badge ${step.kind}` }, step.kind),
        element("span", { class: "place" }, place),
      ),
      remark(STEP_MEANINGS[step.kind], PART_MEANINGS[step.part === "result" || step.other >= 0 ? step.part : "state"]),
      stepValues(step),
      otherPart(step),
    );
    return `${title}: ${step.kind} at ${place}`;
  }
}
