import type { Language } from "../../language/language.ts";
import { InputError } from "../../model/input_error.ts";
import type { Source } from "../../model/source.ts";
import { checkSemantics } from "../../skel/check.ts";
import { inferenceRules, type Rule } from "../../skel/rules.ts";
import { escapeMarkup } from "../escape.ts";
import { View } from "../view.ts";

/** Which rules are shown. */
export interface RulesOptions {
  /** The specified functions whose rules are shown. By default all. */
  readonly functions?: readonly string[];
}

/** Premises stand side by side up to this many characters. */
const ROW = 72;

const GAP = "    ";

/** In a proportional font, a line of text is about as wide as this share of as many `─`. */
const BAR_SHARE = 0.7;

function premiseRows({ premises }: Rule): string[][] {
  const rows: string[][] = [];
  for (const premise of premises) {
    const last = rows.at(-1);
    if (last !== undefined && [...last, premise].join(GAP).length <= ROW) last.push(premise);
    else rows.push([premise]);
  }
  return rows;
}

function ruleText(rule: Rule): string {
  const above = premiseRows(rule).map((row) => row.join(GAP));
  const width = Math.max(rule.conclusion.length, ...above.map((row) => row.length));
  const centred = (row: string): string => " ".repeat((width - row.length) >> 1) + row;
  return [...above.map(centred), `${"─".repeat(width)} ${rule.name}`, centred(rule.conclusion)].join("\n");
}

/** A paragraph whose bar is text, so that it is still a rule where a viewer strips all styles. Styles draw a finer bar. */
function ruleMarkup(rule: Rule): string {
  const rows = [...premiseRows(rule), [rule.conclusion]];
  const lines = rows.map((texts) => texts.map(escapeMarkup).join("&emsp;&emsp;"));
  const width = Math.max(...rows.map((texts) => texts.join(GAP).length));
  const bar =
    '<span style="display:block;width:0;min-width:100%;height:0;margin:.2em 0;overflow:hidden;border-top:1px solid">' +
    `${"─".repeat(Math.ceil(BAR_SHARE * width))}<br></span>`;
  return '<p style="max-width:100%;margin:0;text-align:center">' +
    `<b style="display:block;text-align:left;font:600 .75em system-ui,sans-serif;opacity:.7">${
      escapeMarkup(rule.name)
    }<br></b>` +
    `${lines.slice(0, -1).map((line) => `${line}<br>`).join("")}${bar}${lines.at(-1)}</p>`;
}

function groupMarkup([name, rules]: [string, readonly Rule[]]): string {
  return `<h4 style="margin:1em 0 .6em">${escapeMarkup(name)}</h4>` +
    '<div style="display:flex;flex-wrap:wrap;align-items:flex-end;gap:1.4em 2.5em;margin-bottom:1.8em;' +
    `font:1.05em/1.45 'STIX Two Text',Cambria,Georgia,serif">${rules.map(ruleMarkup).join("")}</div>`;
}

/**
 * The semantics of a language, or a Skel file, as inference rules: one for each path through each specified function.
 *
 * @example
 * ```ts
 * import { showRules, whileLanguage } from "@marrow/marrow";
 *
 * console.log(showRules(whileLanguage, { functions: ["eval_stmt"] }).text);
 * ```
 */
export function showRules(subject: Language | Source, options: RulesOptions = {}): View {
  const rules = inferenceRules("semantics" in subject ? subject.semantics : checkSemantics(subject));
  const all = Map.groupBy(rules, (rule) => rule.function);
  const groups = (options.functions ?? [...all.keys()]).map((name): [string, Rule[]] => {
    const own = all.get(name);
    if (own !== undefined) return [name, own];
    throw new InputError("usage", `\`${name}\` has no rules; choose among ${[...all.keys()].join(", ")}`);
  });
  const text = groups.flatMap(([, rules]) => rules.map(ruleText)).join("\n\n") ||
    "The semantics specifies no function.";
  return new View(text, "html", () => `<div>${groups.map(groupMarkup).join("") || text}</div>`);
}
