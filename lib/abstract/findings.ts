import type { AbstractContext, Site, StateTable, Truth } from "../values/context.ts";
import type { Program } from "../model/program.ts";
import { nearestPoint, type Variant } from "../model/value.ts";
import { detachBy } from "../values/base_type.ts";
import type { Lattice } from "../values/lattice.ts";
import type { StateView } from "../values/integer.ts";
import type { Closed, Path } from "../values/path.ts";
import type { ClosedLattice } from "../values/unify.ts";

/** An assumption at one point, with what all the visits together say of it. */
export interface Assumed {
  readonly kind: string;
  readonly message: string;
  truth: Truth;
  /** Another assumption at the same point. */
  readonly next: Assumed | undefined;
}

/** The member of a point's list that has this kind and message. */
export function findAssumed(first: Assumed | undefined, kind: string, message: string): Assumed | undefined {
  let each = first;
  while (each !== undefined && (each.kind !== kind || each.message !== message)) each = each.next;
  return each;
}

/** What one closing pass has seen. A negative point stands for any: the analysis lost track of where it was. */
export class Findings {
  /** The assertions that may hold, and those that may fail. */
  readonly held: Set<number> = new Set();
  readonly failed: Set<number> = new Set();
  /** The assertions that the semantics came to, whether or not it then judged them. */
  readonly reached: Set<number> = new Set();
  readonly alarms: Map<number, Set<string>> = new Map();
  /** By point. One at the root stands for any place. */
  readonly assumed: Map<number, Assumed> = new Map();
  /** For each call, the points of the functions and the names of the built-in ones that it calls. */
  readonly calls: Map<number, Set<number | string>> = new Map();
  /** The final values of the runs that end early. */
  readonly exits: Closed[] = [];
}

function addTo<K, V>(map: Map<K, Set<V>>, key: K, value: V): void {
  map.set(key, (map.get(key) ?? new Set<V>()).add(value));
}

interface Entry {
  value: unknown;
  growths: number;
  /** The latest pass that read it. */
  readIn: number;
}

/** The AI-state and the findings of one analysis, as primitives see them. */
export class AnalysisContext implements AbstractContext {
  readonly program: Program;
  findings: Findings = new Findings();
  /** Whether the evaluation under way belongs to the closing pass. Findings made in any other are dropped. */
  closing = false;
  /** Whether an entry has grown since this pass read it. */
  stale = false;
  /** Counts the changes to the AI-state. */
  version = 0;
  /** How often an entry was widened. */
  widenings = 0;
  conditions?: Map<string, unknown>;
  path?: Path;
  /** While code runs that is not given the path: the copy of the path that its arguments mention. */
  loan?: StateView;
  /** Sees each value that `grow` is given, with the entry. It may give another upper bound to go on with. */
  onGrow?: (lattice: Lattice<unknown>, value: unknown, entry: unknown) => unknown;
  mayBeStuck?: (fact?: unknown) => void;
  /** The solver and the plain interpreter each supply their own. */
  site: () => Site = () => ({ point: -1, calls: "" });
  #pass = 0;
  readonly #tables = new Map<unknown, Map<number | string, Entry>>();

  readonly #results: ClosedLattice;

  /** `results` are the program's final values. */
  constructor(program: Program, results: ClosedLattice) {
    this.program = program;
    this.#results = results;
    this.path = results.values.family.path;
  }

  /** Starts a pass over the whole program. Only the AI-state outlives the one before. */
  beginPass(): void {
    this.#pass++;
    this.stale = false;
    this.findings = new Findings();
  }

  /** The conditions that guards test during `evaluate`. */
  gatherConditions(evaluate: () => unknown): Iterable<unknown> {
    const conditions = this.conditions = new Map<string, unknown>();
    evaluate();
    this.conditions = undefined;
    return conditions.values();
  }

  read<T>(table: StateTable<T>, key: number | string): T | undefined {
    const entry = this.#entry(table, key);
    entry.readIn = this.#pass;
    return entry.value === undefined ? undefined : detachBy(table.lattice, entry.value as T);
  }

  grow<T>(table: StateTable<T>, key: number | string, given: T): T {
    const { lattice, joins = Infinity } = table;
    const entry = this.#entry(table, key);
    const stored = entry.value as T | undefined;
    const value = detachBy(lattice, given);
    if (stored === undefined || !lattice.leq(value, stored)) {
      let grown = stored === undefined ? value : lattice.join(stored, value);
      if (stored !== undefined && entry.growths++ >= joins) {
        grown = lattice.widen(stored, grown);
        this.widenings++;
      }
      entry.value = detachBy(table.lattice, grown);
      this.stale ||= entry.readIn === this.#pass;
      this.version++;
    }
    return detachBy(lattice, (this.onGrow?.(lattice, value, entry.value) ?? entry.value) as T);
  }

  assertion(at: Variant, holds: boolean): void {
    if (this.closing) (holds ? this.findings.held : this.findings.failed).add(nearestPoint(at));
  }

  alarm(at: Variant, kind: string): void {
    if (this.closing) addTo(this.findings.alarms, Math.max(nearestPoint(at), 0), kind);
  }

  get isRecording(): boolean {
    return this.closing;
  }

  assumes(at: Variant, kind: string, message: string, truth: Truth = "unknown"): void {
    if (!this.closing) return;
    const { assumed } = this.findings;
    const point = Math.max(nearestPoint(at), 0);
    const first = assumed.get(point);
    const known = findAssumed(first, kind, message);
    if (known === undefined) assumed.set(point, { kind, message, truth, next: first });
    else if (known.truth !== truth) known.truth = "unknown";
  }

  called(at: Variant, callee: Variant | string): void {
    if (this.closing) {
      addTo(this.findings.calls, nearestPoint(at), typeof callee === "string" ? callee : callee.point);
    }
  }

  exit(result: unknown): void {
    if (!this.closing) return;
    const { values } = this.#results;
    const { path } = values.family;
    path.under(path.condition, () => {
      const value = values.adopt(result, this.loan ?? path);
      if (value !== undefined) this.findings.exits.push(this.#results.close(value));
    });
  }

  /** Records that the semantics has come to the assertion at a point. */
  reach(at: Variant): void {
    if (this.closing) this.findings.reached.add(nearestPoint(at));
  }

  #entry(table: unknown, key: number | string): Entry {
    let entries = this.#tables.get(table);
    if (entries === undefined) this.#tables.set(table, entries = new Map());
    let entry = entries.get(key);
    if (entry === undefined) entries.set(key, entry = { value: undefined, growths: 0, readIn: -1 });
    return entry;
  }
}
