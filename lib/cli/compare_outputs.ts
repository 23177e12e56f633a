/** What `compare` shows and writes. All of it is tried before the sweep, and no result is lost if it fails afterwards. */
import { type CostAxes, GAINS } from "../experiment/cost_plot.ts";
import { type Facet, FACETS } from "../experiment/facets.ts";
import { checkChoice, type Measure, MEASURES } from "../experiment/measures.ts";
import { type Results, TABLE_KINDS, type TableKind } from "../experiment/results.ts";
import type { Table } from "../experiment/table.ts";
import type { InputError } from "../model/input_error.ts";
import { picture } from "../report/picture.ts";
import { printable } from "../report/terminal.ts";
import type { View } from "../report/view.ts";
import type { Arguments, Options } from "./arguments.ts";
import type { Context } from "./command.ts";
import { refuse } from "./errors.ts";
import { checkExtension, pageOf, pictureFor } from "./exports.ts";
import { fileUrlOf } from "./paths.ts";
import { checkReplaceable } from "./results_file.ts";
import { system } from "./system.ts";

const TEXTS = ["csv", "markdown", "latex", "html"] as const;
const PLOTS = ["heat-map", "plot", "cactus", "scatter"] as const;

/** The options that `Outputs` reads. */
export const OUTPUT_OPTIONS: Options = {
  only: { value: "FACET=VALUE", multiple: true, help: `show a part of the results; a facet is ${FACETS.join(", ")}` },
  table: { value: "KIND", help: `the table to print and export: ${TABLE_KINDS.join(", ")}` },
  pivot: { value: "ROWS,COLUMNS", help: "print and export a pivot table over these two facets (domain,widening)" },
  columns: { value: "NAME,...", help: "the columns of the table to keep" },
  measure: { value: "NAME", help: `what the plots, the matrix and the pivot show: ${MEASURES.join(", ")}` },
  csv: { value: "FILE", help: "write the table as CSV" },
  markdown: { value: "FILE", help: "write the table as Markdown" },
  latex: { value: "FILE", help: "write the table as LaTeX that fits the page" },
  width: { value: "POINTS", help: "the width that the LaTeX must fit (345, the text of `article`)" },
  html: { value: "FILE", help: "write the table and the plots as a page" },
  "heat-map": { value: "FILE", help: "write the heat map; each plot is .svg, .pdf or .png" },
  plot: { value: "FILE", help: "write precision against cost" },
  cactus: { value: "FILE", help: "write the cactus plot of programs proved against cost" },
  scatter: { value: "FILE", help: "write the baseline against --versus, with a dot for each program" },
  versus: { value: "LABEL|N", help: "the other configuration of --scatter (the last)" },
  "no-fold": { help: "keep the heat map's rows on which all configurations agree" },
  "no-titles": { help: "leave the titles off the plots, for a paper's captions" },
};

/** An option that is a label, or else a row of the summary, counted from 1. */
export function configurationNamed(args: Arguments, option: string): string | number | undefined {
  const text = args.text(option);
  return text !== undefined && /^\d+$/.test(text) ? args.integer(option, 1)! - 1 : text;
}

/** The items of a list. A comma between brackets belongs to its item, as in `thresholds(1, 2)`. */
function itemsOf(list: string | undefined): string[] | undefined {
  return list?.split(/,(?![^()]*\))/).map((item) => item.trim());
}

/** The outputs of one command. */
export class Outputs {
  readonly #args: Arguments;
  readonly #context: Context;
  #isSaved: boolean;
  #hasFailed = false;

  /** Refuses options that name nothing. */
  constructor(args: Arguments, context: Context) {
    this.#args = args;
    this.#context = context;
    this.#isSaved = args.has("save") || args.has("merge");
    if (args.has("table")) checkChoice("table", args.text("table")!, TABLE_KINDS);
    if (args.has("measure")) checkChoice("measure", args.text("measure")!, MEASURES);
    if (args.has("pivot") && (args.text("table") ?? "pivot") !== "pivot") {
      refuse("--pivot is a table, so it takes no other --table");
    }
  }

