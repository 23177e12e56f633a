import { UNREACHABLE } from "../values/describe.ts";
import type { Around } from "../fixpoint/point_record.ts";
import type { Name } from "../model/name.ts";
import type { Program } from "../model/program.ts";
import type { Description, Place, PointValues } from "../model/analysis.ts";
import type { Engine } from "./engine.ts";
import { tightened } from "./tightened.ts";

/** The visible names, by the word that the program writes for them: a shadowing `x` is shown as `x#2`. */
function namesByWord({ names }: Program): Map<string, Name[]> {
  const byWord = new Map<string, Name[]>();
  for (const name of names.filter(({ hidden }) => !hidden)) {
    const word = name.text.replace(/#\d+$/, "");
    if (!byWord.get(word)?.push(name)) byWord.set(word, [name]);
  }
  return byWord;
}

/** The program as `PointValues.about` describes it. */
function narrowed(program: Program, words: Iterable<string>, few: number, most: number): Program {
  const byWord = program.derive(namesByWord);
  let met: Set<string> | undefined;
  if (byWord.size <= few) return program.showing(undefined, () => met ??= new Set(words));
  const chosen: Name[] = [];
  met = new Set();
  let count = 0;
  for (const word of words) {
    met.add(word);
    const names = byWord.get(word);
    if (names === undefined || chosen.includes(names[0])) continue;
    for (let i = 0; i < names.length; i++) chosen.push(names[i]);
    if (++count === most) break;
  }
  return program.showing(chosen, () => met!);
}

type Side = "before" | "after";

/** The values around a point, each described when it is first read. It copies and prints as plain data does. */
export class LazyPointValues implements PointValues {
  /** Own and enumerable, yet shared by all points: a pair of closures for each would double a listing's memory. */
  static readonly #SIDES = (["before", "after"] as const).map((side): PropertyDescriptor => ({
    enumerable: true,
    get(this: LazyPointValues): Description {
      return (this.#known ??= {})[side] ??= this.#describe(side, this.#program);
    },
  }));

  readonly id: number;
  readonly kind: string;
  readonly line: number;
  readonly column: number;
  readonly end: Place;
  declare readonly file?: string;
  declare readonly loop?: true;
  declare readonly before: Description;
  declare readonly after: Description;
  readonly #engine: Engine;
  readonly #program: Program;
  readonly #around?: Around;
  readonly #others?: readonly LazyPointValues[];
  #known?: Partial<Record<Side, Description>>;

  /** `around` is absent if no call reaches the point. `others` are the same point in analyses that tighten this one. */
  constructor(
    engine: Engine,
    program: Program,
    point: number,
    around: Around | undefined,
    isLoop: boolean,
    others?: readonly LazyPointValues[],
  ) {
    const { line, column, file } = program.placeOf(point);
    this.#engine = engine;
    this.#program = program;
    this.#others = others;
    this.#around = others?.every(({ isReached }) => isReached) === false ? undefined : around;
    this.id = point;
    this.kind = program.constructorOf(point);
    this.line = line;
    this.column = column;
    this.end = program.placeOf(point, "end");
    if (file !== undefined) this.file = file;
    if (isLoop) this.loop = true;
    Object.defineProperty(this, "before", LazyPointValues.#SIDES[0]);
    Object.defineProperty(this, "after", LazyPointValues.#SIDES[1]);
  }

  about(side: Side, words: Iterable<string>, few: number, most: number): Description {
    return this.#describe(side, narrowed(this.#program, words, few, most));
  }

  get isReached(): boolean {
    return this.#around !== undefined;
  }

  #describe(side: Side, view: Program): Description {
    if (this.#around === undefined) return UNREACHABLE;
    const { callable, args, result } = this.#around;
    const own = side === "before"
      ? this.#engine.describeArguments(callable, args, view)
      : this.#engine.describe(callable.routine.result, result, view);
    return this.#others === undefined ? own : tightened(own, this.#others.map((other) => other.#describe(side, view)));
  }
}
