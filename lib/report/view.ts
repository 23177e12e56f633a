import { InputError } from "../program/input_error.ts";

/** The forms of one output, by media type, as Jupyter takes them. */
export type MediaBundle = Readonly<Record<string, string>>;

/** Static output. It shows itself in Jupyter, prints as plain text, and gives its markup to a program. */
export class View {
  /** The plain-text form. */
  readonly text: string;
  readonly #format: "svg" | "html";
  readonly #render: () => string | Promise<string>;
  #markup?: Promise<string>;

  /** `render` gives a standalone SVG or a fragment of HTML, with all text escaped. It runs once, when first needed. */
  constructor(text: string, format: "svg" | "html", render: () => string | Promise<string>) {
    this.text = text;
    this.#format = format;
    this.#render = render;
  }

  /** A fragment of HTML. That of a picture is its `<svg>` element. */
  html(): Promise<string> {
    return this.#markup ??= Promise.resolve().then(this.#render);
  }

  /** A standalone SVG file. Only a picture has one. */
  svg(): Promise<string> {
    if (this.#format === "svg") return this.html();
    return Promise.reject(
      new InputError("usage", "this view is not a picture, so it has no SVG; ask for its `html()`"),
    );
  }

  /** What Jupyter shows. */
  [Symbol.for("Jupyter.display")](): Promise<MediaBundle> {
    return this.bundle();
  }

  /** The markup and the plain text, by media type. */
  async bundle(): Promise<MediaBundle> {
    return { "text/plain": this.text, [this.#format === "svg" ? "image/svg+xml" : "text/html"]: await this.html() };
  }

  /** What `console.log` prints. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.text;
  }

  /** The plain-text form. */
  toString(): string {
    return this.text;
  }
}
