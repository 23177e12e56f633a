import type { InputError } from "../../model/input_error.ts";
import { counted } from "../../report/terminal.ts";
import { diagnose } from "../../skel/check.ts";
import type { Command } from "../command.ts";
import { EXIT, refuse } from "../errors.ts";
import { refuseProgram } from "../subjects.ts";

/** `marrow check`. */
export const command: Command = {
  usage: "FILE.sk|DIR...",
  about: "Parses and type-checks Skel files, with the modules that they require.\n" +
    "It gives every type error, and warns of a `match` with a missing or an unreachable arm.",
  options: {},
  run(args, { host, files, report, shipped }) {
    if (args.positionals.length === 0) refuse("`check` needs a Skel file or a directory");
    let status: number = EXIT.proved;
    // A module's faults are shown once, however many of the files require it.
    const shown = new Set<string>();
    const show = (fault: InputError): void => {
      const text = `${fault.file}:${fault.line}:${fault.column}: ${fault.message}`;
      if (!shown.has(text)) report(fault);
      shown.add(text);
    };
    for (const { file, error } of files.expand(args.positionals, [".sk"])) {
      try {
        if (error !== undefined) throw error;
        refuseProgram(file, "`check`", shipped);
        const { errors, warnings } = diagnose(files.read(file), files.beside);
        [...errors, ...warnings].forEach(show);
        if (errors.length > 0) status = EXIT.badInput;
        else host.print(`${file}: ok${warnings.length === 0 ? "" : `, with ${counted(warnings.length, "warning")}`}\n`);
      } catch (fault) {
        report(fault, file);
        status = EXIT.badInput;
      }
    }
    return status;
  },
};
