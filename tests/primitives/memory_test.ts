/** A language other than C takes the ready-made memory, with no code of its own. */
import { analyse, Language, ready, run } from "../../mod.ts";
import { assert } from "../assert.ts";

const { memory } = ready;
const file = new URL("../cases/bytes/semantics.sk", import.meta.url);

const sevens = new Language({
  name: "sevens",
  semantics: { file: "semantics.sk", text: Deno.readTextFileSync(file) },
  entry: "run",
  types: {
    lit: ready.literals,
    int: ready.integers,
    scalar: memory.scalars,
    origin: memory.origins,
    pointer: memory.pointers,
    memory: memory.memories,
  },
  values: {
    zero: ready.integerConstant(0),
    one: ready.integerConstant(1),
    seven: ready.integerConstant(7),
    toInt: ready.toInteger,
    add: ready.arithmetic("+"),
    subtract: ready.arithmetic("-"),
    multiply: ready.arithmetic("*"),
    less: ready.comparison("<"),
    sizeOf: memory.scalarSize,
    newObject: memory.newObject,
    move: memory.movePointer,
    load: memory.loadInteger,
    store: memory.storeInteger,
  },
});

Deno.test("a semantics' own loop that fills a buffer proves what the buffer holds", () => {
  const last = (set) =>
    analyse(sevens, `Sevens ((buf, i16), i16, 5000, ${set})`, { domain: "polyhedra", certify: true });
  assert.deepEqual(run(sevens, "Sevens ((buf, i16), i16, 5000, 5000)").results, ["7"]);
  assert.deepEqual([last(5000).result.text, last(5000).certified], ["[7, 7]", true]);
  assert.equal(last(4999).result.text, "[-32768, 32767]");
});
