/** Ties the editors, the two sides and the link together. Text enters the page only as text. */
/// <reference lib="dom" />
import { Editor } from "./editor.ts";
import { decode, encode } from "./link.ts";
import type { Catalogue, Fault, State } from "./protocol.ts";
import { Side } from "./side.ts";

/** The milliseconds of quiet after an edit, before it is analysed. */
const PAUSE = 400;

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;

const catalogue: Catalogue = JSON.parse(byId("catalogue").textContent!);
const [languageMenu, exampleMenu] = ["language", "example"].map(byId<HTMLSelectElement>);
const shippedSemantics = (): string => catalogue.languages[languageMenu.selectedIndex].semantics;

let pending: ReturnType<typeof setTimeout> | undefined;
const editors = {
  program: new Editor(byId("program"), "Program", onEdit),
  semantics: new Editor(byId("semantics"), "Semantics", onEdit),
};
const script = URL.createObjectURL(new Blob([catalogue.worker], { type: "text/javascript" }));
const sides = ["left", "right"].map((id, at) => {
  byId(id).append(byId<HTMLTemplateElement>("side").content.cloneNode(true));
  return new Side(byId(id), catalogue.choices, script, { onSetting: () => analyse([sides[at]]), onProgress });
});

function currentState(): State {
  const semantics = editors.semantics.text;
  return {
    language: languageMenu.value,
    program: editors.program.text,
    semantics: semantics === shippedSemantics() ? undefined : semantics,
    sides: [sides[0].setting, sides[1].setting],
  };
}

function onEdit(): void {
  clearTimeout(pending);
  pending = setTimeout(analyse, PAUSE);
}

async function analyse(which = sides): Promise<void> {
  const { sides: _, ...texts } = currentState();
  exampleMenu.value = catalogue.examples.find(({ state }) => state.program === texts.program)?.name ?? "";
  byId("reset").hidden = texts.semantics === undefined;
  byId("notice").hidden = true;
  for (const side of which) side.analyse({ ...texts, setting: side.setting });
  history.replaceState(null, "", `#${await encode(currentState())}`);
}

function openTab(name: keyof typeof editors): void {
  for (const each of Object.keys(editors)) {
    byId(each).hidden = each !== name;
    byId(`${each}-tab`).setAttribute("aria-pressed", String(each === name));
  }
}

/** A button that quotes an error and leads to its place. */
function faultButton({ text, place }: Fault): HTMLElement {
  const button = Object.assign(document.createElement("button"), { textContent: text, disabled: !place });
  button.addEventListener("click", () => {
    openTab(place!.editor);
    editors[place!.editor].goTo(place!.from);
  });
  return button;
}

function onProgress(): void {
  byId("stop").hidden = !sides.some(({ isRunning }) => isRunning);
  byId("run").hidden = !byId("stop").hidden;
  const all = sides.flatMap(({ faults, isRunning }) => isRunning ? [] : faults);
  const faults = [...new Map(all.map((fault) => [fault.text, fault])).values()];
  byId("faults").replaceChildren(...faults.map(faultButton));
  for (const [name, editor] of Object.entries(editors)) {
    editor.mark(faults.flatMap(({ place }) => place?.editor === name ? [place] : []));
  }
}

function open(state: State): void {
  clearTimeout(pending);
  languageMenu.value = state.language;
  const examples = catalogue.examples.filter((each) => each.state.language === state.language);
  exampleMenu.replaceChildren(...examples.map(({ name }) => new Option(name)));
  editors.program.open(state.program, state.language);
  editors.semantics.open(state.semantics ?? shippedSemantics(), "skel");
  for (const [at, side] of sides.entries()) side.setting = state.sides[at];
  analyse();
}

async function openLink(): Promise<void> {
  const fragment = location.hash.slice(1);
  const state = await decode(fragment, catalogue.languages.map(({ name }) => name));
  open(state ?? catalogue.examples[0].state);
  byId("notice").hidden = fragment === "" || state !== undefined;
}

/** An example replaces the user's text, so it gets its own entry in the history, and Back brings that text again. */
function openExample(state: State): void {
  history.pushState(null, "");
  open(state);
}

const onClick = (id: string, action: () => void): void => byId(id).addEventListener("click", action);

languageMenu.append(...catalogue.languages.map(({ name }) => new Option(name)));
languageMenu.addEventListener("change", () => {
  openExample(catalogue.examples.find(({ state }) => state.language === languageMenu.value)!.state);
});
exampleMenu.addEventListener("change", () => {
  const { state } = catalogue.examples.find(({ name }) => name === exampleMenu.value)!;
  openExample({ ...state, semantics: currentState().semantics });
});
onClick("program-tab", () => openTab("program"));
onClick("semantics-tab", () => openTab("semantics"));
onClick("reset", () => editors.semantics.replace(shippedSemantics()));
onClick("run", () => analyse());
onClick("stop", () => {
  clearTimeout(pending);
  for (const side of sides) side.stop();
});
onClick("back", () => sides.forEach((side) => side.step(-1)));
onClick("forward", () => sides.forEach((side) => side.step(1)));
addEventListener("hashchange", openLink);
openTab("program");
openLink();
