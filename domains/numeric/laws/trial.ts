/** Random operations of a numeric domain, on states that are built beside concrete sets of valuations. */
import { type Integer, type Limits, Random } from "../../../lib/mod.ts";
import { conjunctionsOf } from "../capabilities.ts";
import type { NumericDomain } from "../domain.ts";
import { anyOf, binary, type Comparison, constant, type Expression, negate, variable } from "../expression.ts";
import { includes, showInterval } from "../interval.ts";
import { meets } from "../membership.ts";
import { randomExpression, randomRange, randomTest, show, valuesOf, VARIABLES } from "./samples.ts";

/** How many valuations are followed beside a state. */
const FOLLOWED = 40;
const FREE_VALUES = [-1000, -3, -2, -1, 0, 1, 2, 3, 4, 2n ** 60n + 1n];

const serialise = (value: unknown): string =>
  JSON.stringify(value, (_, item) => typeof item === "bigint" ? `${item}n` : item);

/** The values of `VARIABLES`, in their order. */
type Point = readonly Integer[];

/** A state, which may be empty, with some of the valuations that it must contain, and how it was made. */
interface Sample {
  readonly state: unknown;
  readonly points: readonly Point[];
  readonly story: string;
}

type Update = readonly [target: number, value: Expression];

/** Thrown when a law is found false. The message says which, and gives the operations that led there. */
export class BrokenLaw extends Error {}

/** One seeded run. */
export class Trial {
  readonly domain: NumericDomain;
  readonly random: Random;
  /** The samples made so far. None is empty. */
  readonly pool: Sample[];

  constructor(domain: NumericDomain, seed: number) {
    this.domain = domain;
    this.random = new Random(seed);
    const points = Array.from({ length: FOLLOWED }, () => VARIABLES.map(() => this.random.pick(FREE_VALUES)));
    let start: Sample = { state: domain.top, points, story: "top" };
    for (const index of VARIABLES) {
      if (this.random.below(5) > 0) start = this.assign(start, index, anyOf(randomRange(this.random)));
    }
    this.pool = [start];
  }

  check(condition: boolean, law: string, story: string): void {
    if (!condition) throw new BrokenLaw(`${law}, after ${story}`);
  }

  /** The test of membership in a state. */
  member(state: unknown): (point: Point) => boolean {
    const cases = state === undefined ? [] : conjunctionsOf(this.domain, state);
    return (point) => cases.some((each) => meets(each, (index) => point[VARIABLES.indexOf(index)]));
  }

  /** Checks that the state contains the points. */
  sample(state: unknown, given: readonly Point[], story: string): Sample {
    const points = [...new Map(given.map((point) => [point.join(), point])).values()];
    const isMember = this.member(state);
    const lost = points.find((point) => !isMember(point));
    this.check(
      lost === undefined,
      `the state has lost ${lost?.map((value, at) => `v${VARIABLES[at]} = ${value}`).join(", ")}`,
      story,
    );
    while (points.length > FOLLOWED) points.splice(this.random.below(points.length), 1);
    return { state, points, story };
  }

  /** The points, with other values for those variables. */
  freed(points: readonly Point[], variables: readonly number[]): Integer[][] {
    const free = (value: Integer, at: number): Integer =>
      variables.includes(VARIABLES[at]) ? this.random.pick(FREE_VALUES) : value;
    return points.map((point) => point.map(free));
  }

  assign({ state, points, story }: Sample, target: number, value: Expression): Sample {
    const at = VARIABLES.indexOf(target);
    const results = points.flatMap((point) => valuesOf(value, point).map((result) => point.with(at, result)));
    return this.sample(this.domain.assign(state, target, value), results, `${story}; v${target} = ${show(value)}`);
  }

  assume({ state, points, story }: Sample, test: Comparison): Sample {
    const passing = points.filter((point) => valuesOf(test, point).includes(1));
    return this.sample(this.domain.assume(state, test), passing, `${story}; assume ${show(test)}`);
  }

  join(a: Sample, b: Sample): Sample {
    const state = this.domain.join(a.state, b.state), story = `join({${a.story}}, {${b.story}})`;
    this.check(this.domain.leq(a.state, state) && this.domain.leq(b.state, state), "the join is no upper bound", story);
    return this.sample(state, [...a.points, ...b.points], story);
  }

  widen(a: Sample, b: Sample, limits?: Limits & { conditions: readonly Comparison[] }): Sample {
    const next = this.join(a, b);
    const state = this.domain.widen(a.state, next.state, limits);
    const within = limits === undefined ? "" : `, ${limits.thresholds} up to ${limits.conditions.map(show)}`;
    const story = `widen({${a.story}}, {${b.story}}${within})`;
    const isAbove = this.domain.leq(a.state, state) && this.domain.leq(next.state, state);
    this.check(isAbove, "the widening is no upper bound", story);
    return this.sample(state, next.points, story);
  }

  meet(a: Sample, b: Sample): Sample {
    const both = [...a.points.filter(this.member(b.state)), ...b.points.filter(this.member(a.state))];
    return this.sample(this.domain.meet(a.state, b.state), both, `meet({${a.story}}, {${b.story}})`);
  }

  rename({ state, points, story }: Sample): Sample {
    const targets = [...VARIABLES];
    const moves = this.someVariables().map((from) =>
      [from, targets.splice(this.random.below(targets.length), 1)[0]] as const
    );
    const moved = this.freed(points, moves.map(([from]) => from));
    for (const [from, to] of moves) {
      moved.forEach((point, at) => point[VARIABLES.indexOf(to)] = points[at][VARIABLES.indexOf(from)]);
    }
    return this.sample(this.domain.rename(state, moves), moved, `${story}; rename ${serialise(moves)}`);
  }

