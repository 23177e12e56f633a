import type { StateTable } from "../values/context.ts";
import type { Signature, Updates } from "../instantiation/instantiation.ts";

/**
 * The update functions of the paper's While, for any function: the AI-state holds the arguments and the result at each
 * program point. Arguments are widened, as `stored ∇ incoming`; results are joined.
 */
export function widenAtEveryPoint({ parameters, result, lattice }: Signature): Updates {
  const lattices = parameters.map(lattice);
  const inputs = lattices.map((each): StateTable<unknown> => ({ lattice: each, joins: 0 }));
  // The paper only joins. The bound is for the closing check, which iterates on results.
  const outputs: StateTable<unknown> = { lattice: lattice(result), joins: 32 };
  const keyOf = (args: readonly unknown[]): string => lattices.map((each, i) => each.key(args[i], 0)).join();
  return {
    before(args, context) {
      const key = keyOf(args);
      return args.map((arg, i) => context.grow(inputs[i], key, arg));
    },
    after: (args, value, context) => context.grow(outputs, keyOf(args), value),
  };
}
