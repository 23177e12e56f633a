import type { Assumption, Place } from "./analysis.ts";
import type { Sort } from "./sort.ts";
import type { Integer } from "./integer.ts";
import type { Name } from "./name.ts";
import { LineIndex, type Source, type Span } from "./source.ts";
import type { ParserAssumption } from "./syntax.ts";
import { Variant } from "./value.ts";

/** What is known of a program's points, each list by point. */
interface PointTable {
  /** The subterm. */
  readonly nodes: Variant[];
  /** Its sort. */
  readonly sorts: Sort[];
  /** The enclosing point; -1 for the root. */
  readonly parents: number[];
  /** The first offset of its text. */
  readonly starts: number[];
  /** One past the last offset. */
  readonly ends: number[];
  /** The file of the points that are not in the program's own. */
  readonly elsewhere: Map<number, Source>;
  /** What the parser assumed in making the points. */
  readonly assumptions: readonly ParserAssumption[];
}

/** A table with no point yet. */
export function emptyTable(assumptions: readonly ParserAssumption[] = []): PointTable {
  return { nodes: [], sorts: [], parents: [], starts: [], ends: [], elsewhere: new Map(), assumptions };
}

function withResultsShown({ names }: Program): readonly Name[] {
  return names.map((name) => name.isResult ? { index: name.index, text: name.text } : name);
}

function namesByText({ names }: Program): { all: Name[]; byText: Map<string, Name> } {
  return { all: [...names], byText: new Map(names.toReversed().map((name) => [name.text, name])) };
}

/** A program as a term of its semantics. Its points are numbered in preorder, so a subterm is a range of points. */
export class Program {
  /** Its text. */
  readonly source: Source;
  /** Its identifiers, by `index`. */
  readonly names: readonly Name[];
  /** Its integer literals, ascending. */
  readonly constants: readonly Integer[];
  readonly #table: PointTable;
  /** Line indices by source, and what `derive` has computed. Views of the program share it. */
  readonly #known: Map<unknown, unknown>;
  #shown?: readonly Name[];
  #words?: () => ReadonlySet<string>;

  /** Programs come from `Language.load`. */
  constructor(
    source: Source,
    table: PointTable,
    names: readonly Name[],
    constants: readonly Integer[],
    known: Map<unknown, unknown> = new Map(),
  ) {
    this.#known = known;
    this.source = source;
    this.#table = table;
    this.names = names;
    this.constants = constants;
  }

  /** The program with no point, for a skeleton that is evaluated alone. */
  static empty(source: Source): Program {
    return new Program(source, emptyTable(), [], []);
  }

  /** The subterms, by point. The first is the whole program. */
  get nodes(): readonly Variant[] {
    return this.#table.nodes;
  }

  /** Its own text, then each other in which it has a point or an assumption. */
  get sources(): Source[] {
    const { elsewhere, assumptions } = this.#table;
    return [...new Set([this.source, ...elsewhere.values(), ...assumptions.map(({ span }) => span.source)])];
  }

  /** What its parser assumed. */
  get assumptions(): Assumption[] {
    return this.#table.assumptions.map(({ span, kind, message }) => ({ ...this.#place(span, "start"), kind, message }));
  }

  /** Set while a report wants only these names of a store described. A description may ignore it. */
  get shown(): readonly Name[] | undefined {
    return this.#shown;
  }

  /** Whether a report wants something described that is no variable of a store, such as an array. */
  isShown(name: string): boolean {
    return this.#words?.().has(name.replace(/#\d+$/, "")) ?? true;
  }

