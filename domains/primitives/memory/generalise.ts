/**
 * Turns what one round of a loop has learnt of `a[i]` into a link about all the members so far, such as
 * `a[0..i-1] ≤ max`. Each link that it gives holds by itself, so where it is called decides only what is found.
 */
import { AbstractInteger, exact, type Path } from "../../../lib/mod.ts";
import { named } from "./contents.ts";
import { areEqual, difference, fixed, isRelational, plus } from "./integers.ts";
import type { AbstractMemory } from "./order.ts";
import { type Bound, holdsAt, isSameClaim, type Link, type Member, membersRead, MOST_LINKS } from "./relations.ts";

/** The integer variables of a program, by any numbers that stay the same from round to round. */
export type Variables = ReadonlyMap<number, AbstractInteger>;

/** What a link says of each member, whichever those are. */
type Claim = Omit<Link, "start" | "end">;

const NO_FORMULA = { terms: [], slope: 0, constant: 0 } as const;

/** Whether a bound with one limit gives the same bound with another. */
function implies({ comparison, limit }: Bound, { limit: other }: Bound): boolean {
  return (comparison[0] === "<" ? difference(limit, other) : difference(other, limit)).high <= 0;
}

/** The claims that hold of one member, and that its bounds alone do not give. */
function claimsOn(member: Member, others: readonly Member[], variables: Variables): Claim[] {
  const { target, lane, index, value } = member, claims: Claim[] = [];
  if (fixed(value) !== undefined) return claims;
  for (const other of others) {
    if (other.target.id < target.id && areEqual(other.index, index) && areEqual(other.value, value)) {
      claims.push({
        target,
        lane,
        ...NO_FORMULA,
        terms: [{ target: other.target, lane: other.lane, shift: 0, factor: 1 }],
      });
    }
  }
  for (const [variable, own] of variables) {
    // A flag, or a counter in its first round, is related to a member only by the accident of a join.
    if (own.dimension < 0 || difference(own.detached(), own.detached()).high <= 1) continue;
    const claim = (comparison: Bound["comparison"]): void =>
      void claims.push({ target, lane, ...NO_FORMULA, bound: { comparison, variable, limit: own } });
    const { low, high } = difference(value, own), apart = difference(value.detached(), own.detached());
    if (high <= 0 && apart.high > 0) claim(high < 0 ? "<" : "<=");
    if (low >= 0 && apart.low < 0) claim(low > 0 ? ">" : ">=");
  }
  return claims;
}

/** Whether a link says of a member all that a claim does. */
function covers(link: Link, { bound }: Claim, index: AbstractInteger): boolean {
  return holdsAt(link, index) && (bound === undefined || implies(link.bound!, bound));
}

/** The links with a claim about the member at an index. It extends a link that reaches that far, or begins one. */
function withClaim(links: readonly Link[], claim: Claim, index: AbstractInteger, path: Path): readonly Link[] {
  const alike = links.filter((link) => isSameClaim(link, claim));
  if (alike.some((link) => covers(link, claim, index))) return links;
  const reaching = alike.find(({ start, end }) => index.bounds.low >= start && difference(index, end).high <= 0);
  if (reaching !== undefined && (claim.bound === undefined || implies(reaching.bound!, claim.bound))) {
    return links.with(links.indexOf(reaching), { ...reaching, bound: claim.bound, end: named(plus(index, 1), path) });
  }
  // Only the first round knows its index as a constant.
  const start = fixed(index);
  if (start === undefined) return links;
  // Arrays that a loop has copied are linked already, perhaps the other way round or through others.
  const isComputed = ({ target }: Pick<Link, "target">): boolean =>
    links.some((link) => link.target === target && link.bound === undefined);
  if (claim.bound === undefined && [claim, ...claim.terms].some(isComputed)) return links;
  const rest = links.filter((link) => !alike.includes(link));
  const end = AbstractInteger.of(exact.add(start, 1));
  return rest.length < MOST_LINKS ? [...rest, { ...claim, start, end }] : links;
}

/** The memory with links for what is known of the members just read. Call it at the end of a round of a loop. */
export function generalised(memory: AbstractMemory, variables: () => Variables, path: Path): AbstractMemory {
  const { readings, links: given } = memory.relations;
  const members = isRelational(path) ? membersRead(memory.relations) : [];
  if (members.length === 0) return memory;
  const known = variables();
  let links = given;
  for (const member of members) {
    for (const claim of claimsOn(member, members, known)) links = withClaim(links, claim, member.index, path);
  }
  return links === given ? memory : memory.with({ relations: { readings, links } });
}
