/** Calls a primitive or an update function on samples, and checks what it gives. */
import { Fact } from "../abstract/fact.ts";
import { Findings } from "../abstract/findings.ts";
import { Machine } from "../concrete/machine.ts";
import { Choices, Halt } from "../concrete/signal.ts";
import type { Updates } from "../instantiation/instantiation.ts";
import type { Random } from "../model/random.ts";
import type { PrimitiveUse, Routine } from "../staging/code.ts";
import { isRuledOut } from "./containment.ts";
import { type Claim, expect } from "./ledger.ts";
import type { Sample, World } from "./world.ts";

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
export function someOf({ members, options: { sample } }: Choices, world: World, random: Random): unknown[] {
  const found: unknown[] = [];
  for (const member of members()) if (found.push(member) === MEMBERS) break;
  if (sample === undefined || found.length < MEMBERS) return found;
  const { constants } = world.program;
  return [...found, ...found.map(() => sample({ random, spread: random.fraction(), constants }))];
}

function showCall(world: World, name: string, args: readonly Sample[], side: "concrete" | "abstract"): string {
  const texts = args.map((arg) => side === "concrete" ? world.show(arg) : world.describe(arg.sort, arg.abstract));
  return `${name} (${texts.join(", ")})`;
}

/** A sample where a true fact holds. `cause` says where the fact comes from. */
function refinedBy(world: World, claim: Claim, sample: Sample, fact: Fact, cause: () => string): Sample {
  const { sort } = sample;
  const abstract = world.lattice(sort).refine(sample.abstract, fact);
  if (abstract === sample.abstract) return sample;
  expect(
    claim,
    world.contains(sort, abstract, sample.concrete),
    () =>
      `${cause()} refines ${world.describe(sort, sample.abstract)} to ${world.describe(sort, abstract)}; ` +
      "the fact, a tie or the type's `refine` is wrong",
  );
  return { ...sample, abstract };
}

/** Applies the path's earlier facts to a result, and the facts in the result to the samples that are live. */
function learn(world: World, claim: Claim, result: Sample, { live, facts }: Path, call: () => string): Applied {
  const outcome = (): string => `${call()} gives ${world.show(result)}`;
  for (const fact of facts.slice(-RECENT_FACTS)) {
    refinedBy(world, claim, result, fact, () => `${outcome()},\nbut the fact of an earlier test`);
  }
  const refined = new Map<Sample, Sample>();
  for (const { abstract: fact } of world.lattice(result.sort).traits.facts ? world.within(result) : []) {
    if (!(fact instanceof Fact)) continue;
    facts.push(fact);
    for (const sample of live) {
      const cause = (): string => `${outcome()} while ${world.show(sample)} is live,\nbut its fact`;
      const narrower = refinedBy(world, claim, refined.get(sample) ?? sample, fact, cause);
      if (narrower !== sample) refined.set(sample, narrower);
    }
  }
  return { result, refined };
}

/** Calls both sides of a primitive, and follows one concrete result; `undefined` if the path ends here. */
export function apply(
  world: World,
  use: PrimitiveUse,
  args: readonly Sample[],
  path: Path,
  random: Random,
): Applied | undefined {
  const { binding, context } = world;
  const { result: sort, declaration: { name } } = use;
  const call = (): string => showCall(world, name, args, "concrete");
  const abstractCall = (): string => `the abstract ${showCall(world, name, args, "abstract")}`;
  const claim = world.test(world.ledger.of("value", name), call);
  const run = binding.primitiveOf(use).concrete as (...args: unknown[]) => unknown;
  const given = run(...args.map(({ concrete }) => concrete), new Machine(world.program, 1, Infinity));
  const results = given instanceof Choices ? someOf(given, world, random) : given === undefined ? [] : [given];
  const findings = context.findings = new Findings();
  world.test(claim, abstractCall);
  const abstract = binding.abstractOf(use)(...args.map((arg) => arg.abstract), context);
  world.test(claim);
  const differs = (concretely: string, abstractly: string): string =>
    `${call()} ${concretely},\nbut ${abstractCall()} ${abstractly}`;
  for (const concrete of results) {
    if (!(concrete instanceof Halt)) {
      expect(
        claim,
        world.contains(sort, abstract, concrete),
        () => differs(`gives ${world.show({ sort, concrete })}`, `gives ${world.describe(sort, abstract)}`),
      );
    } else if (concrete.result === undefined) {
      expect(claim, !isRuledOut(concrete, findings), () => differs(`stops (${concrete.kind})`, "does not report that"));
    } else {
      const final = { sort: binding.stage.entry.result, concrete: concrete.result };
      expect(
        claim,
        findings.exits.some((exit) => world.contains(final.sort, exit, final.concrete)),
        () => differs(`ends the run with ${world.show(final)}`, "reports no such exit"),
      );
    }
  }
  const concrete = random.pick(results);
  if (concrete === undefined || concrete instanceof Halt) return undefined;
  return learn(
    world,
    claim,
    { sort, concrete, abstract },
    { ...path, live: [...new Set([...args, ...path.live])] },
    call,
  );
}

function grown(world: World, claim: Claim, member: string, sample: Sample, abstract: unknown): Sample {
  const { sort } = sample;
  expect(
    claim,
    world.contains(sort, abstract, sample.concrete) && world.lattice(sort).leq(sample.abstract, abstract),
    () =>
      `\`${member}\` turns ${world.describe(sort, sample.abstract)}, which holds ${world.show(sample)}, ` +
      `into ${world.describe(sort, abstract)}`,
  );
  return { ...sample, abstract };
}

/** The arguments of a call, after `update_in`. */
export function updateIn(world: World, routine: Routine, updates: Updates, args: readonly Sample[]): readonly Sample[] {
  if (updates.before === undefined) return args;
  const claim = world.test(world.ledger.of("update", routine.name));
  const updated = updates.before(args.map(({ abstract }) => abstract), world.context);
  return args.map((arg, i) => grown(world, claim, "before", arg, updated[i]));
}

/** The result of a call, after `update_out`. */
export function updateOut(
  world: World,
  routine: Routine,
  updates: Updates,
  args: readonly Sample[],
  result: Sample,
): Sample {
  if (updates.after === undefined) return result;
  const claim = world.test(world.ledger.of("update", routine.name));
  const updated = updates.after(args.map(({ abstract }) => abstract), result.abstract, world.context);
  return grown(world, claim, "after", result, updated);
}
