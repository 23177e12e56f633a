/** The soundness test of the functional languages. */
import { Analyser } from "../../lib/language/analyser.ts";
import { Interpreter } from "../../lib/language/interpreter.ts";
import { Language } from "../../lib/language/language.ts";
import { checkContainment } from "../../lib/validate/containment.ts";
import { assert } from "../assert.ts";

const STEPS = 1500;

/** The language, with `spy` told of the arguments and the result of each concrete call of a primitive. */
export function spying(language, name, spy) {
  const { values } = language.definition;
  const spied = (signature) => {
    const { concrete, abstract } = values[name](signature);
    return {
      abstract,
      concrete(...args) {
        const result = concrete(...args);
        spy(args, result);
        return result;
      },
    };
  };
  return new Language({ ...language.definition, values: { ...values, [name]: spied } });
}

/**
 * Checks each text under each of the options: every concrete value lies in the abstract one, and every call that a run
 * makes is reported. `callsOf(program)` gives those calls, each as its point and a point or the name of a built-in.
 */
export function checkSoundness(language, texts, optionsList, callsOf) {
  const interpreter = new Interpreter(language);
  const analysers = optionsList.map((options) => new Analyser(language, options));
  const totals = { compared: 0, calls: 0, complete: 0 };
  for (const text of texts) {
    const program = language.load(text);
    const made = callsOf(text, STEPS);
    const placeOf = ({ line, column }) => `${line}:${column}`;
    for (const [i, analyser] of analysers.entries()) {
      const about = `\nunder ${JSON.stringify(optionsList[i])}, in\n${text}`;
      const { status, calls } = analyser.analyse(program);
      if (status === "unverified" && optionsList[i].preset === "paper") continue;
      assert.equal(status, "complete", `the status is ${status}${about}`);
      const { compared, violation } = checkContainment(analyser, interpreter, program, { runs: 1, steps: STEPS });
      assert.equal(violation, undefined, violation + about);
      const callsAt = Map.groupBy(calls, placeOf);
      for (const [site, callee] of made) {
        const wanted = typeof callee === "string" ? callee : placeOf(program.placeOf(callee));
        const reported = callsAt.get(placeOf(program.placeOf(site)))
          .flatMap(({ callees }) => callees.map((each) => each.line ? placeOf(each) : each.name));
        assert.ok(reported.includes(wanted), `the call at ${placeOf(program.placeOf(site))} calls ${wanted}${about}`);
      }
      totals.compared += compared;
      totals.calls += made.length;
      totals.complete++;
    }
  }
  return totals;
}

/** `make(seed)` for `count` seeds. */
export function generated(make, count, first = 0) {
  return Array.from({ length: count }, (_, i) => make(first + i));
}
