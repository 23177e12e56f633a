import { printable } from "../../report/terminal.ts";
import type * as validator from "../../validate/validate.ts";
import { showValidation } from "../../validate/validation.ts";
import { ANALYSIS_OPTIONS, analysisOptions } from "../analysis_options.ts";
import type { Command } from "../command.ts";
import { EXIT, refuse } from "../errors.ts";
import { importFor, LANGUAGE_OPTIONS } from "../languages.ts";

/** `marrow validate`. */
export const command: Command = {
  usage: "--lang NAME|PATH [OPTIONS]",
  about: "Tests a language's instantiation against the hypotheses of the soundness theorem, on random values and\n" +
    "programs. A pass is evidence, not proof. The exit status is 1 if a counterexample is found.",
  options: {
    ...LANGUAGE_OPTIONS,
    seed: { value: "N", help: "the seed of every random choice (default 0)" },
    runs: { value: "N", help: "how many programs to make; each serves a few cases of every property (default 50)" },
    domain: ANALYSIS_OPTIONS.domain,
    widening: ANALYSIS_OPTIONS.widening,
    use: ANALYSIS_OPTIONS.use,
    context: ANALYSIS_OPTIONS.context,
    json: { help: "print one JSON object, with every property" },
  },
  async run(args, context) {
    const { host, languages, shipped } = context;
    const names = shipped.languages.map(({ name }) => name).join(", ");
    const { language } = await languages.named() ??
      refuse(`\`validate\` needs --lang, with the folder of your language or one of ${names}`);
    if (args.positionals.length > 0) refuse(`\`validate\` makes its own programs; leave out ${args.positionals[0]}`);
    const { validate } = await importFor<typeof validator>(language, "validate/validate");
    const validation = await validate(language, {
      ...await analysisOptions(args, context),
      seed: args.integer("seed"),
      runs: args.integer("runs", 1),
    });
    const lines = args.has("json")
      ? [JSON.stringify(validation)]
      : showValidation(validation).split("\n").map(printable);
    host.print(`${lines.join("\n")}\n`);
    return validation.status === "failed" ? EXIT.unproved : EXIT.proved;
  },
};
