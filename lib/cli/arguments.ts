import { refuse } from "./errors.ts";

/** An option of a command. */
interface Option {
  /** What stands for its value in the help, such as "FILE". An option without one is a flag. */
  readonly value?: string;
  /** Whether each use adds a value. Otherwise the last one counts. */
  readonly multiple?: boolean;
  /** The letter that stands for it after one dash. */
  readonly short?: string;
  /** One line for `--help`. */
  readonly help: string;
}

/** Options by name, without the dashes. */
export type Options = Readonly<Record<string, Option>>;

/** A command's arguments, checked against its options. */
export class Arguments {
  /** All that is no option, in order. */
  readonly positionals: string[] = [];
  readonly #values = new Map<string, string[]>();

  private constructor() {}

  /** Refuses an unknown option, and a value that is missing or surplus. `--help` and `-h` are always known. */
  static parse(args: readonly string[], options: Options): Arguments {
    const parsed = new Arguments();
    for (const arg of args) {
      const [, name] = /^(?:-?[−–—]-?|[−–—]{2})([a-z-]+)(=|$)/.exec(arg) ?? [];
      if (Object.hasOwn(options, name)) refuse(`\`${arg}\` starts with a typeset dash, so write \`--${name}\``);
    }
    const known = new Map(Object.entries({ ...options, help: { help: "" } }) as [string, Option][]);
    for (let at = 0; at < args.length; at++) {
      const arg = args[at];
      if (arg === "--") {
        for (at++; at < args.length; at++) parsed.positionals.push(args[at]);
      } else if (arg === "-" || !arg.startsWith("-")) parsed.positionals.push(arg);
      else at += parsed.#read(arg, args.at(at + 1), known);
    }
    return parsed;
  }

  /** Reads one option, and gives 1 if its value was the `next` argument. */
  #read(arg: string, next: string | undefined, known: ReadonlyMap<string, Option>): number {
    const [, written, inline] = /^(--.[^=]*)(?:=(.*))?$/s.exec(arg) ?? /^(..)(.+)?$/s.exec(arg)!;
    const long = [...known].find(([, { short }]) => `-${short}` === written)?.[0];
    const name = written === "-h" ? "help" : long ?? written.replace(/^--/, "");
    const option = known.get(name) ??
      refuse(`there is no option \`${written}\`; the options are --${[...known.keys()].join(", --")}`);
    if (option.value === undefined && inline !== undefined) refuse(`${written} takes no value`);
    const takesNext = option.value !== undefined && inline === undefined;
    const value = takesNext ? next : inline;
    if (option.value !== undefined && (!value || takesNext && value.startsWith("--"))) {
      refuse(`${written} needs a value: ${written} ${option.value}`);
    }
    this.#values.set(name, [...option.multiple ? this.texts(name) : [], value ?? ""]);
    return Number(takesNext);
  }

  /** Whether an option was given. */
  has(name: string): boolean {
    return this.#values.has(name);
  }

  /** The value of an option. */
  text(name: string): string | undefined {
    return this.texts(name).at(-1);
  }

  /** The values of an option that is `multiple`. */
  texts(name: string): readonly string[] {
    return this.#values.get(name) ?? [];
  }

  /** The value of an option that is a whole number, at least `least`. */
  integer(name: string, least = 0): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^[+-]?\d+$/.test(text) && Number.isSafeInteger(Number(text)) && Number(text) >= least) return Number(text);
    refuse(`--${name} takes a whole number from ${least} up, not \`${text}\``);
  }

  /** The value of an option that is a time. */
  seconds(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
    refuse(`--${name} takes a number of seconds above 0, not \`${text}\``);
  }
}
