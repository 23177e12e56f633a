/** Tells which variable a text means at a place. Those of different functions or blocks may share a text. */
import type { Language } from "../language/language.ts";
import type { Assertion, Place } from "../model/analysis.ts";
import type { Name } from "../model/name.ts";
import type { Program } from "../model/program.ts";

function keyOf({ line, column, file }: Place): string {
  return `${line}:${column}:${file ?? ""}`;
}

/** For each name, the points whose own parts mention it. */
function mentionsIn(program: Program): Map<unknown, number[]> {
  const mentions = new Map<unknown, number[]>(program.names.map((name) => [name, []]));
  for (const point of program.nodes.keys()) for (const part of program.unfold(point)) mentions.get(part)?.push(point);
  return mentions;
}

/** The variables of one program. */
export class Variables {
  readonly #program: Program;
  readonly #byText: Map<string, Name[]>;
  readonly #assertions: Map<string, number[]>;
  readonly #meant = new Map<string, readonly Name[]>();

  constructor({ definition }: Language, program: Program) {
    this.#program = program;
    this.#byText = Map.groupBy(program.names, ({ text }) => text);
    this.#assertions = Map.groupBy(
      program.pointsWith(definition.assertions ?? []),
      (point) => keyOf(program.placeOf(point)),
    );
  }

  /** Those that an assertion mentions. */
  of(assertion: Assertion): Name[] {
    const points = this.#assertions.get(keyOf(assertion)) ?? [undefined];
    return points.flatMap((point) => assertion.variables.flatMap((text) => this.meantAt(point, text)));
  }

  /** Of the variables with a text, those that the subterm at `point` mentions, or else the nearest subterm around it. */
  meantAt(point: number | undefined, text: string): readonly Name[] {
    // Where two namesakes are in one state, its description tells the second by its index, as in `i#7`.
    const namesakes = this.#byText.get(text) ?? [this.#program.names[Number(/#(\d+)$/.exec(text)?.[1])] ?? []].flat();
    if (namesakes.length < 2) return namesakes;
    const key = `${point} ${text}`;
    if (!this.#meant.has(key)) this.#meant.set(key, this.#nearest(point, namesakes));
    return this.#meant.get(key)!;
  }

  #nearest(point: number | undefined, namesakes: readonly Name[]): readonly Name[] {
    const [program, mentions] = [this.#program, this.#program.derive(mentionsIn)];
    for (let around = point; around !== undefined; around = program.parentOf(around)) {
      const [start, end] = [around, around + program.nodes[around].size];
      const found = namesakes.filter((name) => mentions.get(name)!.some((at) => start <= at && at < end));
      if (found.length > 0) return found;
    }
    return namesakes;
  }
}
