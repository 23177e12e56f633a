/** The laws that every shipped numeric domain obeys. */
import { binary, compare, constant, variable } from "../../domains/numeric/expression.ts";
import { showInterval } from "../../domains/numeric/interval.ts";
import { checkDomainLaws } from "../../domains/numeric/laws/mod.ts";
import { assert } from "../assert.ts";

/** Registers the law suite for a domain. `trials` seeds are run, from `firstSeed`. */
export function testDomainLaws(name, makeDomain, { trials = 60, firstSeed = 1 } = {}) {
  Deno.test(`${name}: operations are sound, and widening stops at an invariant`, () => {
    assert.equal(checkDomainLaws(makeDomain(), { trials, seed: firstSeed }).counterexample, undefined);
  });

  Deno.test(`${name}: knows zero, and what has no value`, () => {
    const domain = makeDomain(), x = variable(7);
    const state = domain.assign(domain.top, 7, constant(0));
    assert.equal(showInterval(domain.bounds(state, x)), "[0, 0]");
    assert.equal(domain.assume(state, compare("!=", x, constant(0))), undefined);
    assert.equal(domain.assume(state, compare("<", x, constant(0))), undefined);
    assert.equal(domain.assign(state, 1, binary("/", constant(1), x)), undefined);
    assert.equal(domain.leq(domain.top, state), false);
    assert.ok(domain.leq(domain.top, domain.forget(state, [7])));
    assert.deepEqual(domain.changed(state, state), []);
    assert.deepEqual(domain.constraints(domain.top), [[]]);
  });
}
