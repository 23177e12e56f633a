/** Acts out the code blocks of a page. */
import { assert } from "../assert.ts";
import { marrow } from "./processes.ts";

function applyDiff(text, diff) {
  for (const hunk of diff.split(/^@@\n/m)) {
    const side = (omitted) => hunk.split(/(?<=\n)/).filter((line) => line[0] !== omitted).map((line) => line.slice(1));
    const parts = text.split(side("+").join(""));
    assert.equal(parts.length, 2, `this hunk must apply at exactly one place:\n${hunk}`);
    text = parts.join(side("-").join(""));
  }
  return text;
}

function execute(folder, line) {
  const [command, filter = ""] = line.split(" | grep ");
  const [program, ...args] = command.split(" ");
  assert.equal(program, "marrow");
  const { out, err } = marrow(folder, ...args);
  return (out + err).split(/(?<=\n)/).filter((each) => each.includes(filter)).join("");
}

/** Writes and patches the page's files in a folder, and gives each command with what it prints and should print. */
export function* actOut(page, folder) {
  for (const [, kind, attributes, body] of page.matchAll(/^```(\w*)(.*)\n([^]*?)^```$/gm)) {
    if (kind === "console") {
      for (const [, command, shown] of body.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        yield { command, shown, printed: execute(folder, command) };
      }
      continue;
    }
    const [, name] = /file=(\S+)/.exec(attributes) ?? assert.fail(`this block names no file:\n${body}`);
    const file = `${folder}/${name}`;
    Deno.writeTextFileSync(file, kind === "diff" ? applyDiff(Deno.readTextFileSync(file), body) : body);
  }
}