  /** @internal The same program, with `shown` set. Of other things, only those that `words` name are wanted. */
  showing(names: readonly Name[] | undefined, words?: () => ReadonlySet<string>): Program {
    const view = new Program(this.source, this.#table, this.names, this.constants, this.#known);
    view.#shown = names;
    view.#words = words;
    return view;
  }

  /** @internal The same program, with the names of functions' results no longer hidden. */
  showingResults(): Program {
    return new Program(this.source, this.#table, this.derive(withResultsShown), this.constants, this.#known);
  }

  /** The name with this text. One that the program never writes, as a semantics may, comes after all its own. */
  name(text: string): Name {
    const known = this.derive(namesByText);
    if (!known.byText.has(text)) {
      known.byText.set(text, known.all[known.all.length] = { index: known.all.length, text });
    }
    return known.byText.get(text)!;
  }

  /** The name with an index, among the program's own and those that `name` has added. */
  nameAt(index: number): Name | undefined {
    return this.names[index] ?? this.derive(namesByText).all[index];
  }

  /** The sort of the subterm at a point. */
  sortOf(point: number): Sort {
    return this.#table.sorts[point];
  }

  /** The name of the constructor at a point. */
  constructorOf(point: number): string {
    return this.sortOf(point).cases[this.nodes[point].tag].name;
  }

  /** The enclosing point; `undefined` for the root. */
  parentOf(point: number): number | undefined {
    return point === 0 ? undefined : this.#table.parents[point];
  }

  /** The points that have one of these constructors, in preorder. */
  pointsWith(constructors: readonly string[]): number[] {
    const points: number[] = [];
    const { nodes, sorts } = this.#table;
    const tags: boolean[][] = [];
    for (let point = 0; constructors.length > 0 && point < nodes.length; point++) {
      const sort = sorts[point];
      const wanted = tags[sort.id] ??= sort.cases.map(({ name }) => constructors.includes(name));
      if (wanted[nodes[point].tag]) points.push(point);
    }
    return points;
  }

  /** The paper's unfolding: the arguments of the constructor at a point. Those of a program type are points again. */
  unfold(point: number): readonly unknown[] {
    const { tag, payload } = this.nodes[point];
    const sort = this.sortOf(point).cases[tag].payload;
    return sort.kind === "tuple" ? payload as unknown[] : [payload];
  }

  /** The paper's `@`: the value that a path leads to, if any. */
  at(path: readonly number[]): unknown {
    let value: unknown = this.nodes[0];
    for (const step of path) value = this.#partsOf(value)[step];
    return value;
  }

  /** The paper's program point: the argument positions that lead from the root to a point. */
  pathOf(point: number): number[] {
    const stepsTo = (target: Variant, parts: readonly unknown[]): number[] | undefined => {
      for (const [index, part] of parts.entries()) {
        const rest = part === target ? [] : Array.isArray(part) ? stepsTo(target, part) : undefined;
        if (rest !== undefined) return [index, ...rest];
      }
    };
    const steps: number[][] = [];
    for (let child = point; child > 0; child = this.#table.parents[child]) {
      steps.push(stepsTo(this.nodes[child], this.unfold(this.#table.parents[child]))!);
    }
    return steps.reverse().flat();
  }

  /** The names that the subterm at a point mentions, hidden ones aside. */
  namesIn(point: number): Name[] {
    const found = new Set<Name>();
    for (let inner = point; inner < point + this.nodes[point].size; inner++) {
      for (const part of this.unfold(inner)) {
        const name = part as Name | undefined;
        if (name !== undefined && this.names[name.index] === name && !name.hidden) found.add(name);
      }
    }
    return [...found];
  }

  /** The text of a point. It is empty if the point has none of its own. */
  spanOf(point: number): Span {
    const { elsewhere, starts, ends } = this.#table;
    return { source: elsewhere.get(point) ?? this.source, start: starts[point], end: ends[point] };
  }

  /** Where the text of a point starts, or ends. */
  placeOf(point: number, side: "start" | "end" = "start"): Place {
    return this.#place(this.spanOf(point), side);
  }

  #place(span: Span, side: "start" | "end"): Place {
    let lines = this.#known.get(span.source) as LineIndex | undefined;
    if (lines === undefined) this.#known.set(span.source, lines = new LineIndex(span.source.text));
    const position = lines.position(side === "start" ? span.start : span.end);
    return span.source === this.source ? position : { ...position, file: span.source.file };
  }

  /** `compute(this)`, computed once. For an index that primitives need, such as a table of functions. */
  derive<T>(compute: (program: Program) => T): T {
    if (!this.#known.has(compute)) this.#known.set(compute, compute(this));
    return this.#known.get(compute) as T;
  }

  /** The same program with each value of an unspecified type replaced. */
  mapLeaves(change: (sort: Sort, value: unknown) => unknown): Program {
    const nodes = this.nodes.map(({ tag, payload, point, size }) => new Variant(tag, payload, point, size));
    const copy = (sort: Sort, value: unknown): unknown => {
      if (sort.kind === "leaf") return change(sort, value);
      if (sort.kind !== "tuple") return nodes[(value as Variant).point];
      return sort.items.length === 0 ? value : sort.items.map((item, i) => copy(item, (value as unknown[])[i]));
    };
    for (const node of nodes) node.payload = copy(this.sortOf(node.point).cases[node.tag].payload, node.payload);
    const known = new Map([[namesByText, this.derive(namesByText)]]);
    return new Program(this.source, { ...this.#table, nodes }, this.names, this.constants, known);
  }

  #partsOf(value: unknown): readonly unknown[] {
    if (Array.isArray(value)) return value;
    const point = (value as Variant | undefined)?.point;
    return point !== undefined && this.nodes[point] === value ? this.unfold(point) : [];
  }
}
