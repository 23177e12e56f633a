/** The types `value`, `builtin` and `constant`. */
import type { AbstractContext, BaseType, Description, Member, Program, Random, Resolver } from "../../../lib/mod.ts";
import { includes, showInterval } from "../../numeric/mod.ts";
import {
  has,
  type Indexed,
  type IndexedSet,
  inSourceOrder,
  membersOf,
  setOf,
  sets,
} from "../../primitives/closures_addresses.ts";
import { type Closure, type Closures, type Token, tokens } from "../../primitives/core.ts";
import { type AbstractValue, abstractValues, ATOMS, Kind, kindOf, valueOf } from "./abstract_value.ts";
import { BUILTINS } from "./builtins/mod.ts";
import {
  type Builtin,
  headerAt,
  isInteger,
  listOf,
  NIL,
  Pair,
  procedureName,
  Sym,
  type Value,
  VOID,
  written,
} from "./data.ts";
import { abstractAt, FIELDS } from "./pairs.ts";

const ATOM_TEXTS = [[Kind.true, "#t"], [Kind.false, "#f"], [Kind.nil, NIL], [Kind.void, VOID]] as const;

/** The symbols of random values. */
const SYMBOLS = [new Sym(0, "a"), new Sym(1, "b")];

function builtinTexts(builtins: IndexedSet<Builtin>): string[] {
  return builtins === "any" ? ["any built-in"] : membersOf(builtins).map(({ name }) => name).sort();
}

function described(texts: readonly string[]): Description {
  return { reachable: true, text: texts.length === 1 ? texts[0] : `{${texts.join(", ")}}` };
}

function describeValue(value: AbstractValue, program: Program): Description {
  if (abstractValues.leq(abstractValues.top, value)) return described(["⊤"]);
  const { atoms, integers, symbols, builtins, pairs, closures } = value;
  const pointsOf = (addresses: typeof pairs): number[] =>
    addresses === "any" ? [] : [...new Set(inSourceOrder(addresses).map(({ point }) => point))];
  const pairText = (point: number): string =>
    point < 0 ? "pair" : `pair@${program.placeOf(point).line}:${program.placeOf(point).column}`;
  const parameters = (closures === "any" ? program.pointsWith(["Lambda"]) : pointsOf(closures))
    .map((point) => headerAt(program, point).parameter).sort();
  const named = (kind: string, names: readonly string[] | "any"): Member[] =>
    names === "any" ? [{ kind }] : names.map((name) => ({ kind, name }));
  const end = (bound: unknown): string => `${bound}`.replace(/^Infinity/, "+oo").replace("Infinity", "oo");
  const members: Member[] = [
    ...named("atom", ATOM_TEXTS.filter(([kind]) => atoms & kind).map(([, text]) => text)),
    ...integers ? [{ kind: "integer", range: [end(integers.low), end(integers.high)] as const }] : [],
    ...named("symbol", symbols === "any" ? symbols : membersOf(symbols).map(({ name }) => `'${name}`).sort()),
    ...named("pair", pairs === "any" ? pairs : pointsOf(pairs).map(pairText)),
    ...named("built-in", builtins === "any" ? builtins : builtinTexts(builtins)),
    ...named("closure", closures === "any" ? closures : parameters.map((parameter) => `λ${parameter}`)),
  ];
  const texts = members.map(({ kind, name, range }) => name ?? (range ? showInterval(integers!) : `any ${kind}`));
  return { ...described(texts), closures: parameters, members };
}

/** A value that holds no closure, unless `other` gives one. */
function randomValue(random: Random, other: () => Value): Value {
  const roll = random.below(20);
  if (roll < 8) return random.below(9) - 3;
  if (roll < 12) return random.pick<Value>([true, false, false, NIL, VOID, ...SYMBOLS]);
  if (roll < 14) return new Pair(randomValue(random, other), randomValue(random, other));
  if (roll < 16) return listOf(Array.from({ length: random.below(4) }, () => randomValue(random, other)));
  return roll < 18 ? random.pick([...BUILTINS.values()]) : other();
}

export function values(resolver: Resolver): BaseType<Value, AbstractValue> {
  const closures = resolver.baseType(resolver.sort("clos")) as Closures;

  function contains(abstract: AbstractValue, value: Value, context: AbstractContext): boolean {
    if (isInteger(value)) return abstract.integers !== undefined && includes(abstract.integers, value);
    const kind = kindOf(value);
    if (kind & ATOMS) return (abstract.atoms & kind) !== 0;
    if (kind === Kind.closure) return closures.contains({ functions: abstract.closures }, value as Closure, context);
    if (!(value instanceof Pair)) {
      return has<Indexed>(value instanceof Sym ? abstract.symbols : abstract.builtins, value as Indexed);
    }
    return abstract.pairs === "any" ||
      membersOf(abstract.pairs).some((address) =>
        closures.membership.holds(value, address, () =>
          (["car", "cdr"] as const).every((field) => {
            const held = context.read(FIELDS[field], address.index);
            return held !== undefined && contains(held, value[field], context);
          }))
      );
  }

  return {
    ...abstractValues,
    abstract: (value, context) =>
      abstractAt(
        { point: -1, calls: "", context },
        value,
        (closure) => valueOf({ closures: closures.abstract(closure, context).functions }),
      ),
    contains,
    show: (value, program) =>
      written(value, ({ parts }) => procedureName(program, closures.functionOf(parts, program))),
    describe: describeValue,
    generate: (random, program) => randomValue(random, () => closures.generate(random, program)),
  };
}

export const builtins: BaseType<Builtin, IndexedSet<Builtin>> = {
  ...sets<Builtin>(),
  abstract: (builtin) => setOf(builtin),
  contains: has,
  show: ({ name }) => name,
  describe: (abstract) => described(builtinTexts(abstract)),
  generate: (random) => random.pick([...BUILTINS.values()]),
};

/** Literals, quoted data and the built-in procedures. */
export const constants: BaseType<Value, Token<Value>> = {
  ...tokens<Value>((value) => written(value, () => "λ")),
  load(raw, loading) {
    if (isInteger(raw as Value)) loading.constant(raw as number | bigint);
    return raw as Value;
  },
  generate: (random, program) => randomValue(random, () => builtins.generate!(random, program)),
};
