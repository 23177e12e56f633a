/** Calls a primitive or an update function on samples, and checks what it gives. */
import { Fact } from "../values/fact.ts";
import { Findings } from "../abstract/findings.ts";
import { onLoan } from "../abstract/primitive_calls.ts";
import { pathsOf } from "../abstract/results.ts";
import { Machine } from "../concrete/machine.ts";
import { Capture, Choices, Halt, Resume } from "../instantiation/signal.ts";
import type { Updates } from "../instantiation/instantiation.ts";
import type { Closed } from "../values/path.ts";
import type { Random } from "../model/random.ts";
import type { PrimitiveUse, Routine } from "../staging/code.ts";
import { isRuledOut } from "./containment.ts";
import { type Claim, expect } from "./claims.ts";
import type { Fixture, Sample } from "./fixture.ts";

/** How many members of a set of results are checked: its first ones, and as many from its sampler. */
const MEMBERS = 3;

/** How many of a path's facts each new result is tried under. */
const RECENT_FACTS = 3;

/** Where a primitive is called. */
interface Path {
  readonly live: readonly Sample[];
  /** What the tests on the way have shown. A call adds its own. */
  readonly facts: Fact[];
}

/** One result of a primitive. */
interface Applied {
  readonly result: Sample;
  /** The live samples that its facts changed, each with what it became. */
  readonly refined: ReadonlyMap<Sample, Sample>;
}

/** A few members of a set of results. */
export function someOf({ members, options: { sample } }: Choices, fixture: Fixture, random: Random): unknown[] {
  const found: unknown[] = [];
  for (const member of members()) if (found.push(member) === MEMBERS) break;
  if (sample === undefined || found.length < MEMBERS) return found;
  const { constants } = fixture.program;
  return [...found, ...found.map(() => sample({ random, spread: random.fraction(), constants }))];
}

function showCall(fixture: Fixture, name: string, args: readonly Sample[], side: "concrete" | "abstract"): string {
  const texts = args.map((arg) => side === "concrete" ? fixture.show(arg) : fixture.describe(arg.sort, arg.abstract));
  return `${name} (${texts.join(", ")})`;
}

/** A sample where a true fact holds. `cause` says where the fact comes from. */
function refinedBy(fixture: Fixture, claim: Claim, sample: Sample, fact: Fact, cause: () => string): Sample {
  const { sort } = sample;
  const abstract = fixture.lattice(sort).refine(sample.abstract, fact);
  if (abstract === sample.abstract) return sample;
  expect(
    claim,
    fixture.contains(sort, abstract, sample.concrete),
    () =>
      `${cause()} refines ${fixture.describe(sort, sample.abstract)} to ${fixture.describe(sort, abstract)}; ` +
      "the fact, or the type's `refine` is wrong",
  );
  return { ...sample, abstract };
}

/** Applies the path's earlier facts to a result, and the facts in the result to the samples that are live. */
function learn(fixture: Fixture, claim: Claim, result: Sample, { live, facts }: Path, call: () => string): Applied {
  const outcome = (): string => `${call()} gives ${fixture.show(result)}`;
  for (const fact of facts.slice(-RECENT_FACTS)) {
    refinedBy(fixture, claim, result, fact, () => `${outcome()},\nbut the fact of an earlier test`);
  }
  const refined = new Map<Sample, Sample>();
  for (const { abstract: fact } of fixture.lattice(result.sort).traits.facts ? fixture.within(result) : []) {
    if (!(fact instanceof Fact)) continue;
    facts.push(fact);
    for (const sample of live) {
      const cause = (): string => `${outcome()} while ${fixture.show(sample)} is live,\nbut its fact`;
      const narrower = refinedBy(fixture, claim, refined.get(sample) ?? sample, fact, cause);
      if (narrower !== sample) refined.set(sample, narrower);
    }
  }
  return { result, refined };
}

