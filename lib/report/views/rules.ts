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

/** Blocks and an `<hr>`, so that it is still a rule where a viewer strips all styles. */
function ruleMarkup(rule: Rule): string {
  const phrase = (text: string): string =>
    `<span style="display:inline-block;margin:0 .7em">${escapeMarkup(text)}</span>`;
  const row = (texts: readonly string[]): string => `<div>${texts.map(phrase).join(" &emsp;")}</div>`;
  return '<div style="max-width:100%;text-align:center">' +
    `<div style="text-align:left;font:600 .75em system-ui,sans-serif;opacity:.7">${escapeMarkup(rule.name)}</div>` +
    `${premiseRows(rule).map(row).join("")}<hr style="margin:.2em 0;border:0;border-top:1px solid;color:inherit">` +
    `${row([rule.conclusion])}</div>`;
}

function groupMarkup([name, rules]: [string, readonly Rule[]]): string {
  return `<p style="margin:1em 0 .6em"><b>${escapeMarkup(name)}</b></p>` +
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
