/** A semantics as inference rules, for people to read. */
import type { Pattern, Semantics, Skeleton, Term, ValueDeclaration, Variable } from "./core.ts";
import {
  argument,
  matches,
  memberName,
  metavariable,
  type Phrase,
  resolve,
  showPhrases,
  type Symbolic,
} from "./symbolic.ts";
import { showType } from "./types.ts";

/** One path through a specified function. All of it is plain text. */
export interface Rule {
  /** The function's name. */
  readonly function: string;
  /** The constructors matched and the branches taken, such as `If-2`. No other rule of the function has it. */
  readonly name: string;
  /** Calls (`f x ⇓ v`, or `f x` if it gives `()`), binders (`v ←@ f x`) and side conditions (`=`, `≠`, `∈`). */
  readonly premises: readonly string[];
  /** `f args ⇓ result`. */
  readonly conclusion: string;
}

/** How many paths of one function are followed. If there are more, a last rule named `…` says so. */
export const PATH_LIMIT = 300;

/** Which way a path went at a `match`, a `branch` or an or-pattern. */
interface Choice {
  taken: number;
  readonly options: number;
}

type Apply = Extract<Skeleton, { kind: "apply" }>;

/** The continuation of a `let` that the checker made from a binder. */
function binderContinuation({ pattern, bound, body }: Extract<Skeleton, { kind: "let" }>): Term | undefined {
  if (pattern.kind !== "variable" || pattern.span !== bound.span || body.kind !== "apply") return undefined;
  const last = body.args[body.args.length - 1];
  return last.kind === "tuple" ? last.items[1] : last;
}

/** Follows one path symbolically: it repeats the given choices, then takes the first way at each new one. */
class Path {
  readonly #choices: Choice[];
  #made = 0;
  #possible = true;
  readonly #variables = new Map<Variable, Symbolic>();
  readonly #labels: string[] = [];
  readonly #arguments: Symbolic[] = [];
  /** They are spelt at the end, when the metavariables are filled in. */
  readonly #premises: (() => Phrase | undefined)[] = [];

  constructor(choices: Choice[]) {
    this.#choices = choices;
  }

