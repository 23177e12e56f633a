/** The laws of an unspecified type, each as one random experiment. */
import type { Lattice, Limits } from "../values/lattice.ts";
import type { Sort } from "../model/sort.ts";
import type { Draws } from "./draws.ts";
import { expect, type TYPE_LAWS } from "./claims.ts";
import { ChoiceSequence } from "./choice_sequence.ts";

/** A chain of widenings that still grows after this many steps is taken not to stop. */
const LONGEST_CHAIN = 300;

/** How many loop bodies one experiment tries: few of them make anything grow. */
const BODIES = 6;

type Experiment = (sort: Sort, draws: Draws) => void;

/** The order of a type. That of a container is the engine's, which calls the type's own for all but the cells. */
function orderOf({ fixture }: Draws, sort: Sort): Lattice<unknown> {
  const type = fixture.binding.typeOf(sort);
  return type.container === undefined || type.isStore ? type : fixture.lattice(sort);
}

function order(sort: Sort, draws: Draws): void {
  const { fixture } = draws;
  const samples = draws.each([sort, sort, sort], 2);
  if (samples === undefined) return;
  const [first, second, third] = samples;
  const middle = fixture.join(first, second, false);
  const chain = [first, middle, fixture.join(middle, third, true)];
  const [a, b, c] = (draws.random.below(2) === 0 ? chain : samples).map(({ abstract }) => abstract);
  const type = orderOf(draws, sort);
  const claim = fixture.law(sort, "order");
  const text = (value: unknown): string => fixture.describe(sort, value);
  expect(claim, type.leq(a, a), () => `${text(a)} is not below itself`);
  expect(claim, type.leq(a, type.top), () => `${text(a)} is not below top, which is ${text(type.top)}`);
  expect(
    claim,
    !type.leq(a, b) || !type.leq(b, c) || type.leq(a, c),
    () => `${text(a)} is below ${text(b)}, and that is below ${text(c)}, but the first is not below the last`,
  );
}

function join(sort: Sort, draws: Draws): void {
  const [a, b] = draws.each([sort, sort]) ?? [];
  if (a) draws.fixture.join(a, b, false);
}

function widen(sort: Sort, draws: Draws): void {
  const { fixture, random } = draws;
  const [previous, other] = draws.each([sort, sort]) ?? [];
  if (previous === undefined) return;
  const next = fixture.join(other, previous, true);
  const limits: Limits = random.below(2) === 0 ? {} : { thresholds: fixture.program.constants };
  const claim = fixture.law(sort, "widen");
  const widened = orderOf(draws, sort).widen(previous.abstract, next.abstract, limits);
  fixture.expectBound(claim, "widen", [previous, next], widened);
}

/** Iterates a random composition of primitives, as the analysis of a loop would. */
function loop(sort: Sort, draws: Draws): void {
  const { fixture } = draws;
  const type = orderOf(draws, sort);
  const drawn = draws.one(sort, 1);
  if (drawn === undefined) return;
  const first = fixture.detach(drawn);
  const body = new ChoiceSequence(draws.random);
  let head = first;
  for (let step = 0;; step++) {
    const result = draws.round(head, step === 0 ? body : new ChoiceSequence(body.choices));
    if (result === undefined) return;
    const next = fixture.join(result, head, true);
    const claim = fixture.law(sort, "chain");
    const grows = !type.leq(next.abstract, head.abstract);
    if (!grows || step === LONGEST_CHAIN) {
      return expect(
        claim,
        !grows,
        () =>
          `a chain of widenings from ${fixture.describe(sort, first.abstract)} still grows after ${step} steps, ` +
          `at ${fixture.describe(sort, head.abstract)}`,
      );
    }
    const bound = fixture.law(sort, "widen");
    const abstract = type.widen(head.abstract, next.abstract, {});
    fixture.expectBound(bound, "widen", [head, next], abstract);
    head = fixture.detach({ ...next, abstract });
  }
}

function chain(sort: Sort, draws: Draws): void {
  const bodies = draws.fixture.binding.typeOf(sort).exact ? 1 : BODIES;
  for (let body = 0; body < bodies; body++) loop(sort, draws);
}

function monotonic(sort: Sort, draws: Draws): void {
  const { fixture } = draws;
  const [a, b] = draws.each([sort, sort]) ?? [];
  if (a === undefined) return;
  const type = orderOf(draws, sort);
  fixture.law(sort, "monotonic");
  for (const above of [b.abstract, type.top]) if (type.leq(a.abstract, above)) fixture.expectMonotonic(a, above);
}

function abstract(sort: Sort, draws: Draws): void {
  const { fixture } = draws;
  const sample = draws.one(sort, 1);
  if (sample === undefined) return;
  fixture.abstracted(sort, sample.concrete);
  if (!fixture.binding.typeOf(sort).exact) return;
  expect(
    fixture.law(sort, "abstract"),
    fixture.contains(sort, sample.concrete, sample.concrete),
    () => `the type is marked \`exact\`, but ${fixture.show(sample)} is not its own abstraction`,
  );
}

function detach(sort: Sort, draws: Draws): void {
  const sample = draws.one(sort);
  if (sample !== undefined) draws.fixture.detach(sample);
}

/** An experiment for each law. */
export const EXPERIMENTS: Readonly<Record<keyof typeof TYPE_LAWS, Experiment>> = {
  abstract,
  order,
  join,
  widen,
  chain,
  monotonic,
  detach,
};
