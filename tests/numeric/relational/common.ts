/** What the tests of the relational domains share. */
import { showInterval } from "../../../domains/numeric/interval.ts";
import { affineEqualities, octagons, polyhedra, zones } from "../../../domains/numeric/relational/mod.ts";
import { joinAll, parse, run } from "../programs.ts";

export const ORDERED = [zones, octagons, polyhedra];
export const ALL = [...ORDERED, affineEqualities];

/** The bounds of an expression, as text. */
export function bounds(domain, state, text) {
  return showInterval(domain.bounds(state, parse(text)));
}

/** The invariant of a loop that runs any one of the bodies. The limits are never withdrawn. */
export function widenedHead(domain, entry, bodies, { delay = 0, limits = undefined, mostRounds = 20 } = {}) {
  let head = entry;
  for (let round = 0; round < mostRounds; round++) {
    const next = joinAll(domain, [entry, ...bodies.map((body) => run(domain, body, head))]);
    if (domain.leq(next, head)) return head;
    head = round < delay ? domain.join(head, next) : domain.widen(head, domain.join(head, next), limits);
  }
  throw new Error(`${domain.name}: the widening does not stop`);
}
