/** Makes a counterexample smaller. */
import { fastCheck } from "../model/packages.ts";
import type { Program } from "../model/program.ts";

/** How many candidates are tried for one counterexample. */
const MOST_ATTEMPTS = 3000;
const MOST_PROGRAMS = 400;

/**
 * Gives `tryOut` ever simpler lists of choices; it answers whether to go on from the one that it was given. The result
 * is false if fast-check cannot be loaded.
 */
export async function shrinkChoices(
  choices: readonly number[],
  tryOut: (choices: readonly number[]) => boolean,
): Promise<boolean> {
  // The one use of fast-check. It is loaded here so that a validation which finds nothing needs no package.
  const library = await fastCheck().catch(() => undefined);
  if (library === undefined) return false;
  const { array, check, nat, property } = library;
  let left = MOST_ATTEMPTS;
  const sequences = array(nat(Math.max(1, ...choices)), { maxLength: choices.length });
  const passes = property(sequences, (sequence) => left-- <= 0 || !tryOut(sequence));
  // It gives a report, which `tryOut` has no use for.
  check(passes, { examples: [[[...choices]]], numRuns: 1, seed: 0 });
  return true;
}

/** Texts with one part removed, or replaced by a part inside it, or with one number nearer to zero. */
function* reductions(program: Program, smallest: (point: number) => string | undefined): Generator<string> {
  const { text } = program.source;
  const isOwn = (point: number): boolean => {
    const { source, start, end } = program.spanOf(point);
    return source === program.source && start < end;
  };
  for (const { point, size } of program.nodes) {
    if (!isOwn(point)) continue;
    const { start, end } = program.spanOf(point);
    const inner = program.nodes.slice(point + 1, point + size)
      .filter((each) => isOwn(each.point) && program.sortOf(each.point) === program.sortOf(point))
      .map((each) => text.slice(program.spanOf(each.point).start, program.spanOf(each.point).end));
    for (const part of new Set([smallest(point) ?? "", ...inner])) yield text.slice(0, start) + part + text.slice(end);
  }
  for (const { 0: line, index } of text.matchAll(/.*\n/g)) yield text.slice(0, index) + text.slice(index + line.length);
  for (const { 0: number, index } of text.matchAll(/(?<![\w.])-?\d+\b/g)) {
    for (const small of ["0", "1"]) yield text.slice(0, index) + small + text.slice(index + number.length);
  }
}

/**
 * Offers ever shorter texts of a program. `tryOut` gives the program of a text that still fails, and `smallest` a
 * short text that could stand at a point of a program.
 */
export function shrinkProgram(
  first: Program,
  smallest: (program: Program, point: number) => string | undefined,
  tryOut: (text: string) => Program | undefined,
): void {
  const tried = new Set<string>();
  for (let smaller: Program | undefined = first; smaller !== undefined;) {
    const program: Program = smaller;
    const { text } = program.source;
    smaller = undefined;
    for (const candidate of reductions(program, (point) => smallest(program, point))) {
      const isSimpler = candidate.length < text.length || (candidate.length === text.length && candidate < text);
      if (!isSimpler || tried.has(candidate)) continue;
      if (tried.add(candidate).size > MOST_PROGRAMS) return;
      if ((smaller = tryOut(candidate)) !== undefined) break;
    }
  }
}
