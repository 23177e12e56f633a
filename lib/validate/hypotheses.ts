/** Lists the hypotheses of the soundness theorem for one instantiation. */
import type { Binding } from "../instantiation/binding.ts";
import type { Engine } from "../language/engine.ts";
import { InputError } from "../model/input_error.ts";
import type { PrimitiveUse } from "../staging/code.ts";
import { signatureOf } from "../staging/lower.ts";
import { isUnit, type Sort, sortsWithin } from "../model/sort.ts";
import { updateIn, updateOut } from "./calls.ts";
import type { Draws, Repertoire } from "./draws.ts";
import { EXPERIMENTS } from "./laws.ts";
import type { Claim, Claims, TYPE_LAWS } from "./claims.ts";

/** One way to test a claim. A polymorphic subject has one for each of its instances. */
export interface Hypothesis {
  readonly claim: Claim;
  /** Tries one random case. Absent if only the walks through programs test the claim. */
  readonly experiment?: (draws: Draws) => void;
  /** What to say if no case arises. */
  readonly ifUntested: string;
}

const NEVER_USED = "the entry never uses it, so it has no instance to test";

/** The primitives that the entry reaches, and the others whose type has no parameter. */
function usesOf({ stage: { primitives, semantics, sorts } }: Binding): PrimitiveUse[] {
  const unused = [...semantics.values.values()].filter((declaration) =>
    declaration.body === undefined && declaration.parameters.length === 0 &&
    !primitives.some((use) => use.declaration === declaration)
  );
  return [
    ...primitives,
    ...unused.map((declaration): PrimitiveUse => ({
      kind: "primitive",
      declaration,
      ...signatureOf(declaration, sorts, []),
    })),
  ];
}

function withParts(sort: Sort): Sort[] {
  return [sort, ...sortsWithin(sort)];
}

function tryPrimitive(use: PrimitiveUse, draws: Draws): void {
  if (draws.random.below(2) === 0) draws.call(use);
  else draws.callOnStores(use);
}

/** The hypotheses about an engine's instantiation, and the primitives from which their experiments grow values. */
export function hypothesesOf(engine: Engine, claims: Claims): { hypotheses: Hypothesis[]; repertoire: Repertoire } {
  const { binding } = engine;
  const { preconditions = [], values = {}, updates: updated = {} } = engine.language.definition;
  const { routines, semantics, sorts } = binding.stage;
  const stray = preconditions.find((name) => !Object.hasOwn(values, name) && !Object.hasOwn(updated, name));
  if (stray !== undefined) {
    throw new InputError(
      "instantiation error",
      `\`preconditions\` names \`${stray}\`, which is in neither \`values\` nor \`updates\``,
    );
  }
  const uses = usesOf(binding);
  const isFree = (name: string): boolean => !preconditions.includes(name);
  const met = new Set([
    ...uses.flatMap(({ parameters, result }) => [...parameters, result]),
    ...routines.flatMap(({ parameters, result }) => [...parameters.map(({ sort }) => sort), result]),
  ].flatMap(withParts));
  const hypotheses: Hypothesis[] = [];

  for (const declaration of semantics.types.values()) {
    if (declaration.kind !== "unspecified") continue;
    const { name, parameters } = declaration;
    const instances = parameters.length === 0
      ? [sorts.named(declaration, [])]
      : [...met].filter((sort) => sort.declaration === declaration);
    if (instances.length === 0) hypotheses.push({ claim: claims.ofType(name, "order"), ifUntested: NEVER_USED });
    for (const sort of instances) {
      for (const law of Object.keys(EXPERIMENTS) as (keyof typeof TYPE_LAWS)[]) {
        if (law === "detach" && !(binding.typeOf(sort).detach ?? binding.typeOf(sort).forget)) continue;
        hypotheses.push({
          claim: claims.ofType(name, law),
          experiment: (draws) => EXPERIMENTS[law](sort, draws),
          ifUntested: `no value of \`${name}\` arose; give the type a \`generate\`, or the language \`samples\``,
        });
      }
    }
  }

  for (const declaration of semantics.values.values()) {
    const { name } = declaration;
    if (declaration.body !== undefined) continue;
    const claim = claims.of("value", name);
    const instances = uses.filter((use) => use.declaration === declaration);
    if (instances.length === 0) hypotheses.push({ claim, ifUntested: NEVER_USED });
    for (const use of instances) {
      hypotheses.push({
        claim,
        experiment: isFree(name) ? (draws) => tryPrimitive(use, draws) : undefined,
        ifUntested: "no arguments arose on which the concrete side has a result; `generate` or `samples` may help",
      });
    }
  }

  for (const routine of routines) {
    const updates = binding.updatesOf(routine);
    if (updates === undefined) continue;
    const experiment = (draws: Draws): void => {
      const given = draws.each(routine.parameters.map(({ sort }) => sort));
      const args = given && updateIn(draws.fixture, routine, updates, given);
      const result = args && draws.one(routine.result);
      if (args && result) updateOut(draws.fixture, routine, updates, args, result);
    };
    hypotheses.push({
      claim: claims.of("update", routine.name),
      experiment: isFree(routine.name) ? experiment : undefined,
      ifUntested: "no call of the function arose; `generate` or `samples` may help",
    });
  }

  const free = uses.filter(({ declaration }) => isFree(declaration.name));
  const giving = new Map<Sort, PrimitiveUse[]>();
  for (const use of free) {
    const given = binding.programSorts.has(use.result) ? [] : withParts(use.result);
    for (const sort of given) giving.set(sort, [...giving.get(sort) ?? [], use]);
  }
  const tests = [...giving].flatMap(([sort, givers]) => isUnit(sort) ? givers : []);
  const stores = [...met].filter((sort) => {
    const type = sort.kind === "leaf" ? binding.typeOf(sort) : undefined;
    return (type?.refine ?? type?.container) !== undefined && type?.initial !== undefined;
  });
  return { hypotheses, repertoire: { giving: (sort) => giving.get(sort) ?? [], tests, stores } };
}
