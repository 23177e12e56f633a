/** What `new --from` writes where it finds no item. The analysis stays sound, and says what it assumes. */
import type { AbstractContext, BaseType, ConcreteContext, ValueItem } from "../../lib/mod.ts";
import { promising } from "../../lib/mod.ts";
import { type Token, tokens } from "./tokens.ts";

/** A type of which nothing is known. Its values are whatever a program writes, and it starts as `?`. */
export const gapType: BaseType<string, Token<string>> = {
  ...tokens<string>(),
  constants: undefined,
  initial: "?",
  load: (raw) => String(raw),
  generate: (random) => random.pick(["a", "b"]),
};

/** A value with no meaning yet. The analysis takes it to give anything, and a run that needs it ends with no answer. */
export function gap(name: string): ValueItem {
  return (signature) => {
    const { top } = signature.lattice(signature.result);
    return promising({ neverFails: true }, {
      concrete: (...args: unknown[]) =>
        (args.at(-1) as ConcreteContext).giveUp(
          `\`${name}\` is a gap in the instantiation: give it a meaning in mod.ts`,
        ),
      abstract(...args: unknown[]): unknown {
        const context = args.at(-1) as AbstractContext;
        const message =
          `\`${name}\` is a gap in the instantiation, and is taken to give any value and to report nothing`;
        context.assumes(context.program.nodes[0], "gap", message);
        return top;
      },
    });
  };
}
