/** Finds the functions and the objects that some code refers to, directly or not. It follows names, and runs nothing. */
import type { Syntax } from "../../../lib/mod.ts";
import type { Origin } from "../../primitives/memory/mod.ts";
import type { CallSite } from "../host_values.ts";
import { translateFunction, type Translation } from "./functions.ts";
import { addTarget } from "./indirect_calls.ts";
import { Hazard, type Routine, type Variable } from "./scope.ts";
import type { IndirectCall, Linker } from "./unit.ts";

const enum Role {
  Call,
  BadCall,
  /** Its first or second argument is an origin. */
  MakesObject,
  /** It makes no sense without a memory. */
  NeedsMemory,
  /** It may look at the memory, if there is one. */
  ConsultsMemory,
}

const ROLES: ReadonlyMap<string, Role> = new Map(
  ([
    [Role.Call, "Call"],
    [Role.BadCall, "BadCall"],
    [Role.MakesObject, "Static Local Allocate Reserve"],
    [Role.NeedsMemory, "Load Store LoadPointer StorePointer Copy Fill Forget Free Extent Length Byte Transfer"],
    [Role.NeedsMemory, "Put PutPointer PutBytes"],
    [Role.ConsultsMemory, "Same Distance Address FromInteger AnyPointer Move"],
  ] as const).flatMap(([role, tags]) => tags.split(" ").map((tag) => [tag, role] as const)),
);

/** What stands in some trees. */
export class Survey {
  /** Their calls. */
  readonly sites: CallSite[] = [];
  /** Their calls through pointers. */
  readonly indirectCalls: IndirectCall[] = [];
  /** The origins that they name. */
  readonly origins: Set<Origin> = new Set();
  /** Whether the program must have a memory for them. */
  needsMemory = false;
  /** Whether they must be given the memory, if there is one. */
  usesMemory = false;

  /** Looks through the trees. */
  constructor(linker: Linker, trees: readonly Syntax[]) {
    for (const pending = [...trees]; pending.length > 0;) {
      const tree = pending.pop()!;
      const { tag, args } = tree;
      // Most nodes are of these, and the first argument of each is no node.
      const isCommon = tag === "Assign" || tag === "Signed" || tag === "Compare";
      for (let index = Number(isCommon); index < args.length; index++) {
        const inner = (args[index] as Syntax | undefined)?.tag;
        if (inner !== undefined && inner !== "Const" && inner !== "Var") pending.push(args[index] as Syntax);
      }
      if (isCommon || tag === "Eval" || tag === "Seq") continue;
      const role = ROLES.get(tag);
      if (role === undefined) continue;
      if (role === Role.Call) this.sites.push(args[0] as CallSite);
      else this.usesMemory = true;
      if (role === Role.BadCall && linker.indirectCalls.has(tree)) {
        this.indirectCalls.push(linker.indirectCalls.get(tree)!);
      }
      if (role === Role.MakesObject) this.origins.add(args[tag === "Local" ? 1 : 0] as Origin);
      this.needsMemory ||= role === Role.MakesObject || role === Role.NeedsMemory;
    }
  }
}

/** The translations of functions, each made when it is first asked for. */
export class Bodies {
  readonly #linker: Linker;
  readonly #known = new Map<Routine, Translation & { readonly survey: Survey } | undefined>();

  /** For the functions of a program. */
  constructor(linker: Linker) {
    this.#linker = linker;
  }

