/** Weak topological orders (Bourdoncle, 1993): an order of a graph in which only edges to the head of a loop go back. */

/** A node, with the body of the loop that it heads, if it heads one. */
export interface Element<N> {
  readonly head: N;
  readonly body?: readonly Element<N>[];
}

/** Loops that are nested deeper are left flat, so that the depth of a program takes no stack. */
const DEEPEST = 64;

/** The strongly connected components among `nodes`, in topological order, each with its first node first (Tarjan, 1972). */
function componentsOf<N>(nodes: readonly N[], successors: (node: N) => Iterable<N>): N[][] {
  const within = new Set(nodes);
  const [numbers, lowest] = [new Map<N, number>(), new Map<N, number>()];
  const open: N[] = [];
  const components: N[][] = [];
  for (const first of nodes) {
    const stack: [node: N, rest: Iterator<N>, at: number][] = [];
    const enter = (node: N): void => {
      lowest.set(node, numbers.size);
      numbers.set(node, numbers.size);
      stack.push([node, successors(node)[Symbol.iterator](), open.push(node) - 1]);
    };
    if (!numbers.has(first)) enter(first);
    while (stack.length > 0) {
      const [node, rest, at] = stack.at(-1)!;
      const { value: next, done } = rest.next();
      if (!done) {
        if (!within.has(next)) continue;
        if (!numbers.has(next)) enter(next);
        else lowest.set(node, Math.min(lowest.get(node)!, numbers.get(next)!));
        continue;
      }
      stack.pop();
      const parent = stack.at(-1)?.[0];
      if (parent !== undefined) lowest.set(parent, Math.min(lowest.get(parent)!, lowest.get(node)!));
      if (lowest.get(node) !== numbers.get(node)) continue;
      components.push(open.splice(at));
      for (const member of components.at(-1)!) within.delete(member);
    }
  }
  return components.reverse();
}

/** Orders some nodes. The search starts from the first. */
export function weakTopologicalOrder<N>(
  nodes: readonly N[],
  successors: (node: N) => ReadonlySet<N>,
  depth = 0,
): Element<N>[] {
  return componentsOf(nodes, successors).flatMap(([head, ...rest]): Element<N>[] => {
    if (rest.length === 0 && !successors(head).has(head)) return [{ head }];
    const body = depth < DEEPEST
      ? weakTopologicalOrder(rest, successors, depth + 1)
      : rest.map((each) => ({ head: each }));
    return [{ head, body }];
  });
}
