/** The order on the values of functional languages, whose texts are sets such as `{#f, [0, 3], λx}`. */

const INTERVAL = /^\[(-∞|-?\d+), (\+∞|-?\d+)\]$/;

function membersOf(text: string): string[] {
  return text.replace(/^\{(.*)\}$/s, "$1").split(/(?<!\[[-\d∞]+), /).filter((member) => member !== "");
}

function boundsOf(member: string): (bigint | number)[] | undefined {
  const valueOf = (bound: string): bigint | number =>
    bound === "-∞" ? -Infinity : bound === "+∞" ? Infinity : BigInt(bound);
  return INTERVAL.exec(member)?.slice(1).map(valueOf);
}

/**
 * Whether each member of one set is in another. Closures may share a text, so each member of `outer` serves once. A
 * member such as `any pair` stands for others that its text does not list, so with one the answer may be `undefined`.
 */
export function membersWithin(inner: string, outer: string): boolean | undefined {
  const members = membersOf(outer);
  const unused = Map.groupBy(members, (member) => member);
  const ranges = members.map(boundsOf).filter((range) => range !== undefined);
  const isWithin = membersOf(inner).every((member) => {
    const range = boundsOf(member);
    if (range === undefined) return unused.get(member)?.pop() !== undefined;
    return ranges.some(([low, high]) => low <= range[0] && range[1] <= high);
  });
  return isWithin || (members.some((member) => member.startsWith("any ")) ? undefined : false);
}
