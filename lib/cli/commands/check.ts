import { checkSemantics } from "../../skel/check.ts";
import type { Command } from "../command.ts";
import { EXIT, refuse } from "../errors.ts";
import { refuseProgram } from "../subjects.ts";

/** `marrow check`. */
export const command: Command = {
  usage: "FILE.sk|DIR...",
  about: "Parses and type-checks Skel files, with the modules that they require.",
  options: {},
  run(args, { host, files, report, shipped }) {
    if (args.positionals.length === 0) refuse("`check` needs a Skel file or a directory");
    let status: number = EXIT.proved;
    for (const { file, error } of files.expand(args.positionals, [".sk"])) {
      try {
        if (error !== undefined) throw error;
        refuseProgram(file, "`check`", shipped);
        checkSemantics(files.read(file), files.beside);
        host.print(`${file}: ok\n`);
      } catch (fault) {
        report(fault, file);
        status = EXIT.badInput;
      }
    }
    return status;
  },
};
