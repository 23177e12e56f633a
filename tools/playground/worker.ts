/** Analyses one job after another. A job is only ever parsed, as a program, as Skel or as a setting's name. */
import { c } from "../../domains/c/mod.ts";
import { lambda } from "../../domains/lambda/mod.ts";
import { scheme } from "../../domains/scheme/mod.ts";
import { whileLanguage } from "../../domains/while/mod.ts";
import { InputError, type Language, type Source } from "../../lib/mod.ts";
import { analyseToHtml } from "../../lib/report/html/mod.ts";
import { diagnose } from "../../lib/skel/check.ts";
import type { Fault, Job, Reply } from "./protocol.ts";

const LANGUAGES = [whileLanguage, lambda, c, scheme];

/** The latest edited language, which need not be checked and staged again while only the program changes. */
let edited: Language | undefined;

function languageOf(own: Language, semantics: Source): Language {
  if (semantics.text === own.definition.semantics.text) return own;
  const isKept = edited?.name === own.name && edited.definition.semantics.text === semantics.text;
  return edited = isKept ? edited! : own.withSemantics(semantics);
}

function faultOf(error: unknown, program: Source, semantics: Source): Fault {
  if (!(error instanceof InputError)) return { text: `unexpected error: ${error}` };
  const { span, kind, message } = error;
  const editor = span?.source.file === program.file ? "program" : span?.source.file === semantics.file && "semantics";
  const place = span && editor
    ? { editor, from: span.start, to: span.end, message: `${kind}: ${message}` } as const
    : undefined;
  return { text: error.render(), place };
}

function answer(job: Job): Reply {
  const own = LANGUAGES.find(({ name }) => name === job.language)!;
  const { extensions = [""], semantics: shipped } = own.definition;
  const program = { file: `program${extensions[0]}`, text: job.program };
  const semantics = { file: shipped.file, text: job.semantics ?? shipped.text };
  const { domain, widening, context } = job.setting;
  try {
    const options = { domain, widening, context: Number(context) };
    return { html: analyseToHtml(languageOf(own, semantics), program, options).html };
  } catch (error) {
    // An analysis stops at the first error of a semantics, and the checker goes on to the others.
    const all = error instanceof InputError && error.file === semantics.file ? diagnose(semantics).errors : [];
    return { faults: (all.length > 0 ? all : [error]).map((each) => faultOf(each, program, semantics)) };
  }
}

addEventListener("message", (event) => postMessage(answer((event as MessageEvent<Job>).data)));
postMessage("ready");
