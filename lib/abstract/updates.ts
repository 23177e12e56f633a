/** The paper's update functions, around a call. Like primitives, they are lent their values. */
import type { Updates } from "../instantiation/instantiation.ts";
import type { StateView } from "../values/integer.ts";
import type { Lifted } from "../values/lifted.ts";
import type { AnalysisContext } from "./findings.ts";
import type { Arguments } from "./passing.ts";
import { loanOf, onLoan } from "./primitive_calls.ts";
import { pathsOf, resultOf } from "./results.ts";

/** A value that takes the place of all that the call held. */
function adopted(lattice: Lifted, value: unknown, loan: StateView): unknown {
  const own = lattice.adopt(value, loan);
  if (own !== undefined) lattice.family.path.collect(lattice.symbols(own));
  return own;
}

/** The arguments of a call after `update_in`: as the path holds them, and as `update_out` will be given them. */
export function updateIn(
  { before }: Updates,
  lattice: Lifted,
  given: Arguments,
  context: AnalysisContext,
): { args: Arguments | undefined; lent: Arguments } {
  const { path } = lattice.family;
  const loan = loanOf(path);
  const borrowed = lattice.lend(given, loan) as Arguments;
  if (before === undefined) return { args: given, lent: borrowed };
  const lent = onLoan(context, loan, () => before(borrowed, context));
  // What is left as it was lent keeps all that the loan hid.
  const kept = lent.map((arg, i) => arg === borrowed[i] ? given[i] : arg);
  return { args: adopted(lattice, kept, loan) as Arguments | undefined, lent };
}

/** What a call gives after `update_out`. */
export function updateOut(
  { after }: Updates,
  lattice: Lifted,
  lent: Arguments,
  result: unknown,
  context: AnalysisContext,
): unknown {
  if (after === undefined) return result;
  const { path } = lattice.family;
  const paths = pathsOf(result, path.condition).flatMap(({ value, condition }) => {
    path.condition = condition;
    const loan = loanOf(path);
    const updated = adopted(
      lattice,
      onLoan(context, loan, () => after(lent, lattice.lend(value, loan), context)),
      loan,
    );
    return updated === undefined ? [] : [{ value: updated, condition: path.condition }];
  });
  return resultOf(paths, path);
}
