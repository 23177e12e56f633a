/** Turns a picture's SVG into PDF or PNG. The font comes from a package, so a figure is the same on every machine. */
import * as packages from "../model/packages.ts";
import { system } from "./system.ts";

/** The text area of `article`, in the points of PDF, less room for a caption. A figure is no larger. */
const [TEXT_WIDTH, TEXT_HEIGHT] = [343, 500];

const POINTS_PER_PIXEL = 0.75;

/** A PNG has this many pixels for each of the SVG's, unless that would pass the second number along a side. */
const [MAGNIFICATION, LONGEST_SIDE] = [3, 16_000];

/** As much of PDFKit's document as is used. */
interface PdfDocument extends AsyncIterable<Uint8Array<ArrayBuffer>> {
  registerFont(name: string, font: Uint8Array): void;
  end(): void;
}

function fonts(): Promise<Uint8Array[]> {
  const read = async (font: string): Promise<Uint8Array> => system.readFile(new URL(await packages.dejaVu(font)));
  return Promise.all(["DejaVuSans", "DejaVuSans-Bold"].map(read));
}

/** A picture's size in pixels, and its SVG for print: light, and with a background that is white to its corners. */
function forPrint(svg: string): { width: number; height: number; markup: string } {
  const [width, height] = /viewBox="0 0 (\d+) (\d+)"/.exec(svg)!.slice(1).map(Number);
  const markup = svg.replace(
    /<style>.*?<\/style><rect [^>]*>/s,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
  );
  return { width, height, markup };
}

/** One page of vector graphics with its fonts embedded, small enough for `\includegraphics` to need no width. */
export async function toPdf(svg: string): Promise<Uint8Array> {
  const [{ default: PDFDocument }, { default: draw }, [regular, bold]] = await Promise.all([
    packages.pdfkit(),
    packages.svgToPdfkit(),
    fonts(),
  ]);
  const picture = forPrint(svg);
  const scale = Math.min(POINTS_PER_PIXEL, TEXT_WIDTH / picture.width, TEXT_HEIGHT / picture.height);
  const [width, height] = [picture.width * scale, picture.height * scale];
  const document: PdfDocument = new PDFDocument({ size: [width, height], margin: 0, font: regular, pdfVersion: "1.4" });
  document.registerFont("regular", regular);
  document.registerFont("bold", bold);
  // The converter knows no `paint-order`, and would paint a halo over its text. Nor does it know a weight of 600.
  const markup = picture.markup
    .replace(/<[^>]* paint-order="stroke"[^>]*>/g, (tag) => tag.replace(/ stroke="[^"]*"/, ' stroke="none"'))
    .replaceAll(' font-weight="600"', ' font-weight="bold"')
    .replace(/^(<svg[^>]*?) width="\d+" height="\d+"/, "$1");
  draw(document, markup, 0, 0, {
    width,
    height,
    assumePt: true,
    fontCallback: (_family: string, isBold: boolean) => isBold ? "bold" : "regular",
    warningCallback: () => {},
  });
  document.end();
  return new Uint8Array(await new Blob(await Array.fromAsync(document)).arrayBuffer());
}

/** The picture at about 300 pixels to the inch. */
export async function toPng(svg: string): Promise<Uint8Array> {
  const [{ Resvg, initWasm }, fontBuffers] = await Promise.all([packages.resvg(), fonts()]);
  // The package can be started only once, and says so.
  await initWasm(system.readFile(new URL(packages.resvgCode()))).catch((error) => {
    if (!/already initiali[sz]ed/i.test(String(error))) throw error;
  });
  const { width, height, markup } = forPrint(svg);
  const value = Math.min(MAGNIFICATION, LONGEST_SIDE / Math.max(width, height));
  const family = "DejaVu Sans";
  const font = { fontBuffers, defaultFontFamily: family, sansSerifFamily: family };
  const renderer = new Resvg(markup, { font, fitTo: { mode: "zoom", value } });
  const image = renderer.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    renderer.free();
  }
}
