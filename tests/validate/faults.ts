/** Shipped languages, each with one fault planted in its instantiation. */
import { c, Choices, Halt, lambda, Language, numeric, ready, UNIT, whileLanguage } from "../../mod.ts";

const { AbstractInteger, integers } = ready;

/** A language with some items replaced. */
export function altered({ definition }, { types, values, updates, ...rest }) {
  return new Language({
    ...definition,
    ...rest,
    types: { ...definition.types, ...types },
    values: { ...definition.values, ...values },
    updates: { ...definition.updates, ...updates },
  });
}

/** A ready-made primitive with another abstract side, which is given the right one. */
const abstractly = (item, change) => (signature) => {
  const { concrete, abstract } = item(signature);
  return { concrete, abstract: change(abstract) };
};

const withValue = (name, item, language = whileLanguage) => altered(language, { values: { [name]: item } });
const withIntegers = (members) => altered(whileLanguage, { types: { int: { ...integers, ...members } } });

/** While, with some methods of its stores replaced. Each is given the right stores. */
const withStores = (members) =>
  altered(whileLanguage, {
    types: { store: (resolver) => Object.assign(new ready.Stores(resolver), members(new ready.Stores(resolver))) },
  });

const ONE = AbstractInteger.of(1);
const range = (low, high) => AbstractInteger.within(numeric.interval(low, high));

/** Each fault, with the subject and the law that must be blamed for it. */
export const FAULTS = [
  [
    "an add that is off by one",
    withValue("add", abstractly(ready.arithmetic("+"), (add) => (a, b) => add(add(a, b), ONE))),
    ["add", /covers/],
  ],
  [
    "an add that is right on constants only",
    withValue(
      "add",
      abstractly(ready.arithmetic("+"), (add) => (a, b) => {
        const { low } = b.bounds;
        return add(a, low === -Infinity ? b : AbstractInteger.of(low));
      }),
    ),
    ["add", /covers/],
  ],
  ["a join that is no upper bound", withIntegers({ join: (a) => a.detached() }), ["int", /^join/]],
  ["a widening that is no upper bound", withIntegers({ widen: (previous) => previous }), ["int", /^widen is/]],
  ["a widening of integers that never stops", withIntegers({ widen: integers.join }), ["int", /stops/]],
  [
    "a widening of stores that never stops",
    withStores(() => ({ widen: ready.Stores.prototype.join })),
    ["store", /stops/],
  ],
  ["a top that is not the greatest", withIntegers({ top: range(-5, 5) }), ["int", /preorder/]],
  [
    "a γ that is not monotonic",
    withIntegers({ contains: (abstract, n) => integers.contains(abstract, n) && abstract.bounds.high !== Infinity }),
    ["int", /monotonic/],
  ],
  [
    "an order that holds too often",
    altered(whileLanguage, {
      types: { store: (resolver) => Object.assign(new ready.Stores(resolver), { leq: () => true }) },
    }),
    ["store", /monotonic/],
  ],
  [
    "an abstraction that misses its value",
    withIntegers({ abstract: (n) => AbstractInteger.of(n < 0 ? 0 : n) }),
    ["int", /^abstract/],
  ],
  [
    "a detach that loses values",
    withIntegers({ detach: ({ bounds: { low, high } }) => range(low, low === -Infinity ? high : low) }),
    ["int", /^detach/],
  ],
  [
    "an update that shrinks an argument",
    altered(lambda, {
      updates: { eval: { before: ([{ calls }, term]) => [{ values: ready.vector.EMPTY, calls }, term] } },
    }),
    ["eval", /grow/],
  ],
  [
    "an update that shrinks a result",
    altered(whileLanguage, { updates: { eval_expr: { after: () => ONE } } }),
    ["eval_expr", /grow/],
  ],
  [
    "a filter that drops a case",
    withValue("isNotZero", abstractly(ready.isNotZero, () => ({ bounds }) => bounds.high > 0 ? UNIT : undefined)),
    ["isNotZero", /covers/],
  ],
  [
    "a filter that returns the opposite fact",
    withValue("isZero", (signature) => {
      const [{ concrete, abstract }, opposite] = [ready.isZero(signature), ready.isNotZero(signature).abstract];
      return { concrete, abstract: (n, context) => abstract(n, context) && (opposite(n, context) ?? UNIT) };
    }),
    ["isZero", /covers/, /fact refines/],
  ],
  [
    "a write that ignores its value",
    withValue("write", abstractly(ready.write, (write) => (name, store) => write(name, store, ONE))),
    ["write", /covers/],
  ],
  [
    "a choice whose last member is left out",
    withValue("rand", {
      concrete: () => new Choices(() => Array(50).keys(), { sample: ({ random }) => random.below(50) }),
      abstract: () => range(0, 48),
    }),
    ["rand", /covers/, /gives 49/],
  ],
  [
    "a run-time error with no alarm",
    withValue("divisionByZero", { concrete: (at) => new Halt("division-by-zero", at), abstract() {} }, c),
    ["divisionByZero", /covers/, /does not report/],
  ],
  [
    "a failed assertion that is not reported",
    withValue("violated", abstractly(ready.assertionFails, () => () => {}), c),
    ["violated", /covers/, /stops \(assertion\)/],
  ],
  [
    "an exit that is not reported",
    withValue("exit", abstractly(c.definition.values.exit, () => () => {}), c),
    ["exit", /covers/, /no such exit/],
  ],
  [
    "a return that forgets what the callee did",
    withValue("leave", abstractly(c.definition.values.leave, () => (_site, caller) => caller), c),
    ["leave", /covers/],
  ],
  [
    "a primitive that throws",
    withValue(
      "lt",
      abstractly(ready.comparison("<"), (lt) => (a, b, context) => lt(a, b.view.nothing.at.all, context)),
    ),
    ["lt", /covers/, /throws TypeError/],
  ],
];
