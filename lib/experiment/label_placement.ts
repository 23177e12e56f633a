/** Places the labels of a scatter plot so that they cover neither each other nor a dot. All is in pixels. */

/** A rectangle. */
export interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/** A dot, with the width of its label. */
interface Labelled {
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

/** Where a label is anchored. */
interface Placement {
  readonly x: number;
  readonly y: number;
  readonly anchor: "start" | "end";
  /** Whether it needs a line to its dot. */
  readonly isFar: boolean;
}

const LINE_HEIGHT = 15;
const DOT_RADIUS = 6;
const GAP = 8;

/** Kept free beyond a label, so that it is not taken for that of the next dot. */
const CLEARANCE = 18;

const MOST_LINES_AWAY = 16;

/** What a flaw costs, in pixels of distance from the dot. */
const COVERING = 1000;
const CROSSING = 60;

function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

function spanning(x1: number, y1: number, x2: number, y2: number): Box {
  return { left: Math.min(x1, x2), right: Math.max(x1, x2), top: Math.min(y1, y2), bottom: Math.max(y1, y2) };
}

/** Greedy, from right to left: each label takes the nearest place that is free. */
export function placeLabels(dots: readonly Labelled[], frame: Box): Placement[] {
  const discs = dots.map(({ x, y }) => spanning(x - DOT_RADIUS, y - DOT_RADIUS, x + DOT_RADIUS, y + DOT_RADIUS));
  const texts: Box[] = [];
  const leaders: Box[] = [];
  const placements: Placement[] = [];
  for (const i of [...dots.keys()].sort((a, b) => dots[b].x - dots[a].x)) {
    const dot = dots[i];
    const candidates = Array.from({ length: 2 * MOST_LINES_AWAY + 1 }, (_, k) => k - MOST_LINES_AWAY).flatMap((lines) =>
      (["start", "end"] as const).map((anchor) => {
        const [x, y] = [dot.x + (anchor === "start" ? GAP : -GAP), dot.y + lines * LINE_HEIGHT];
        const width = dot.width + CLEARANCE;
        const left = anchor === "start" ? x : x - width;
        const box = { left, right: left + width, top: y - LINE_HEIGHT / 2 + 1, bottom: y + LINE_HEIGHT / 2 - 1 };
        const leader = spanning(dot.x, dot.y, x, y);
        const isInside = box.left >= frame.left && box.right <= frame.right && box.top >= frame.top &&
          box.bottom <= frame.bottom;
        const covered = [...discs, ...texts].filter((other) => overlap(box, other)).length + 2 * Number(!isInside);
        const crossed = texts.filter((text) => overlap(leader, text)).length +
          leaders.filter((other) => overlap(box, other)).length;
        const cost = COVERING * covered + CROSSING * crossed + Math.abs(y - dot.y) + Number(anchor === "end");
        return { placement: { x, y, anchor, isFar: lines !== 0 }, box, leader, cost };
      })
    );
    const best = candidates.reduce((a, b) => b.cost < a.cost ? b : a);
    texts.push(best.box);
    if (best.placement.isFar) leaders.push(best.leader);
    placements[i] = best.placement;
  }
  return placements;
}
