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
  static async parse(args: readonly string[], options: Options): Promise<Arguments> {
    const parsed = new Arguments();
    for (const arg of args) {
      const [, name] = /^(?:-?[−–—]-?|[−–—]{2})([a-z-]+)(=|$)/.exec(arg) ?? [];
      if (Object.hasOwn(options, name)) refuse(`\`${arg}\` starts with a typeset dash, so write \`--${name}\``);
    }
    // Loading `node:util` takes a tenth of a small analysis, so it waits until there is an option to parse.
    if (args.some((arg) => arg.startsWith("-"))) await parsed.#read(args, options);
    else for (const arg of args) parsed.positionals.push(arg);
    return parsed;
  }

  async #read(args: readonly string[], options: Options): Promise<void> {
    const { parseArgs } = await import("node:util");
    const known = new Map(Object.entries({ ...options, help: { help: "" } }) as [string, Option][]);
    const types = [...known].map(([name, { value, short }]) =>
      [name, { type: value ? "string" : "boolean", ...short && { short } }] as const
    );
    const { tokens } = parseArgs({ args: [...args], options: Object.fromEntries(types), strict: false, tokens: true });
    for (const token of tokens) {
      if (token.kind === "positional") this.positionals.push(token.value);
      if (token.kind !== "option") continue;
      const { rawName, value, inlineValue } = token;
      const name = rawName === "-h" ? "help" : token.name;
      const option = known.get(name) ??
        refuse(`there is no option \`${rawName}\`; the options are --${[...known.keys()].join(", --")}`);
      if (option.value === undefined && value !== undefined) refuse(`${rawName} takes no value`);
      if (option.value !== undefined && (!value || !inlineValue && value.startsWith("--"))) {
        refuse(`${rawName} needs a value: ${rawName} ${option.value}`);
      }
      this.#values.set(name, [...option.multiple ? this.texts(name) : [], value ?? ""]);
    }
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
