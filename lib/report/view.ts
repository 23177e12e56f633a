import { InputError } from "../model/input_error.ts";
import type { PictureOptions } from "./picture.ts";

/** The forms of one output, by media type, as Jupyter takes them. */
export type MediaBundle = Readonly<Record<string, string>>;

/** Static output. It shows itself in Jupyter, prints as plain text, and gives its markup to a program. */
export class View {
  /** The plain-text form. */
  readonly text: string;
  readonly #format: "svg" | "html";
  readonly #render: (options: PictureOptions) => string | Promise<string>;
  #markup?: Promise<string>;

  /** `render` gives a standalone SVG or a fragment of HTML, with all text escaped. It runs only when needed. */
  constructor(text: string, format: "svg" | "html", render: (options: PictureOptions) => string | Promise<string>) {
    this.text = text;
    this.#format = format;
    this.#render = render;
  }

  /** A fragment of HTML. That of a picture is its `<svg>` element. */
  html(): Promise<string> {
    return this.#markup ??= Promise.resolve().then(() => this.#render({}));
  }

  /** A standalone SVG file. Only a picture has one. */
  svg(options?: PictureOptions): Promise<string> {
    if (this.#format === "svg") return options ? Promise.resolve(options).then(this.#render) : this.html();
    return Promise.reject(
      new InputError("usage", "this view is not a picture, so it has no SVG; ask for its `html()`"),
    );
  }

  /** What Jupyter shows. */
  [Symbol.for("Jupyter.display")](): Promise<MediaBundle> {
    return this.bundle();
  }

  /**
   * The markup and the plain text, by media type. A picture also comes as an image in HTML, since Jupyter drops SVG
   * from a notebook that is not yet trusted, and nbconvert 6 from its pages.
   */
  async bundle(): Promise<MediaBundle> {
    const markup = await this.html();
    if (this.#format === "html") return { "text/plain": this.text, "text/html": markup };
    const source = `data:image/svg+xml;base64,${new TextEncoder().encode(markup).toBase64()}`;
    const title = /<title>([^<"]*)<\/title>/.exec(markup)?.[1] ?? "";
    const image = `<img alt="${title}" style="max-width:100%" src="${source}">`;
    return { "text/plain": this.text, "image/svg+xml": markup, "text/html": image };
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
