import { numeric } from "../../mod.ts";
import { shipped } from "../../shipped.ts";
import { main } from "../../lib/cli/main.ts";

export const COUNT = { file: "count.while", text: "x := 0; while (x < 3) x := x + 1" };
export const TWICE = { file: "twice.while", text: "x := 0; y := 0; while (x < 4) { x := x + 1; y := y + 2 }" };
export const LOOP = {
  file: "loop.c",
  text: "int main() { int i = 0, j = 0; while (i < 20) { i++; j++; } assert(i == 20); assert(j == 20); }",
};

/** The cells, times aside. */
export const timeless = (results) => results.cells().map(({ ms: _, ...cell }) => cell);

/** A fresh folder with some files in it, for `using`. */
export function folderWith(sources) {
  const path = Deno.makeTempDirSync({ prefix: "marrow experiment " });
  for (const { file, text } of sources) Deno.writeTextFileSync(`${path}/${file}`, text);
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}

/** Runs `marrow compare` in a folder, in this process. */
export async function command(directory, args, interactive = false) {
  let [out, err] = ["", ""];
  const host = { directory, interactive, print: (text) => out += text, warn: (text) => err += text };
  const status = await main(["compare", ...args], shipped, host);
  return { status, out, err };
}

/** A module whose While runs `before`, a statement, whenever it parses a text called `source`. */
export function whileThatFirst(before) {
  return `import { Language } from ${JSON.stringify(import.meta.resolve("../../lib/mod.ts"))};
    import { whileLanguage } from ${JSON.stringify(import.meta.resolve("../../domains/while/mod.ts"))};
    import { isMainThread } from "node:worker_threads";
    const { definition } = whileLanguage;
    const isWorker = !isMainThread;
    export default new Language({ ...definition, parse(source, context) {
      ${before}
      return definition.parse(source, context);
    } });`;
}

/** Fails on its last round. Only an unsound analysis proves it. */
export const OFF_BY_ONE = {
  file: "bug.c",
  text: "int main() { int i = 0; while (i < 100000) i++; assert(i < 100000); }",
};

/** Intervals that take `a <= b` for `a < b`. */
export const HASTY = (() => {
  const sound = numeric.intervalDomain();
  const assume = (state, test) => sound.assume(state, test.operator === "<=" ? { ...test, operator: "<" } : test);
  return { ...sound, name: "hasty", assume };
})();
