/** The laws of an unspecified type, each as one random experiment. */
import type { Limits } from "../abstract/lattice.ts";
import type { Sort } from "../staging/sort.ts";
import type { Draws } from "./draws.ts";
import { expect, type TYPE_LAWS } from "./ledger.ts";
import { Tape } from "./tape.ts";

/** A chain of widenings that still grows after this many steps is taken not to stop. */
const LONGEST_CHAIN = 300;

/** How many loop bodies one experiment tries: few of them make anything grow. */
const BODIES = 6;

type Experiment = (sort: Sort, draws: Draws) => void;

function order(sort: Sort, draws: Draws): void {
  const { world } = draws;
  const samples = draws.each([sort, sort, sort], 2);
  if (samples === undefined) return;
  const [first, second, third] = samples;
  const middle = world.join(first, second, false);
  const chain = [first, middle, world.join(middle, third, true)];
  const [a, b, c] = (draws.random.below(2) === 0 ? chain : samples).map(({ abstract }) => abstract);
  const leaf = world.binding.leafOf(sort);
  const claim = world.law(sort, "order");
  const text = (value: unknown): string => world.describe(sort, value);
  expect(claim, leaf.leq(a, a), () => `${text(a)} is not below itself`);
  expect(claim, leaf.leq(a, leaf.top), () => `${text(a)} is not below top, which is ${text(leaf.top)}`);
  expect(
    claim,
    !leaf.leq(a, b) || !leaf.leq(b, c) || leaf.leq(a, c),
    () => `${text(a)} is below ${text(b)}, and that is below ${text(c)}, but the first is not below the last`,
  );
}

function join(sort: Sort, draws: Draws): void {
  const [a, b] = draws.each([sort, sort]) ?? [];
  if (a) draws.world.join(a, b, false);
}

function widen(sort: Sort, draws: Draws): void {
  const { world, random } = draws;
  const [previous, other] = draws.each([sort, sort]) ?? [];
  if (previous === undefined) return;
  const next = world.join(other, previous, true);
  const limits: Limits = random.below(2) === 0 ? {} : { thresholds: world.program.constants };
  const claim = world.law(sort, "widen");
  const widened = world.binding.leafOf(sort).widen(previous.abstract, next.abstract, limits);
  world.expectBound(claim, "widen", [previous, next], widened);
}

/** Iterates a random composition of primitives, as the analysis of a loop would. */
function loop(sort: Sort, draws: Draws): void {
  const { world } = draws;
  const leaf = world.binding.leafOf(sort);
  const first = draws.one(sort, 1);
  if (first === undefined) return;
  const body = new Tape(draws.random);
  let head = first;
  for (let step = 0;; step++) {
    const result = draws.round(head, step === 0 ? body : new Tape(body.choices));
    if (result === undefined) return;
    const next = world.join(result, head, true);
    const claim = world.law(sort, "chain");
    const grows = !leaf.leq(next.abstract, head.abstract);
    if (!grows || step === LONGEST_CHAIN) {
      return expect(
        claim,
        !grows,
        () =>
          `a chain of widenings from ${world.describe(sort, first.abstract)} still grows after ${step} steps, ` +
          `at ${world.describe(sort, head.abstract)}`,
      );
    }
    const bound = world.law(sort, "widen");
    const abstract = leaf.widen(head.abstract, next.abstract, {});
    world.expectBound(bound, "widen", [head, next], abstract);
    head = world.forget({ ...next, abstract });
  }
}

function chain(sort: Sort, draws: Draws): void {
  const bodies = draws.world.binding.leafOf(sort).exact ? 1 : BODIES;
  for (let body = 0; body < bodies; body++) loop(sort, draws);
}

function monotonic(sort: Sort, draws: Draws): void {
  const { world } = draws;
  const [a, b] = draws.each([sort, sort]) ?? [];
  if (a === undefined) return;
  const leaf = world.binding.leafOf(sort);
  world.law(sort, "monotonic");
  for (const above of [b.abstract, leaf.top]) if (leaf.leq(a.abstract, above)) world.expectMonotonic(a, above);
}

function abstract(sort: Sort, draws: Draws): void {
  const { world } = draws;
  const sample = draws.one(sort, 1);
  if (sample === undefined) return;
  world.abstracted(sort, sample.concrete);
  if (!world.binding.leafOf(sort).exact) return;
  expect(
    world.law(sort, "abstract"),
    world.contains(sort, sample.concrete, sample.concrete),
    () => `the type is marked \`exact\`, but ${world.show(sample)} is not its own abstraction`,
  );
}

function forget(sort: Sort, draws: Draws): void {
  const sample = draws.one(sort);
  if (sample !== undefined) draws.world.forget(sample);
}

/** An experiment for each law. */
export const EXPERIMENTS: Readonly<Record<keyof typeof TYPE_LAWS, Experiment>> = {
  abstract,
  order,
  join,
  widen,
  chain,
  monotonic,
  forget,
};
