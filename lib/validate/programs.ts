/** Where the programs of a validation come from: the language's samples, or else its types. */
import type { Samples } from "../language/definition.ts";
import { Interpreter } from "../language/interpreter.ts";
import { Language } from "../language/language.ts";
import { InputError } from "../model/input_error.ts";
import type { Program } from "../model/program.ts";
import { Random } from "../model/random.ts";
import type { Variant } from "../model/value.ts";
import { type Sort, spread } from "../model/sort.ts";
import { Terms } from "./terms.ts";

/** A source of random programs. */
export interface Programs {
  /** Why programs lack some constructs, or why there is none. */
  readonly limit?: string;
  /** A program; `undefined` if there is none. Throws the `InputError` of a sample that cannot be read. */
  next(random: Random): Program | undefined;
  /** Reads the text of such a program. */
  load(text: string): Program;
  /** A short text for a value of a sort, if one is known. */
  smallest(sort: Sort): string | undefined;
}

/** Below this depth a rule of a grammar takes its first alternative. */
const DEEPEST_RULE = 6;

/** How many changes a term goes through at most, and the points that it may have. */
const MOST_MUTATIONS = 200;
const MOST_POINTS = 60;

/** The points, for a semantics that rewrites its program: the states of its analysis multiply with each. */
const MOST_REWRITTEN_POINTS = 10;

/** The steps of the run that tells how much of a term is reached, and what an ending is worth in points reached. */
const TRIAL_STEPS = 300;
const ENDING = 4;

/** What a constructor is worth that no program has yet got through. */
const NOVELTY = 40;

function refuse(message: string): never {
  throw new InputError("instantiation error", `in \`samples\`, ${message}`);
}

function expand(rules: Exclude<Samples, (random: Random) => string>, random: Random): string {
  const phrase = (name: string, depth: number): string => {
    if (depth > DEEPEST_RULE + Object.keys(rules).length) refuse(`the first alternative of \`${name}\` never ends`);
    if (rules[name].length === 0) refuse(`the rule \`${name}\` has no alternative`);
    const chosen = rules[name][depth < DEEPEST_RULE ? random.below(rules[name].length) : 0];
    return chosen.replace(/\$(\w+)/g, (text, inner) => Object.hasOwn(rules, inner) ? phrase(inner, depth + 1) : text);
  };
  return phrase(Object.keys(rules)[0] ?? refuse("there is no rule"), 0);
}

/** Most random terms get stuck at once, so a term is grown by the changes that let a run get no less far. */
class Grower {
  readonly #terms: Terms;
  readonly #root: Sort;
  readonly #interpreter: Interpreter;
  /** For each constructor, the number of programs so far in which it has given a result. */
  readonly #seen = new Map<string, number>();

  constructor(terms: Terms, root: Sort, { definition, stage }: Language) {
    const observe = stage.routines.map(({ name }) => name);
    this.#terms = terms;
    this.#root = root;
    this.#interpreter = new Interpreter(
      new Language({ ...definition, observe }).withSemantics(definition.semantics, definition.modules),
    );
  }

  grow(random: Random): Program {
    const [terms, root] = [this.#terms, this.#root];
    const { stage, programSort } = this.#interpreter.language;
    const rewrites = stage.routines.some(({ result }) => spread(result).includes(programSort!));
    const most = rewrites ? MOST_REWRITTEN_POINTS : MOST_POINTS;
    let program = terms.load(terms.write(root, random, rewrites ? 1 : 2));
    let best = this.#trial(program);
    for (let left = random.below(MOST_MUTATIONS); left > 0; left--) {
      const { point } = random.pick(program.nodes);
      const { source: { text }, start, end } = program.spanOf(point);
      const sort = program.sortOf(point);
      const graft = { sort, text: random.below(3) > 0 ? text.slice(start, end) : undefined };
      const part = terms.write(sort, random, 1 + random.below(3), graft);
      const changed = terms.load(text.slice(0, start) + part + text.slice(end));
      const trial = changed.nodes.length <= most ? this.#trial(changed) : undefined;
      const isLarger = changed.nodes.length >= program.nodes.length;
      if (trial && (trial.score > best.score || (trial.score === best.score && isLarger))) {
        [program, best] = [changed, trial];
      }
    }
    for (const name of best.constructors) this.#seen.set(name, (this.#seen.get(name) ?? 0) + 1);
    return program;
  }

  /** How much of a program a run gets through. A constructor is worth more, the fewer programs have got through it. */
  #trial(program: Program): { score: number; constructors: ReadonlySet<string> } {
    const reached = new Set<number>();
    const observe = (_: number, args: readonly unknown[], result?: unknown): void => {
      const at = args.find((arg) => program.nodes[(arg as Variant | null)?.point ?? -1] === arg) as Variant | undefined;
      if (at !== undefined && result !== undefined) reached.add(at.point);
    };
    let score = 0;
    try {
      const [ending] = this.#interpreter.watch(program, observe, TRIAL_STEPS, new Random(0));
      if (ending !== undefined) score += ENDING;
    } catch {
      // The checks will meet the same error, and say where it comes from.
      reached.clear();
    }
    const constructors = new Set([...reached].map((point) => program.constructorOf(point)));
    for (const name of constructors) score += NOVELTY / (1 + (this.#seen.get(name) ?? 0));
    return { score: score + reached.size, constructors };
  }
}

/** The programs of an interpreter's language. */
export function programsOf(interpreter: Interpreter): Programs {
  const { language } = interpreter;
  const { programSort: root, definition: { samples } } = language;
  if (samples !== undefined || root === undefined) {
    const write = (random: Random): string =>
      samples === undefined ? "" : typeof samples === "function" ? samples(random) : expand(samples, random);
    const load = (text: string): Program => language.load({ file: "sample", text });
    return { next: (random) => load(write(random)), load, smallest: () => undefined };
  }
  const terms = new Terms(language, root);
  const grower = new Grower(terms, root, language);
  const lacking = terms.lacking.map((name) => `\`${name}\``).join(", ");
  const advice = lacking &&
    `: no value of ${lacking} can be generated; add \`generate\`, or \`samples\` to the language`;
  return {
    limit: terms.has(root)
      ? advice ? `programs lack some constructors${advice}` : undefined
      : `there is no program${advice}`,
    next: (random) => terms.has(root) ? grower.grow(random) : undefined,
    load: (text) => terms.load(text),
    smallest: (sort) => terms.smallest(sort),
  };
}
