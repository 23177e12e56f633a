import { analyse, c } from "../../mod.ts";
import { assert } from "../assert.ts";
import { isProved } from "./support.ts";

const EXAMPLES = new URL("../../examples/", import.meta.url);

/** The options in a comment such as `// wins: --domain zone --widening narrow`. */
function optionsIn(text, label) {
  const words = text.match(new RegExp(`^// ${label}: (.*)$`, "m"))?.[1].matchAll(/--(\w+) (\S+)/g);
  const entries = words && [...words].map(([, name, value]) => [name, /^\d+$/.test(value) ? Number(value) : value]);
  return entries && { ...Object.fromEntries(entries), work: 100_000 };
}

for (const { name } of Deno.readDirSync(EXAMPLES)) {
  if (!name.endsWith(".c")) continue;
  const text = Deno.readTextFileSync(new URL(name, EXAMPLES));
  const expectedAt = (line) => text.split("\n")[line - 1].match(/\/\/ (proved|can fail)$/)[1];
  const provesAll = ({ assertions }) =>
    assertions.every(({ line, verdict }) => isProved(verdict) === (expectedAt(line) === "proved"));

  Deno.test(`examples/${name} has the verdicts that it states`, () => {
    const precise = analyse(c, text, { preset: "precise", witness: true });
    assert.ok(precise.assertions.length > 0 && provesAll(precise), "precise");
    for (const { line, witness } of precise.assertions) {
      assert.equal(witness !== undefined, expectedAt(line) === "can fail");
    }
    const wins = optionsIn(text, "wins");
    if (wins === undefined) return;
    assert.ok(provesAll(analyse(c, text, wins)), "wins");
    assert.ok(!provesAll(analyse(c, text, optionsIn(text, "loses"))), "loses");
  });
}