  /** The path's rule, unless no value can take it. */
  rule({ name }: ValueDeclaration, term: Term): Rule | undefined {
    const result = this.#run({ kind: "return", term, type: term.type, span: term.span }, true);
    const phrases = this.#premises.map((premise) => premise()).filter((phrase) => phrase !== undefined);
    if (!this.#possible) return undefined;
    const [conclusion, ...premises] = showPhrases([[name, ...spaced(this.#arguments), " ⇓ ", result], ...phrases]);
    return { function: name, name: this.#labels.join("-") || name, premises, conclusion };
  }

  #choose(options: number): number {
    if (options === 0) this.#possible = false;
    if (options < 2) return 0;
    return (this.#choices[this.#made++] ??= { taken: 0, options }).taken;
  }

  /** While `outermost`, a `λ` that the function gives back takes one more argument. */
  #run(skeleton: Skeleton, outermost: boolean): Symbolic {
    while (this.#possible) {
      switch (skeleton.kind) {
        case "return": {
          const { term } = skeleton;
          if (!outermost || term.kind !== "lambda") return this.#term(term);
          const parameter = metavariable();
          this.#arguments.push(parameter);
          this.#bind(term.parameter, parameter);
          skeleton = term.body;
          break;
        }
        case "apply":
          return this.#call(skeleton);
        case "exists": {
          const [value, type] = [metavariable(), showType(skeleton.type)];
          this.#premises.push(() => [value, ` ∈ ${type}`]);
          return value;
        }
        case "let": {
          const continuation = binderContinuation(skeleton);
          if (continuation?.kind === "lambda") {
            this.#bind(continuation.parameter, this.#draw(skeleton.bound, (skeleton.body as Apply).callee));
            [skeleton, outermost] = [continuation.body, false];
          } else {
            this.#bind(skeleton.pattern, this.#run(skeleton.bound, false));
            skeleton = skeleton.body;
          }
          break;
        }
        case "branch": {
          const taken = this.#choose(skeleton.branches.length);
          this.#labels.push(String(taken + 1));
          skeleton = skeleton.branches[taken];
          break;
        }
        case "match": {
          const value = this.#run(skeleton.scrutinee, false);
          const taken = this.#choose(skeleton.arms.length);
          if (!this.#possible) break;
          for (const { pattern } of skeleton.arms.slice(0, taken)) this.#exclude(pattern, value);
          const constructors = this.#bind(skeleton.arms[taken].pattern, value);
          if (constructors.length > 0 || taken > 0) this.#labels.push(constructors.join("-") || "otherwise");
          skeleton = skeleton.arms[taken].body;
        }
      }
    }
    return metavariable();
  }

  /** Its arguments are bracketed late, as a metavariable may yet become `C x`. */
  #application({ callee, args }: Apply): () => Phrase {
    const [head, ...rest] = [callee, ...args].map((term) => this.#term(term));
    return () => [...argument(head), ...spaced(rest)];
  }

  #call(skeleton: Apply): Symbolic {
    const { type } = skeleton;
    const call = this.#application(skeleton);
    const isTest = type.kind === "tuple" && type.items.length === 0;
    const result: Symbolic = isTest ? { kind: "tuple", type, items: [] } : metavariable();
    this.#premises.push(isTest ? call : () => [...call(), " ⇓ ", result]);
    return result;
  }

  /** The value that a binder draws from a computation. */
  #draw(computation: Skeleton, { span: { source, start, end } }: Term): Symbolic {
    const written = source.text.slice(start, end);
    const arrow = ` ←${/^[\w\u00c0-\u03ff]/.test(written) ? "%" : ""}${written} `;
    const call = computation.kind === "apply" ? this.#application(computation) : undefined;
    const whole = call === undefined ? [this.#run(computation, false)] : [];
    const value = metavariable();
    this.#premises.push(() => [value, arrow, ...call?.() ?? whole]);
    return value;
  }

  #term(term: Term): Symbolic {
    const { type } = term;
    switch (term.kind) {
      case "variable":
        return this.#variables.get(term.variable) ?? metavariable();
      case "global":
        return { kind: "opaque", phrase: [term.declaration.name] };
      case "construct":
        return { kind: "construct", type, index: term.index, payload: this.#term(term.payload) };
      case "tuple":
        return { kind: "tuple", type, items: term.items.map((item) => this.#term(item)) };
      case "project": {
        const tuple = resolve(this.#term(term.tuple));
        if (tuple.kind === "tuple") return tuple.items[term.index];
        return { kind: "opaque", phrase: [tuple, `.${memberName(term.tuple.type, term.index) ?? term.index + 1}`] };
      }
      case "lambda": {
        const parameter = this.#outline(term.parameter, true);
        const { body } = term;
        const shown = body.kind === "return"
          ? [this.#term(body.term)]
          : body.kind === "apply"
          ? this.#application(body)()
          : ["…"];
        return { kind: "opaque", phrase: ["λ ", ...argument(parameter), " → ", ...shown] };
      }
    }
  }

  /** A pattern as a term. Its variables are `_` unless it `binds` them. */
  #outline(pattern: Pattern, binds: boolean): Symbolic {
    const { type } = pattern;
    switch (pattern.kind) {
      case "wildcard":
        return metavariable();
      case "variable": {
        if (!binds) return metavariable();
        const value = this.#variables.get(pattern.variable) ?? metavariable(pattern.variable.name);
        this.#variables.set(pattern.variable, value);
        return value;
      }
      case "construct":
        return { kind: "construct", type, index: pattern.index, payload: this.#outline(pattern.payload, binds) };
      case "tuple":
        return { kind: "tuple", type, items: pattern.items.map((item) => this.#outline(item, binds)) };
      case "or":
        return {
          kind: "opaque",
          phrase: ["(", this.#outline(pattern.left, binds), " | ", this.#outline(pattern.right, binds), ")"],
        };
    }
  }

  /** Records that a pattern tried earlier did not match. */
  #exclude(pattern: Pattern, value: Symbolic): void {
    if (pattern.kind === "or") return [pattern.left, pattern.right].forEach((side) => this.#exclude(side, value));
    this.#premises.push(() => {
      const answer = matches(value, pattern);
      if (answer === "always") this.#possible = false;
      return answer === "sometimes" ? [value, " ≠ ", this.#outline(pattern, false)] : undefined;
    });
  }

  /** Makes a value match a pattern. Gives the outermost constructors of the pattern. */
  #bind(pattern: Pattern, given: Symbolic): string[] {
    const { type } = pattern;
    let value = resolve(given);
    if (pattern.kind === "wildcard") return [];
    if (pattern.kind === "variable") {
      if (value.kind === "metavariable") value.name ??= pattern.variable.name;
      this.#variables.set(pattern.variable, value);
      return [];
    }
    if (pattern.kind === "or") {
      if (this.#choose(2) === 0) return this.#bind(pattern.left, value);
      this.#exclude(pattern.left, value);
      return this.#bind(pattern.right, value);
    }
    if (value.kind === "metavariable" || value.kind === "opaque") {
      const open = value;
      const form: Symbolic = pattern.kind === "tuple"
        ? { kind: "tuple", type, items: pattern.items.map(() => metavariable()) }
        : { kind: "construct", type, index: pattern.index, payload: metavariable() };
      if (open.kind === "metavariable") open.value = form;
      else this.#premises.push(() => [open, " = ", form]);
      value = form;
    }
    if (pattern.kind === "tuple" && value.kind === "tuple") {
      const { items } = value;
      return pattern.items.flatMap((item, index) => this.#bind(item, items[index]));
    }
    if (pattern.kind === "construct" && value.kind === "construct" && pattern.index === value.index) {
      this.#bind(pattern.payload, value.payload);
      return [memberName(type, pattern.index) ?? ""];
    }
    this.#possible = false;
    return [];
  }
}

function spaced(args: readonly Symbolic[]): Phrase {
  return args.flatMap((arg) => [" ", ...argument(arg)]);
}

/** Moves to the next path, as an odometer does. Gives false after the last. */
function advance(choices: Choice[]): boolean {
  for (let last = choices.at(-1); last !== undefined; last = choices.at(-1)) {
    if (++last.taken < last.options) return true;
    choices.pop();
  }
  return false;
}

function rulesOf(declaration: ValueDeclaration): Rule[] {
  const { name, body } = declaration;
  if (body?.kind !== "lambda") return [];
  const rules: Rule[] = [];
  const namesakes = new Map<string, number>();
  const choices: Choice[] = [];
  for (let paths = 0; paths < PATH_LIMIT; paths++) {
    const rule = new Path(choices).rule(declaration, body);
    if (rule !== undefined) {
      const copy = (namesakes.get(rule.name) ?? 0) + 1;
      namesakes.set(rule.name, copy);
      rules.push(copy === 1 ? rule : { ...rule, name: `${rule.name} (${copy})` });
    }
    if (!advance(choices)) return rules;
  }
  const conclusion = `${name} has more than ${PATH_LIMIT} paths; the rest are not shown`;
  return [...rules, { function: name, name: "…", premises: [], conclusion }];
}

/** One rule for each path through each specified function, in the order of the source, modules first. */
export function inferenceRules(semantics: Semantics): Rule[] {
  return [...semantics.values.values()].flatMap(rulesOf);
}
