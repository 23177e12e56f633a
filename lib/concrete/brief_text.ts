/** Short texts for the values and the places of a run. Their cost does not grow with the size of a Skel value. */
import type { Binding } from "../instantiation/binding.ts";
import type { Place } from "../model/analysis.ts";
import type { Program } from "../model/program.ts";
import type { Sort } from "../model/sort.ts";
import type { Span } from "../model/source.ts";
import type { Variant } from "../model/value.ts";
import { showConstructor, showTuple } from "../values/show.ts";

/** About how many characters are given to a value, and to a piece of source text. */
const [VALUE_WIDTH, EXCERPT_WIDTH] = [100, 40];

function cut(text: string, width: number): string {
  return text.length <= width ? text : `${text.slice(0, width - 1).replace(/[\uD800-\uDBFF]$/, "")}…`;
}

/** The start of a text, on one line. */
export function excerptOf({ source, start, end }: Span): string {
  const read = Math.min(end, start + 10 * EXCERPT_WIDTH);
  return cut(source.text.slice(start, read).replace(/\s+/g, " ") + (read < end ? "…" : ""), EXCERPT_WIDTH);
}

/** A value as a Skel term, with `…` for what does not fit. A part of the program is quoted if it has a text. */
export function showBriefly(binding: Binding, program: Program, root: Sort, whole: unknown): string {
  let room = VALUE_WIDTH;
  const spend = (text: string): string => (room -= text.length, text);
  // Each level spends some room, which bounds the recursion.
  const show = (sort: Sort, value: unknown): string => {
    if ((room -= 2) <= 0) return "…";
    if (sort.kind === "tuple") return showTuple(sort, sort.items.map((item, i) => show(item, (value as unknown[])[i])));
    if (sort.kind === "leaf") {
      // The sort that stands for erased type arguments has no declaration, and no instantiation.
      const type = sort.declaration && binding.typeOf(sort);
      const text = cut(type?.show(value, program) ?? "_", Math.max(room, EXCERPT_WIDTH));
      return spend(type?.isStore ? `{${text}}` : text);
    }
    const { tag, payload, point } = value as Variant;
    const span = point < 0 ? undefined : program.spanOf(point);
    if (span !== undefined && span.end > span.start) return spend(`‹${excerptOf(span)}›`);
    return showConstructor(sort, tag, () => {
      spend(sort.cases[tag].name);
      return show(sort.cases[tag].payload, payload);
    });
  };
  return show(root, whole);
}

/** For each point, the nearest one around it that a parser gave a place. */
function placedPoints(program: Program): Int32Array {
  const placed = new Int32Array(program.nodes.length);
  for (let point = 1; point < placed.length; point++) {
    placed[point] = program.spanOf(point).end > 0 ? point : placed[program.parentOf(point)!];
  }
  return placed;
}

/** The place of a point or, if it has none, of the nearest around it that has. Nothing for -1. */
export function placeNear(program: Program, point: number): Partial<Place> {
  return point < 0 ? {} : program.placeOf(program.derive(placedPoints)[point]);
}
