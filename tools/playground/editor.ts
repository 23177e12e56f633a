/** CodeMirror, with the colours of each language. */
import { StreamLanguage, type StreamParser, syntaxHighlighting } from "npm:@codemirror/language@6.13.1";
import { c } from "npm:@codemirror/legacy-modes@6.5.5/mode/clike";
import { scheme } from "npm:@codemirror/legacy-modes@6.5.5/mode/scheme";
import { simpleMode } from "npm:@codemirror/legacy-modes@6.5.5/mode/simple-mode";
import { lintGutter, setDiagnostics } from "npm:@codemirror/lint@6.9.8";
import { EditorState } from "npm:@codemirror/state@6.7.6";
import { classHighlighter } from "npm:@lezer/highlight@1.2.5";
import { basicSetup, EditorView } from "npm:codemirror@6.0.2";
import type { Fault } from "./protocol.ts";

/** A language whose colours need only its keywords and its comments. */
function modeOf(keyword: RegExp, lineComment: RegExp[] = []): StreamParser<unknown> {
  return simpleMode({
    start: [
      ...lineComment.map((regex) => ({ regex, token: "comment" })),
      { regex: /[(/]\*/, token: "comment", push: "comment" },
      { regex: keyword, token: "keyword" },
      { regex: /\d+/, token: "number" },
      { regex: /[A-Z][\w']*/, token: "typeName" },
      { regex: /[\w']+/, token: "variableName" },
    ],
    comment: [{ regex: /\*[)/]/, token: "comment", pop: true }, { regex: /[^*]+|\*/, token: "comment" }],
  });
}

const MODES: Readonly<Record<string, StreamParser<unknown>>> = {
  skel: modeOf(/λ|(?:type|val|binder|let|in|branch|or|end|match|with|require|open)(?![\w'])/),
  while: modeOf(/(?:while|if|else|skip|assert|rand)\b/, [/\/\/.*/]),
  lambda: modeOf(/[λ\\]|(?:let|in)\b/, [/(?:--|\/\/|#).*/]),
  c,
  scheme,
};

/** One text that can be edited. */
export class Editor {
  readonly #view: EditorView;
  readonly #label: string;
  readonly #onEdit: () => void;

  constructor(parent: HTMLElement, label: string, onEdit: () => void) {
    this.#view = new EditorView({ parent });
    this.#label = label;
    this.#onEdit = onEdit;
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Starts afresh with another text. That does not count as an edit. */
  open(doc: string, language: string): void {
    const extensions = [
      basicSetup,
      lintGutter(),
      EditorView.lineWrapping,
      StreamLanguage.define(MODES[language]),
      syntaxHighlighting(classHighlighter),
      EditorView.contentAttributes.of({ "aria-label": this.#label }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.#onEdit()),
    ];
    this.#view.setState(EditorState.create({ doc, extensions }));
  }

  /** Replaces the text, as an edit that can be undone. */
  replace(insert: string): void {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert } });
  }

  /** Underlines these places, and no others. */
  mark(places: readonly NonNullable<Fault["place"]>[]): void {
    const { state } = this.#view, { length } = state.doc;
    const diagnostics = places.map(({ from, to, message }) => (
      { from: Math.min(from, length), to: Math.min(to, length), message, severity: "error" } as const
    ));
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  /** Puts the cursor at an offset. */
  goTo(offset: number): void {
    const anchor = Math.min(offset, this.#view.state.doc.length);
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.#view.focus();
  }
}
