/** Each fault that gcc's sanitizers find in a generated program must have an alarm on its line. */
import { Analyser, c } from "../../mod.ts";
import { assert } from "../assert.ts";
import { seeds } from "../engine/support.ts";
import { canRun, gccTest, withGcc } from "./gcc.ts";
import { generateMemoryC } from "./generate_memory.ts";

const FLAGS = [
  "-g",
  "-fsanitize=address,undefined,float-cast-overflow",
  "-fno-sanitize=alignment",
  "-fno-sanitize-recover=all",
];

/** Gives the inputs values that the variable SEED decides. */
const INPUTS = `#include <stdlib.h>
static int pick(int a, int b) { static int n; if (!n++) srandom(atoi(getenv("SEED"))); return a + random() % (b - a + 1); }
#define rand(a, b) pick(a, b)
#define unknown() (pick(0, 2) > 0)
#line 1 "program.c"
`;

/** The lines on which some runs stop. */
function faultyLines(text) {
  return withGcc(INPUTS + text, FLAGS, (program) =>
    seeds(1, 4).flatMap((seed) => {
      const env = { SEED: `${seed}`, ASAN_OPTIONS: "detect_leaks=0:detect_stack_use_after_return=1" };
      const { stderr } = new Deno.Command(program, { env }).outputSync();
      const line = new TextDecoder().decode(stderr).match(/program\.c:(\d+)/)?.[1];
      return line === undefined ? [] : [Number(line)];
    }));
}

gccTest("each fault that the sanitizers find has its alarm", () => {
  // The sanitizers' libraries are a package of their own on some systems.
  if (!canRun(FLAGS)) return console.log("skipped: gcc has no sanitizers");
  const analyser = new Analyser(c, { overflow: "alarm", domain: "interval", widening: "follow(40)+narrow" });
  let faults = 0;
  for (const seed of seeds(0, 10)) {
    const text = generateMemoryC(seed, true), lines = faultyLines(text);
    const { status, alarms } = analyser.analyse(text);
    assert.equal(status, "complete");
    assert.deepEqual(lines.filter((line) => !alarms.some((alarm) => alarm.line === line)), [], text);
    faults += lines.length;
  }
  assert.ok(faults > 0);
});
