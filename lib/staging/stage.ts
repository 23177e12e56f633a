import { InputError } from "../model/input_error.ts";
import type { Semantics, Skeleton, ValueDeclaration } from "../skel/core.ts";
import type { Liveness, Local, PrimitiveUse, Routine } from "./code.ts";
import { Lowering, signatureOf } from "./lower.ts";
import { findRecursion, type Recursion } from "./recursion.ts";
import { type Curried, receive, Routines } from "./routines.ts";
import { type Sort, sortsWithin } from "../model/sort.ts";
import { SortTable } from "./sort_table.ts";

/** All of a semantics that one entry point can reach, as first-order code. */
export interface Stage {
  readonly semantics: Omit<Semantics, "skeleton">;
  readonly sorts: SortTable;
  /** The variants that programs are made of. */
  readonly programSorts: ReadonlySet<Sort>;
  /** Whether the semantics builds terms of those, as one in small steps does. */
  readonly buildsTerms: boolean;
  /** By `id`. */
  readonly routines: readonly Routine[];
  readonly primitives: readonly PrimitiveUse[];
  readonly entry: Routine;
  readonly liveness: Liveness;
  /** The routines that lie on a cycle of calls. */
  readonly recursion: ReadonlyMap<Routine, Readonly<Recursion>>;
  /** A function that calls itself at ever larger types, if there is one. Its type arguments were erased. */
  readonly erased?: ValueDeclaration;
}

/** The functions whose lowering asked for an instance, innermost first. */
interface Ancestry {
  readonly declaration: ValueDeclaration;
  readonly parent?: Ancestry;
}

/** How often a function may ask, directly or not, for a new instance of itself. */
const MOST_SELF_INSTANCES = 6;

/** Runs a compilation, and turns an overflow of the stack into a message. */
export function withinStack<T>(semantics: Pick<Semantics, "source">, compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const span = { source: semantics.source, start: 0, end: 0 };
    throw new InputError("limit", "a function of the semantics is nested too deeply to compile; split it", span);
  }
}

/** Lowers what `entry` reaches. If `applied`, the entry routine takes all the arguments of the skeleton's type. */
export function stage(semantics: Semantics, entry: Skeleton, applied: boolean): Stage {
  const sorts = new SortTable();
  const routines = new Routines(sorts);
  const primitives: PrimitiveUse[] = [];
  const instances = new Map<string, Curried>();
  const queue: (() => void)[] = [];
  let erased: ValueDeclaration | undefined;

  const programSorts = new Set<Sort>();
  let buildsTerms = false;

  function lowering(typeArgs: readonly Sort[], parameters: readonly Local[], ancestry?: Ancestry): Lowering {
    const instanceOf = (value: ValueDeclaration, args: readonly Sort[]): Curried => instance(value, args, ancestry);
    return new Lowering(
      { sorts, routines, programSorts, instance: instanceOf, onTerm: () => buildsTerms = true },
      typeArgs,
      parameters,
    );
  }

  function instance(declaration: ValueDeclaration, typeArgs: readonly Sort[], parent?: Ancestry): Curried {
    const { name, body } = declaration;
    const key = `${name}<${typeArgs.map((sort) => sort.id)}`;
    let curried = instances.get(key);
    if (curried !== undefined) return curried;
    let repeats = 0;
    for (let each = parent; each; each = each.parent) if (each.declaration === declaration) repeats++;
    if (repeats >= MOST_SELF_INSTANCES && typeArgs.some((sort) => sort !== sorts.erased)) {
      erased = declaration;
      return instance(declaration, typeArgs.map(() => sorts.erased), parent);
    }
    const { args, parameters, result } = signatureOf(declaration, sorts, typeArgs);
    let target: Routine | PrimitiveUse;
    if (body === undefined) primitives.push(target = { kind: "primitive", declaration, parameters, result });
    else {
      const received = receive(args);
      const routine = target = routines.add(name, "named", result, received.parameters);
      routine.span = declaration.span;
      queue.push(() => {
        routine.body = routines.outline(
          lowering(typeArgs, received.parameters, { declaration, parent }).application(body, received.atoms),
          result,
        );
      });
    }
    instances.set(key, curried = { name, target, captured: [], args });
    return curried;
  }

  const args: Sort[] = [];
  let result = sorts.of(entry.type);
  for (; applied && result.kind === "function"; result = result.args[1]) args.push(result.args[0]);
  const { parameters, atoms } = receive(args);
  const root = parameters.find(({ sort }) => sort.kind === "variant")?.sort;
  for (const sort of root ? [root, ...sortsWithin(root)] : []) if (sort.kind === "variant") programSorts.add(sort);
  const main = routines.add("entry", "entry", result, parameters);
  const recursion = withinStack(semantics, () => {
    main.body = lowering([], parameters).skeleton(entry, atoms);
    for (const lower of queue) lower();
    routines.finish(erased !== undefined);
    return findRecursion(routines.all, programSorts);
  });
  const { all, liveness } = routines;
  return {
    semantics,
    sorts,
    programSorts,
    buildsTerms,
    routines: all,
    primitives,
    entry: main,
    liveness,
    recursion,
    erased,
  };
}