  /** Refuses files that cannot be written, or that would replace results or each other. */
  async check(): Promise<void> {
    const [args, { files }] = [this.#args, this.#context];
    const options = [...TEXTS, ...PLOTS, "save"].filter((option) => args.has(option));
    const places = options.map((option) => fileUrlOf(files.resolve(args.text(option)!)));
    for (const [i, option] of options.entries()) {
      const [file, isPicture] = [args.text(option)!, PLOTS.some((plot) => plot === option)];
      if (places.indexOf(places[i]) < i) refuse(`${file} is given for two outputs`);
      if (option === "save") continue;
      checkExtension(file, isPicture);
      files.probe(file);
      checkReplaceable(files, file);
      // A converter may have to be fetched, which may fail.
      if (isPicture) await pictureFor(file, picture({ title: "" }, [], {}));
    }
  }

  /** Refuses what could not be made of any results with these programs and configurations. */
  rehearse(results: Results): void {
    const shown = this.shown(results);
    this.table(shown).toLatex({ width: this.#args.integer("width") });
    if (this.#args.has("scatter")) this.#plot("scatter", shown);
  }

  /** Notes that the results file does not hold the whole sweep. */
  unsaved(fault: InputError): void {
    this.#isSaved = false;
    this.#fail(fault);
  }

  /** The part of the results that `--only` asks for. Values of one facet are alternatives. */
  shown(results: Results): Results {
    const pairs = this.#args.texts("only").map((text) =>
      /^([a-z]+)=(.+)$/s.exec(text) ?? refuse(`--only takes FACET=VALUE, such as domain=octagon, not \`${text}\``)
    );
    const wanted = [...Map.groupBy(pairs, ([, facet]) => facet)].map((
      [facet, all],
    ) => [facet, all.map(([, , value]) => value)]);
    return pairs.length === 0 ? results : results.filter(Object.fromEntries(wanted));
  }

  /** The table that is printed and exported. */
  table(results: Results): Table {
    const [args, measure, columns] = [this.#args, this.#measure, itemsOf(this.#args.text("columns"))];
    const kind = args.has("pivot") ? "pivot" : args.text("table") as TableKind | undefined;
    if (kind !== "pivot" && kind !== "matrix") return results.table(kind, columns);
    const facets = itemsOf(args.text("pivot")) as Facet[] | undefined;
    if (facets !== undefined && facets.length !== 2) refuse("--pivot takes two facets, such as domain,widening");
    const table = kind === "pivot"
      ? results.pivot({ rows: facets?.[0], columns: facets?.[1], measure })
      : results.matrix(measure === "proved" ? measure : "precision");
    return columns === undefined ? table : table.select(columns);
  }

  /** Writes each file that it can, and tells whether that was all. If not, it keeps `all` in a file of its own. */
  async write(all: Results, shown: Results): Promise<boolean> {
    for (const option of [...TEXTS, ...PLOTS].filter((option) => this.#args.has(option))) {
      const file = this.#args.text(option)!;
      try {
        this.#context.files.write(file, await this.#content(option, file, shown));
      } catch (error) {
        this.#fail(error);
      }
    }
    if (this.#hasFailed && !this.#isSaved) this.#rescue(all);
    return !this.#hasFailed;
  }

  get #measure(): Measure | undefined {
    return this.#args.text("measure") as Measure | undefined;
  }

  #fail(error: unknown): void {
    this.#hasFailed = true;
    this.#context.report(error);
  }

  async #content(
    option: typeof TEXTS[number] | typeof PLOTS[number],
    file: string,
    results: Results,
  ): Promise<string | Uint8Array> {
    const style = { title: !this.#args.has("no-titles") };
    if (option === "csv") return this.table(results).toCsv();
    if (option === "markdown") return this.table(results).toMarkdown();
    if (option === "latex") return this.table(results).toLatex({ width: this.#args.integer("width") });
    if (option !== "html") return pictureFor(file, await this.#plot(option, results).svg(style));
    const plots = await Promise.all(
      (["plot", "cactus", "heat-map"] as const).map((kind) => this.#plot(kind, results).svg(style)),
    );
    return pageOf([this.table(results).toHtml(), ...plots.map((plot) => `<p>${plot}</p>\n`)]);
  }

  #plot(kind: typeof PLOTS[number], results: Results): View {
    const [args, measure] = [this.#args, this.#measure];
    const cost = measure === "iterations" ? measure : "ms";
    if (kind === "heat-map") return results.heatMap(measure, { fold: !args.has("no-fold") });
    if (kind === "cactus") return results.cactus({ cost });
    if (kind === "plot") {
      return results.precisionAgainstCost({
        measure: GAINS.find((gain) => gain === measure) as CostAxes["measure"],
        cost,
      });
    }
    const last = results.configurations.length - 1;
    const other = configurationNamed(args, "versus") ??
      (results.configurations[last].label === results.baseline ? 0 : last);
    return results.scatter(results.baseline, other, measure);
  }

  /** Keeps results that no file holds: here if that can be done, and otherwise among the temporary files. */
  #rescue(results: Results): void {
    const { files, host, report } = this.#context;
    const name = `marrow-results-${crypto.randomUUID().slice(0, 8)}`;
    for (
      const choose of [() => `${name}.jsonl`, () => system.makeTemporaryFile(`${name}-`, ".jsonl")]
    ) {
      try {
        const file = choose();
        files.write(file, results.toJsonLines());
        return host.warn(
          `${printable(`The results are kept in ${file}; give it to \`compare --merge\` to write them again.`)}\n`,
        );
      } catch (error) {
        report(error);
      }
    }
  }
}
