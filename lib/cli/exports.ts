/** Writes plots, tables and results, each in the format that its file's extension names. */
import type { Results } from "../experiment/results.ts";
import type { LatexOptions, Table } from "../experiment/table.ts";
import type { PictureOptions } from "../report/picture.ts";
import type { View } from "../report/view.ts";
import { refuse } from "./errors.ts";
import type { Files } from "./files.ts";
import { extensionOf, folderOf } from "./paths.ts";
import { checkReplaceable } from "./results_file.ts";

/** What can be saved. */
export type Exportable = View | Table | Results;

/** How it is saved. `title` is for plots, `columns` for tables, and `width` for LaTeX. */
export interface SaveOptions extends PictureOptions, LatexOptions {}

const PICTURE_FORMATS = [".svg", ".pdf", ".png"];

/** Formats that a reader would be misled to find SVG or a table in. */
const FOREIGN_FORMATS = ".jpg .jpeg .gif .webp .bmp .tif .tiff .eps .ps .emf .wmf .xlsx .xls .ods .docx".split(" ");

/** A page that holds some fragments of HTML. */
export function pageOf(fragments: readonly string[]): string {
  return '<!doctype html>\n<html lang="en"><meta charset="utf-8"><meta name="color-scheme" content="light dark">' +
    `<title>Marrow: a comparison</title><body style="font:14px system-ui,sans-serif;margin:24px">\n${
      fragments.join("")
    }</body></html>\n`;
}

/** Refuses a name that promises another format than a picture's or, for a text, than a text's. */
export function checkExtension(file: string, isPicture: boolean): void {
  const others = isPicture ? [".tex", ".pgf", ".tikz", ".csv", ".md"] : PICTURE_FORMATS;
  if (![...FOREIGN_FORMATS, ...others].includes(extensionOf(file))) return;
  refuse(
    `cannot write ${file}: ${isPicture ? "a plot is written as .svg, .pdf or .png" : "a table is written as text"}`,
  );
}

/** What a picture's file holds: PDF or PNG if its name says so, and otherwise SVG. */
export async function pictureFor(file: string, svg: string): Promise<string | Uint8Array> {
  const extension = extensionOf(file);
  if (extension !== ".pdf" && extension !== ".png") return svg;
  const { toPdf, toPng } = await import("./figures.ts");
  return (extension === ".pdf" ? toPdf : toPng)(svg);
}

async function contentOf(file: string, content: Exportable, options: SaveOptions): Promise<string | Uint8Array> {
  const extension = extensionOf(file);
  const choose = <T>(formats: Record<string, () => T>): T =>
    (Object.hasOwn(formats, extension) ? formats[extension] : undefined)?.() ??
      refuse(`cannot write ${file}: this is saved as ${Object.keys(formats).join(", ")}`);
  if ("svg" in content) {
    const picture = async (): Promise<string | Uint8Array> => pictureFor(file, await content.svg(options));
    const page = async (): Promise<string | Uint8Array> => pageOf([await content.html()]);
    const text = (): Promise<string | Uint8Array> => Promise.resolve(content.text);
    return await choose({ ".svg": picture, ".pdf": picture, ".png": picture, ".html": page, ".txt": text });
  }
  const { columns, width } = options;
  const table = (): Table =>
    "table" in content ? content.table("summary", columns) : columns ? content.select(columns) : content;
  return choose({
    ".tex": () => table().toLatex({ width }),
    ".csv": () => table().toCsv(),
    ".md": () => table().toMarkdown(),
    ".html": () => pageOf([table().toHtml()]),
    ".txt": () => table().toText(),
    ..."table" in content && { ".jsonl": () => content.toJsonLines() },
  });
}

/** Writes a file whole or not at all. It never replaces saved results, which may hold more than these. */
export async function saveAs(file: string, content: Exportable, options: SaveOptions, files: Files): Promise<void> {
  const isExportable = typeof content === "object" && content !== null && ("svg" in content || "toLatex" in content);
  if (typeof file !== "string" || !isExportable) refuse("`save` takes a file's name, then a plot, a table or results");
  const bytes = await contentOf(file, content, options);
  checkReplaceable(files, file);
  files.makeDirectory(folderOf(file));
  files.write(file, bytes);
}
