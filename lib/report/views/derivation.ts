/** A derivation as a tree that folds. It is lists and `<details>`, so it needs no script and reads rightly with no style. */
import { type Run, run, type RunOptions } from "../../language/interpreter.ts";
import type { Language, Text } from "../../language/language.ts";
import type { Derivation } from "../../model/derivation.ts";
import { InputError } from "../../model/input_error.ts";
import type { Program } from "../../model/program.ts";
import { DEEPEST_LEVEL, derivationLines, omissionsOf, outlineOf, type OutlineRow, partsOf } from "../derivation.ts";
import { escapeMarkup } from "../escape.ts";
import { View } from "../view.ts";
import { runView } from "./source.ts";

/** How a derivation is shown, and the options of its run. */
export interface DerivationOptions extends Omit<RunOptions, "all" | "derivation"> {
  /** How many levels are unfolded at first; 2 by default. The way to where a path ends short is unfolded too. */
  readonly depth?: number;
}

const UNFOLDED = 2;

const LIST = '<ul style="list-style:none;margin:0 0 0 .3em;padding:0 0 0 1.1em;border-left:1px solid #8885">';

function tinted(colour: string, text: string): string {
  return `<span style="color:${colour};color:color-mix(in srgb,${colour} 72%,currentColor)">${
    escapeMarkup(text)
  }</span>`;
}

function faint(text: string): string {
  return text === "" ? "" : `<span style="opacity:.65">${escapeMarkup(text)}</span>`;
}

function isUnfinished(row: OutlineRow): boolean {
  return "judgement" in row && row.judgement.result === undefined;
}

function rowMarkup(row: OutlineRow, derivation: Derivation): string {
  const { lead, rule, call, result, place } = partsOf(row, derivation);
  return faint(lead) + (rule && `<b>${escapeMarkup(rule)}</b>`) + escapeMarkup(call) +
    (result && tinted(isUnfinished(row) ? "#f0323c" : "#2a7fff", result)) + (place && ` ${faint(`at\u00A0${place}`)}`);
}

/** It uses no recursion. */
function treeMarkup(derivation: Derivation, depth: number): string {
  const rows = outlineOf(derivation);
  const levels = rows.map(({ level }) => Math.min(level, DEEPEST_LEVEL));
  const open: number[] = [];
  const parts = ['<ul style="list-style:none;margin:0;padding:0">'];
  for (const [i, row] of rows.entries()) {
    const next = levels[i + 1] ?? -1;
    const line = rowMarkup(row, derivation);
    if (next > levels[i]) {
      // Every round of a loop is unfinished if the last is, but only the last holds the end of the path.
      const holdsEnd = rows.findIndex((later, j) => j > i && (levels[j] <= levels[i] || isUnfinished(later)));
      const isUnfolded = levels[i] + 1 < depth || levels[holdsEnd] > levels[i];
      parts.push(
        `<li><details${
          isUnfolded ? " open" : ""
        }><summary style="display:list-item;cursor:pointer">${line}</summary>${LIST}`,
      );
      open.push(levels[i]);
    } else parts.push(`<li style="padding-left:1.06em">${line}</li>`);
    for (; open.length > 0 && open.at(-1)! >= next; open.pop()) parts.push("</ul></details></li>");
  }
  return `${parts.join("")}</ul>${omissionsOf(derivation).map((text) => `<p>${faint(text)}</p>`).join("")}`;
}

/** The view of a run, with its derivation above its result if it has one. */
export function derivationView(result: Run, depth: number = UNFOLDED): View {
  const { derivation } = result;
  const outcome = runView(result);
  if (derivation === undefined) return outcome;
  // The classes keep MathJax from reading a user's `$` as mathematics.
  const frame =
    '<div class="tex2jax_ignore mathjax_ignore" style="font:.92em/1.55 ui-monospace,Menlo,Consolas,monospace">';
  return new View(
    [...derivationLines(derivation, depth), outcome.text].join("\n"),
    "html",
    async () => `${frame}${treeMarkup(derivation, depth)}</div>${await outcome.html()}`,
  );
}

/**
 * The derivation of a program's first result or, if it has none, of the path that got furthest.
 *
 * @example
 * ```ts
 * import { showDerivation, whileLanguage } from "@marrow/marrow";
 *
 * console.log(showDerivation(whileLanguage, "x := 0; while (x < 2) x := x + 1", { depth: 3 }).text);
 * ```
 */
export function showDerivation(language: Language, program: Text | Program, options: DerivationOptions = {}): View {
  const { depth = UNFOLDED } = options;
  if (!(depth >= 1)) throw new InputError("usage", `the depth of a derivation is at least 1, not ${depth}`);
  return derivationView(run(language, program, { ...options, derivation: true }), depth);
}
