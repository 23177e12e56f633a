/** gcc, as the reference for what C means. Tests that need it are skipped where it is absent. */
import { assert } from "../assert.ts";

function output(command, args) {
  const { success, stdout, stderr } = new Deno.Command(command, { args }).outputSync();
  assert.ok(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

function hasGcc() {
  try {
    return output("gcc", ["--version"]).includes("Free Software Foundation");
  } catch {
    return false;
  }
}

/** A test that needs gcc. */
export function gccTest(name, test) {
  const ignore = !hasGcc();
  Deno.test({ name: `${name}${ignore ? " (skipped: no gcc)" : ""}`, ignore }, test);
}

/** Gives `text` to gcc, and calls `use` with the path of the file that it made. */
export function withGcc(text, flags, use) {
  const folder = Deno.makeTempDirSync();
  try {
    Deno.writeTextFileSync(`${folder}/all.c`, text);
    output("gcc", ["-w", "-fsigned-char", ...flags, `${folder}/all.c`, "-o", `${folder}/all`]);
    return use(`${folder}/all`);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** The lines that a program prints. */
export function linesFromGcc(text, flags = []) {
  return withGcc(text, flags, (program) => output(program, []).trimEnd().split("\n"));
}

/** Whether what gcc makes with these flags can run. `-m32` needs libraries and a kernel that may be absent. */
export function canRun(flags) {
  try {
    return linesFromGcc("int main(void) {}", flags).length > 0;
  } catch {
    return false;
  }
}
