/** Each sound analysis bounds the same runs, so what one shows may be cut down by the bounds of the others. */
import type { Description, Relation } from "../model/analysis.ts";

type Bounds = readonly [low: string, high: string];

function valueOf(bound: string): bigint | number {
  return bound === "-oo" ? -Infinity : bound === "+oo" ? Infinity : BigInt(bound);
}

function textOf(name: string, [low, high]: Bounds): string {
  return `${name} ∈ [${low.replace("oo", "∞")}, ${high.replace("oo", "∞")}]`;
}

function relationsOf(name: string, [low, high]: Bounds): Relation[] {
  const relation = (factor: string, constant: bigint): Relation => ({
    kind: "inequality",
    coefficients: Object.assign(Object.create(null), { [name]: factor }),
    constant: `${constant}`,
  });
  return [
    ...low === "-oo" ? [] : [relation("1", -BigInt(low))],
    ...high === "+oo" ? [] : [relation("-1", BigInt(high))],
  ];
}

/** The text with new bounds, each in place of those that it stated of the variable, or else after all that it says. */
function restated({ text, bounds, relations = [] }: Description, changes: readonly [string, Bounds][]): string {
  const parts = relations.length > 1 ? [`(${text})`] : text.split(/((?<=\]), | ∧ )/);
  for (const [name, tighter] of changes) {
    const at = parts.indexOf(textOf(name, bounds![name]));
    if (at < 0) parts.push(" ∧ ", textOf(name, tighter));
    else parts[at] = textOf(name, tighter);
  }
  return parts.join("");
}

/** `shown`, with each bound that one of `others` has tighter. It is `shown` itself if there is none. */
export function tightened(shown: Description, others: readonly Description[]): Description {
  if (!shown.reachable) return shown;
  const unreached = others.find(({ reachable }) => !reachable);
  if (unreached !== undefined) return unreached;
  const changes = Object.entries(shown.bounds ?? {}).flatMap(([name, old]): [string, Bounds][] => {
    let [low, high] = old;
    for (const [from, to] of others.map(({ bounds }) => bounds?.[name] ?? old)) {
      if (valueOf(from) > valueOf(low)) low = from;
      if (valueOf(to) < valueOf(high)) high = to;
    }
    // Bounds that exclude each other belong to a variable that no run has set here.
    return (low === old[0] && high === old[1]) || valueOf(low) > valueOf(high) ? [] : [[name, [low, high]]];
  });
  if (changes.length === 0) return shown;
  const added = changes.flatMap(([name, bounds]) => relationsOf(name, bounds)),
    bounds = Object.assign(Object.create(null), shown.bounds);
  for (const [name, tighter] of changes) bounds[name] = tighter;
  return {
    ...shown,
    text: restated(shown, changes),
    bounds,
    ...shown.relations && { relations: shown.relations.map((conjunction) => [...conjunction, ...added]) },
  };
}