  /** It is absent if the function is refused. */
  of(routine: Routine): Translation & { readonly survey: Survey } | undefined {
    if (!this.#known.has(routine)) {
      const translation = translateFunction(this.#linker, routine);
      this.#known.set(routine, translation && { ...translation, survey: new Survey(this.#linker, [translation.tree]) });
    }
    return this.#known.get(routine);
  }

  /** The functions that have been asked for, in that order. */
  all(): Routine[] {
    return [...this.#known.keys()];
  }
}

/** All that a run can reach. Throws the refusal of any of it. */
export class Reach {
  /** The functions, with those that stand for calls through pointers. */
  readonly routines: Set<Routine> = new Set();
  /** The lasting variables and objects. */
  readonly variables: Set<Variable> = new Set();
  /** Each piece of code, with the function that it is part of, if any. */
  readonly surveys: [Survey, Routine | undefined][] = [];
  readonly #linker: Linker;
  readonly #bodies: Bodies;
  readonly #indirectCalls: IndirectCall[] = [];
  readonly #targets: Variable[] = [];
  readonly #pending: (() => void)[] = [];

  /** From the function `entry`, after the statements of `setup`. */
  constructor(linker: Linker, bodies: Bodies, entry: Routine, setup: readonly Syntax[]) {
    this.#linker = linker;
    this.#bodies = bodies;
    this.#routine(entry);
    this.#code(new Survey(linker, setup));
    for (const step of this.#pending) step();
  }

  #routine(routine: Routine): void {
    if (this.routines.has(routine)) return;
    this.routines.add(routine);
    this.#pending.push(() => {
      const translation = this.#bodies.of(routine);
      if (!translation) throw routine.refusal;
      this.#code(translation.survey, routine);
    });
  }

  #code(survey: Survey, owner?: Routine): void {
    const { callables, statics } = this.#linker;
    this.surveys.push([survey, owner]);
    for (const { callee } of survey.sites) this.#routine(callables.get(callee)!);
    for (const origin of survey.origins) if (statics.has(origin)) this.#variable(statics.get(origin)!);
    for (const variable of owner?.touched ?? []) if (!variable.inMemory) this.#variable(variable);
    for (const call of survey.indirectCalls) {
      this.routines.add(call.dispatcher);
      this.#indirectCalls.push(call);
      for (const target of this.#targets) this.#connect(call, target);
    }
  }

  #variable(variable: Variable): void {
    if (this.variables.has(variable)) return;
    if (variable.refusal) throw variable.refusal;
    this.variables.add(variable);
    const { setup } = variable;
    if (setup?.length) this.#pending.push(() => this.#code(new Survey(this.#linker, setup)));
    for (const [, , value] of variable.origin?.initial ?? []) {
      if (typeof value === "object") this.#pending.push(() => this.#variable(this.#linker.statics.get(value.origin)!));
    }
    if (!variable.routine) return;
    this.#targets.push(variable);
    for (const call of this.#indirectCalls) this.#connect(call, variable);
  }

  #connect(call: IndirectCall, target: Variable): void {
    this.#pending.push(() => {
      const branch = addTarget(call, target);
      if (branch) this.#code(new Survey(this.#linker, [branch]), call.dispatcher);
    });
  }
}

/**
 * The functions that no run reaches but that are kept, so that a report says so. Those are the ones that have an
 * assertion or need no memory, with all that they call, unless any of that is refused.
 */
export function keptUnreached(linker: Linker, bodies: Bodies, reached: ReadonlySet<Routine>): Set<Routine> {
  const callees = new Map<Routine, Routine[]>();
  const callers = new Map<Routine, Routine[]>();
  const candidates = new Set(bodies.all().filter((routine) => !reached.has(routine)));
  for (const routine of candidates) {
    const sites = bodies.of(routine)?.survey.sites ?? [];
    callees.set(
      routine,
      sites.map(({ callee }) => linker.callables.get(callee)!).filter((callee) => !reached.has(callee)),
    );
    for (const callee of callees.get(routine)!) {
      candidates.add(callee);
      if (!callers.get(callee)?.push(routine)) callers.set(callee, [routine]);
    }
  }
  const closure = (edges: ReadonlyMap<Routine, Routine[]>, starts: (routine: Routine) => boolean): Set<Routine> => {
    const found = new Set([...candidates].filter(starts));
    for (const routine of found) for (const next of edges.get(routine) ?? []) found.add(next);
    return found;
  };
  const refused = closure(callers, (routine) => !bodies.of(routine));
  const costly = closure(callers, (routine) => bodies.of(routine)?.survey.needsMemory === true);
  return closure(callees, (routine) =>
    !refused.has(routine) && !linker.homes.get(routine)!.call &&
    (!costly.has(routine) || (routine.hazards & Hazard.Asserts) !== 0));
}
