import { refuse } from "./errors.ts";
import type { Files, Input } from "./files.ts";
import { extensionOf, join, nameOf } from "./paths.ts";

/**
 * Where `--html` puts the page of each input: in the one file that it names, or in a directory, under the input's own
 * name. Refuses at once what could not be written later. `extensions` are those of programs.
 */
export function pagesOf(
  target: string,
  inputs: readonly Input[],
  files: Files,
  extensions: readonly string[],
): string[] {
  if (nameOf(target) !== "" && !files.stat(target)?.isDirectory) {
    if (inputs.length > 1) refuse(`--html needs a directory for ${inputs.length} files; end its name with a /`);
    files.probe(target);
    if ([".pdf", ".png", ".svg"].includes(extensionOf(target))) {
      refuse(`--html writes a page, so it cannot write ${target}`);
    }
    // As when `--html` is taken for a flag, and the first of the programs follows it.
    if (extensions.includes(extensionOf(target)) && files.stat(target) !== undefined) {
      refuse(`--html takes the name of the page, and would replace the program ${target}`);
    }
    return [target];
  }
  files.makeDirectory(target);
  const taken = new Set<string>();
  return inputs.map(({ file }) => {
    const base = nameOf(file).replace(/^-+/, "") || "input";
    let name = base;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${base}-${copy}`;
    taken.add(name.toLowerCase());
    return join(target, `${name}.html`);
  });
}
