import { assert } from "../assert.ts";
import { spawn } from "../cli/support.ts";

/** Compiles a document until its long tables settle, asserts that nothing is wrong or overfull, and gives its pages' text. */
export async function compile(directory: string, name: string, { mayOverflow = false } = {}) {
  const run = () =>
    spawn("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", `${name}.tex`], { cwd: directory });
  let log = await run();
  if (/Rerun/.test(log.out)) log = await run();
  assert.equal(log.status, 0, log.out.slice(-2000));
  const complaints = Deno.readTextFileSync(`${directory}/${name}.log`).match(
    /^(Overfull|Missing character|.*too large).*/gm,
  );
  if (!mayOverflow) assert.equal(complaints, null);
  return (await spawn("pdftotext", ["-layout", `${name}.pdf`, "-"], { cwd: directory })).out.split("\f").slice(0, -1);
}