/** Calls both sides of a primitive, and follows one concrete result; `undefined` if the path ends here. */
export function apply(
  fixture: Fixture,
  use: PrimitiveUse,
  args: readonly Sample[],
  path: Path,
  random: Random,
): Applied | undefined {
  const { binding, context } = fixture;
  const { result: sort, declaration: { name } } = use;
  const call = (): string => showCall(fixture, name, args, "concrete");
  const abstractCall = (): string => `the abstract ${showCall(fixture, name, args, "abstract")}`;
  const claim = fixture.test(fixture.claims.of("value", name), call);
  const run = binding.primitiveOf(use).concrete as (...args: unknown[]) => unknown;
  const outcome = run(...args.map(({ concrete }) => concrete), new Machine(fixture.program, 1, Infinity));
  const given = outcome instanceof Capture ? outcome.use(undefined) : outcome;
  const results = given instanceof Choices ? someOf(given, fixture, random) : given === undefined ? [] : [given];
  const findings = context.findings = new Findings();
  fixture.test(claim, abstractCall);
  const { path: on } = fixture;
  const before = on.condition;
  const forks = pathsOf(
    fixture.engine.blueprint.primitiveOf(use).call(args.map((arg) => arg.abstract), context),
    on.condition,
  );
  on.condition = before;
  const forkOf = (concrete: unknown): Closed | undefined =>
    forks.find(({ value, condition }) => on.under(condition, () => fixture.contains(sort, value, concrete)));
  fixture.test(claim);
  const differs = (concretely: string, abstractly: string): string =>
    `${call()} ${concretely},\nbut ${abstractCall()} ${abstractly}`;
  for (const concrete of results) {
    if (concrete instanceof Resume) {
      // Whole programs test what arrives at the continuation.
      expect(claim, forks.length === 0, () => differs("never returns", "does"));
    } else if (!(concrete instanceof Halt)) {
      expect(
        claim,
        forkOf(concrete) !== undefined,
        () => differs(`gives ${fixture.show({ sort, concrete })}`, `gives ${fixture.describePaths(sort, forks)}`),
      );
    } else if (concrete.result === undefined) {
      expect(claim, !isRuledOut(concrete, findings), () => differs(`stops (${concrete.kind})`, "does not report that"));
    } else {
      const final = { sort: binding.stage.entry.result, concrete: concrete.result };
      expect(
        claim,
        findings.exits.some(({ value, condition }) =>
          on.under(condition, () => fixture.contains(final.sort, value, final.concrete))
        ),
        () => differs(`ends the run with ${fixture.show(final)}`, "reports no such exit"),
      );
    }
  }
  const concrete = random.pick(results);
  if (concrete === undefined || concrete instanceof Halt || concrete instanceof Resume) return undefined;
  const live = [...new Set([...args, ...path.live])];
  const { value: abstract, condition } = forkOf(concrete)!;
  const result = { sort, concrete, abstract };
  for (const sample of condition.state === before.state ? [] : live) {
    const describe = (): string => fixture.describe(sample.sort, sample.abstract);
    expect(
      claim,
      on.under(condition, () => fixture.contains(sample.sort, sample.abstract, sample.concrete)),
      () =>
        `${call()} gives ${fixture.show(result)} while ${fixture.show(sample)} is live,\n` +
        `but its fact refines ${describe()} to ${on.under(condition, describe)}`,
    );
  }
  on.condition = condition;
  return learn(fixture, claim, result, { ...path, live }, call);
}

function grown(fixture: Fixture, claim: Claim, member: string, sample: Sample, abstract: unknown): Sample {
  const { sort } = sample;
  expect(
    claim,
    fixture.contains(sort, abstract, sample.concrete) && fixture.lattice(sort).leq(sample.abstract, abstract),
    () =>
      `\`${member}\` turns ${fixture.describe(sort, sample.abstract)}, which holds ${fixture.show(sample)}, ` +
      `into ${fixture.describe(sort, abstract)}`,
  );
  return fixture.adopted({ ...sample, abstract });
}

/** The arguments of a call, after `update_in`. */
export function updateIn(
  fixture: Fixture,
  routine: Routine,
  updates: Updates,
  args: readonly Sample[],
): readonly Sample[] {
  if (updates.before === undefined) return args;
  const claim = fixture.test(fixture.claims.of("update", routine.name));
  const given = args.map(({ abstract }) => abstract);
  const updated = onLoan(fixture.context, fixture.path, () => updates.before!(given, fixture.context));
  return args.map((arg, i) => grown(fixture, claim, "before", arg, updated[i]));
}

/** The result of a call, after `update_out`. */
export function updateOut(
  fixture: Fixture,
  routine: Routine,
  updates: Updates,
  args: readonly Sample[],
  result: Sample,
): Sample {
  if (updates.after === undefined) return result;
  const claim = fixture.test(fixture.claims.of("update", routine.name));
  const given = args.map(({ abstract }) => abstract);
  const updated = onLoan(fixture.context, fixture.path, () => updates.after!(given, result.abstract, fixture.context));
  return grown(fixture, claim, "after", result, updated);
}
