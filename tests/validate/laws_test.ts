import { checkDomainLaws, checkStrategyLaws, numeric, parseStrategy, widening } from "../../mod.ts";
import { assert } from "../assert.ts";

Deno.test("the law suite names what is wrong with a domain", () => {
  const sound = numeric.intervalDomain();
  assert.deepEqual(checkDomainLaws(sound, { trials: 10 }), { passed: true, trials: 10 });
  for (
    const [fault, message] of [
      [{ join: (first) => first }, /join is no upper bound/],
      [{ widen: (previous) => previous }, /widening (is no upper bound|does not stop)/],
      [{ widen: (_, next) => next }, /widening does not stop/],
      [{ forget: (state) => state }, /has lost v0 = |changed/],
      [{ assume: (state, test) => sound.assume(state, { ...test, operator: "<" }) }, /has lost v0 = /],
      [{ meet: undefined }, /throws TypeError/],
    ]
  ) {
    const { passed, counterexample } = checkDomainLaws({ ...sound, ...fault }, { trials: 30 });
    assert.ok(!passed);
    assert.match(counterexample, message);
  }
});

Deno.test("the law suite names what is wrong with a strategy", () => {
  assert.ok(checkStrategyLaws(parseStrategy("delay(2)+thresholds+narrow")).passed);
  const faultOf = (step) => checkStrategyLaws(widening("mine", step)).counterexample;
  assert.match(faultOf(({ previous }) => previous), /does not include .* in the program/s);
  assert.match(faultOf(({ next }) => next), /still grows/);
});
