/** The arrows of a drawn graph. */

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function coordinates({ x, y }: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}

/** A curve through the points (Catmull and Rom, 1974), so that a label at one of them lies on it, and its head. */
export function arrow(points: readonly Point[], colour: string, dashes: string): string {
  const [before, tip] = points.slice(-2);
  const handle = (i: number, direction: number): Point => {
    const [from, to] = [points[i - 1] ?? points[i], points[i + 1] ?? points[i]];
    return { x: points[i].x + direction * (to.x - from.x) / 6, y: points[i].y + direction * (to.y - from.y) / 6 };
  };
  const bends = points.slice(1).map((end, i) =>
    `C${[handle(i, 1), handle(i + 1, -1), end].map(coordinates).join(" ")}`
  );
  const angle = Math.atan2(tip.y - before.y, tip.x - before.x) * 180 / Math.PI;
  return `<path d="M${coordinates(points[0])}${bends.join("")}" fill="none" ` +
    `stroke="${colour}" stroke-width="1.3" stroke-dasharray="${dashes}"/><path d="M0,0L-8,3.5V-3.5Z" ` +
    `fill="${colour}" transform="translate(${coordinates(tip)}) rotate(${angle.toFixed(1)})"/>`;
}
