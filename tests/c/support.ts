import { parseC } from "../../domains/c/front/mod.ts";
import { InputError } from "../../lib/mod.ts";
import { analyse, c } from "../../mod.ts";
import { assert } from "../assert.ts";

/** Parses `text` as main.c, with `files` beside it. */
export function parse(text, files = {}) {
  const read = (name) => Object.hasOwn(files, name) ? { file: name, text: files[name] } : undefined;
  return parseC({ file: "main.c", text }, { read });
}

/** The error that `text` is rejected with. */
export function rejection(text, files) {
  try {
    parse(text, files);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  assert.fail(`accepted: ${text.slice(0, 200)}`);
}

/**
 * An analysis in a few words: for each assertion `proved`, `witness` or `open`, then `!kind` for each alarm and `~kind`
 * for each assumption.
 */
export function outline(text, options = {}) {
  const { status, assertions, alarms, assumptions } = analyse(c, text, options);
  assert.equal(status, "complete", text);
  return [
    ...assertions.map(({ verdict, witness }) =>
      witness ? "witness" : verdict === "proved" || verdict === "unreachable" ? "proved" : "open"
    ),
    ...alarms.map(({ kind }) => `!${kind}`),
    ...assumptions.map(({ kind }) => `~${kind}`),
  ].join(" ");
}

/** A test of rows `[statements of main, outline, prelude]`. In them `x` and `y` are any `int`. */
export function outlines(name, rows, options = {}) {
  Deno.test(name, () => {
    for (const [code, expected, prelude = ""] of rows) {
      const text = `${prelude}\nint main() { int x = unknown(), y = unknown();\n${code}\n}`;
      assert.equal(outline(text, options), expected, text);
    }
  });
}

/** Every node of a tree, parents first. */
export function nodes(root) {
  const found = [];
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop();
    found.push(node);
    pending.push(...node.args.filter((arg) => arg?.tag).reverse());
  }
  return found;
}

/** A tree as text. Constants, variables, `Eval` and `Seq` are written bare, and temporaries as `t0`, `t1`, ... */
export function show(item) {
  if (Array.isArray(item)) return `[${item.map(show).join(" ")}]`;
  if (typeof item !== "object") return String(item);
  if ("low" in item) return `${item.low}..${item.high}`.replaceAll("Infinity", "");
  if (!item.tag) return item.text?.replace(/^\w*\./, "") ?? item.callee?.name ?? show(item.range ?? item.name);
  if (["Const", "Var", "Eval", "Seq"].includes(item.tag)) return item.args.map(show).join("; ");
  return item.args.length === 0 ? item.tag : `${item.tag}(${item.args.map(show).join(", ")})`;
}

/** The `Function` node of that name. */
export function functionOf({ root }, name) {
  return nodes(root).find((node) => node.tag === "Function" && node.args[0].name === name);
}

/** The body of `void main() { statements }`, after `prelude`, as text. */
export function translate(statements, prelude = "", files = {}) {
  return show(functionOf(parse(`${prelude}\nvoid main() {\n${statements}\n}`, files), "main").args[1]);
}