  someVariables(): number[] {
    return VARIABLES.filter(() => this.random.below(5) < 2);
  }

  /** Applies a random operation to recent samples. */
  step(): Sample {
    const { domain, random, pool } = this;
    const a = random.pick(pool.slice(-3)), b = random.pick(pool);
    const choice = random.below(20);
    if (choice < 7) return this.assign(a, random.pick(VARIABLES), randomExpression(random, 2));
    if (choice < 12) return this.assume(a, randomTest(random, random.below(3)));
    if (choice < 14) return this.join(a, b);
    if (choice < 15) return this.widen(b, a);
    if (choice < 16) {
      const conditions = Array.from({ length: 4 }, () => randomTest(random, random.below(2)));
      return this.widen(b, a, { thresholds: [-10, -1, 0, 5, 12], conditions });
    }
    if (choice < 17) return this.meet(a, b);
    if (choice < 18) return this.rename(a);
    const chosen = this.someVariables(), points = this.freed(a.points, chosen);
    if (choice < 19) return this.sample(domain.forget(a.state, chosen), points, `${a.story}; forget ${chosen}`);
    const others = VARIABLES.filter((index) => !chosen.includes(index));
    return this.sample(domain.keep(a.state, others), points, `${a.story}; keep ${others}`);
  }

  checkQueries({ state, points, story }: Sample): void {
    const { domain } = this;
    for (const value of [variable(this.random.pick(VARIABLES)), randomExpression(this.random, 2)]) {
      const range = domain.bounds(state, value);
      const lost = points.flatMap((point) => valuesOf(value, point)).find((n) => !range || !includes(range, n));
      this.check(
        lost === undefined,
        `the bounds ${range && showInterval(range)} of ${show(value)} lack ${lost}`,
        story,
      );
    }
    this.check(domain.leq(state, state) && domain.leq(state, domain.top), "the order is not reflexive under ⊤", story);
    this.check(domain.leq(domain.join(state, state), state), "the join is not idempotent", story);
    for (const { kind, terms, modulus = 0 } of domain.constraints(state).flat()) {
      const isSorted = terms.every(([index, factor], at) => factor !== 0 && (at === 0 || terms[at - 1][0] < index));
      this.check(isSorted && (kind !== "congruence" || modulus >= 2), "a constraint is ill-formed", story);
    }
  }

  checkPair(a: Sample, b: Sample): void {
    const story = `{${a.story}} and {${b.story}}`;
    const inB = this.member(b.state);
    if (this.domain.leq(a.state, b.state)) this.check(a.points.every(inB), "the order holds without inclusion", story);
    // Where the two differ only on the changed variables, values for those can be carried from one to the other.
    const changed = this.domain.changed(a.state, b.state);
    const inRest = this.member(this.domain.forget(b.state, changed));
    this.check(a.points.every(inRest), `more than ${changed} changed`, story);
  }

  /** Applies so many operations, and checks each result. */
  run(steps: number): void {
    const first = this.pool[0].state, before = serialise(this.domain.constraints(first));
    for (let count = 0; count < steps; count++) {
      const next = this.step();
      if (next.state === undefined || next.points.length === 0) continue;
      this.checkQueries(next);
      const other = this.random.pick(this.pool);
      this.checkPair(next, other);
      this.checkPair(other, next);
      this.pool.push(next);
    }
    this.check(
      serialise(this.domain.constraints(first)) === before,
      "a state was changed in place",
      this.pool[0].story,
    );
  }

  /** Iterates a random loop as the solver does, and checks the invariant against concrete rounds. */
  runLoop(): void {
    const { domain, random } = this;
    const update = (): Update => {
      const target = random.pick(VARIABLES);
      const step = random.below(3) > 0 ? constant(random.below(7) - 2) : randomExpression(random, 1);
      return [target, binary("+", variable(random.below(4) > 0 ? target : random.pick(VARIABLES)), step)];
    };
    const test = randomTest(random, random.below(2));
    const branches = [test, negate(test)].map((guard) => ({ guard, updates: [update(), update()] }));
    const body = branches.map(({ guard, updates }) =>
      `if ${show(guard)} ${updates.map(([x, e]) => `v${x} = ${show(e)}`)}`
    );
    const story = `${this.pool[0].story}; loop ${body.join(" or ")}`;
    const follow = (state: unknown, { guard, updates }: typeof branches[number]): unknown =>
      updates.reduce<unknown>(
        (now, [target, value]) => now === undefined ? now : domain.assign(now, target, value),
        domain.assume(state, guard),
      );
    const delay = random.below(3);
    let head = this.pool[0].state;
    for (let round = 0;; round++) {
      this.check(round < 100, "the widening does not stop", story);
      const ends = branches.map((branch) => follow(head, branch)).filter((end) => end !== undefined);
      const next = ends.reduce<unknown>((a, b) => domain.join(a, b), this.pool[0].state);
      if (domain.leq(next, head)) break;
      head = round < delay ? domain.join(head, next) : domain.widen(head, domain.join(head, next));
    }
    let points: Point[] = this.pool[0].points.slice(0, 6);
    for (let round = 0; round < 8; round++) {
      this.sample(head, points, story);
      points = points.flatMap((point) => {
        const branch = branches.find(({ guard }) => valuesOf(guard, point).includes(1));
        const apply = (now: Point | undefined, [target, value]: Update): Point | undefined => {
          const result = now && random.pick(valuesOf(value, now));
          return result === undefined ? undefined : now?.with(VARIABLES.indexOf(target), result);
        };
        const end = branch?.updates.reduce<Point | undefined>(apply, point);
        return end === undefined ? [] : [end];
      });
    }
  }
}
