/**
 * Random languages over heaps, maps, sets, strings and floats. Each rule is a random chain of operations on all the
 * values met so far, old heaps too. What a rule reads ends in the store, where a run is compared with the analysis.
 */
import { Language, Random, ready } from "../../mod.ts";

const DECLARATIONS = `
type name
type lit
type int
type string
type float
type store
type heap<_>
type addr<_>
type map<_>
type set<_>
type bool = | True | False
type option<a> = | None | Some a
type value = | Int int | Ptr addr<value> | Text string | Real float | Dict map<value> | Null
type state = (store, heap<value>, map<value>, set<int>)
val number : lit -> int
val zero : int
val one : int
val rand : (int, int) -> int
val add : (int, int) -> int
val less : (int, int) -> bool
val eq<a> : (a, a) -> bool
val if<a> : (bool, a, a) -> a
val read : (name, store) -> value
val write : (name, store, value) -> store
val alloc<a> : (heap<a>, a) -> (addr<a>, heap<a>)
val newArray<a> : (heap<a>, int, a) -> (addr<a>, heap<a>)
val length<a> : (heap<a>, addr<a>) -> int
val load<a> : (heap<a>, addr<a>) -> a
val save<a> : (heap<a>, addr<a>, a) -> heap<a>
val field<k, a> : (heap<a>, addr<a>, k) -> a
val setField<k, a> : (heap<a>, addr<a>, k, a) -> heap<a>
val find<k, a> : (map<a>, k) -> option<a>
val has<k, a> : (map<a>, k) -> bool
val put<k, a> : (map<a>, k, a) -> map<a>
val drop<k, a> : (map<a>, k) -> map<a>
val member<a> : (set<a>, a) -> bool
val with_member<a> : (set<a>, a) -> set<a>
val without<a> : (set<a>, a) -> set<a>
val ab : string
val decimal : int -> string
val concat : (string, string) -> string
val size : string -> int
val real : int -> float
val over : (float, float) -> float
val minus : (float, float) -> float
val below : (float, float) -> bool
val whole : float -> int
val bit (b: bool): int = match b with True -> one | False -> zero end
`;

const INSTANTIATION = {
  types: {
    name: ready.names,
    lit: ready.literals,
    int: ready.integers,
    string: ready.strings,
    float: ready.floats,
    store: ready.stores("value"),
    heap: ready.heaps(),
    addr: ready.locations,
    map: ready.maps(),
    set: ready.sets,
  },
  values: {
    number: ready.toInteger,
    zero: ready.integerConstant(0),
    one: ready.integerConstant(1),
    rand: ready.between,
    add: ready.arithmetic("+"),
    less: ready.comparison("<"),
    eq: ready.equal,
    if: ready.ifThenElse,
    read: ready.read,
    write: ready.write,
    alloc: ready.allocate,
    newArray: ready.newArray,
    length: ready.arrayLength,
    load: ready.load,
    save: ready.update,
    field: ready.load,
    setField: ready.update,
    find: ready.lookUpKey,
    has: ready.hasKey,
    put: ready.insert,
    drop: ready.remove,
    member: ready.hasKey,
    with_member: ready.insert,
    without: ready.remove,
    ab: ready.constant("ab"),
    decimal: ready.lift((n) => `${n}`),
    concat: ready.concatenate,
    size: ready.stringLength,
    real: ready.toFloat,
    over: ready.floatArithmetic("/"),
    minus: ready.floatArithmetic("-"),
    below: ready.floatComparison("<"),
    whole: ready.truncate,
  },
};

/** Writes the body of one rule, whose constructor holds the names `x` and `y` and the literal `k`. */
function rule(random, isDeterministic) {
  const pool = { store: ["s"], heap: ["h"], map: ["m"], set: ["z"], int: ["zero", "one"], string: ["ab"] };
  const lines = [];
  const pick = (...makers) => random.pick(makers)();
  const any = (sort) => random.below(8) > 0 ? pool[sort].at(-1) : random.pick(pool[sort]);
  const name = () => random.pick(["x", "y"]);
  const bind = (sort, skeleton) => {
    const fresh = `v${lines.length}`;
    lines.push(`let ${fresh} = ${skeleton} in`);
    (pool[sort] ??= []).push(fresh);
    return fresh;
  };
  // A partial operation mostly has a way out, so that most runs get far.
  const or = (skeleton, fallback) => isDeterministic ? skeleton : `branch ${skeleton} or ${fallback} end`;
  const variable = () => bind("value", `read (${name()}, ${any("store")})`);
  const allocated = (call) => {
    const pair = bind("pair", call);
    bind("heap", `${pair}.2`);
    return bind("addr", `${pair}.1`);
  };
  const address = () =>
    pick(
      () => bind("addr", `let Ptr a = ${bind("value", `read (p, ${any("store")})`)} in a`),
      () => bind("addr", `match ${variable()} with Ptr a -> a | _ -> let Ptr a = read (p, s) in a end`),
      () => pool.addr ? any("addr") : address(),
      () => allocated(`alloc (${any("heap")}, ${value()})`),
      () => allocated(`newArray (${any("heap")}, ${bind("int", `add (${integer()}, one)`)}, ${value()})`),
    );
  const key = () => pick(name, name, integer, text);
  const text = () =>
    pick(
      () => any("string"),
      () => bind("string", `decimal ${integer()}`),
      () => bind("string", `match ${variable()} with Text w -> concat (w, ab) | _ -> ab end`),
    );
  const float = () =>
    pick(
      () => bind("float", `real ${integer()}`),
      () => bind("float", `match ${variable()} with Real f -> f | _ -> real one end`),
      () => bind("float", `${random.pick(["over", "minus"])} (${float()}, ${bind("float", `real ${integer()}`)})`),
    );
  const test = () =>
    bind(
      "bool",
      pick(
        () => `less (${integer()}, ${any("int")})`,
        () => `eq (${variable()}, ${variable()})`,
        () => `has (${any("map")}, ${key()})`,
        () => `member (${any("set")}, ${integer()})`,
        () => `below (${float()}, ${float()})`,
      ),
    );
  const integer = () =>
    pick(
      () => any("int"),
      () => bind("int", "number k"),
      () => bind("int", "number k"),
      () => bind("int", isDeterministic ? "one" : "rand (zero, one)"),
      () => bind("int", `match ${variable()} with Int n -> add (n, one) | _ -> zero end`),
      () => bind("int", `match ${variable()} with Int n -> n | _ -> one end`),
    );
  const value = () => pick(variable, () => bind("value", `Int ${integer()}`), () => bind("value", `Int ${integer()}`));
  const place = () => pick(() => "", () => `, ${name()}`, () => `, ${integer()}`);
  const result = () =>
    pick(
      () => bind("value", `Ptr ${address()}`),
      ...Array(3).fill(() => {
        const [at, where] = [address(), place()];
        return bind("value", or(`${where ? "field" : "load"} (${any("heap")}, ${at}${where})`, "Null"));
      }),
      () => ((at) => bind("value", `let n = ${or(`length (${any("heap")}, ${at})`, "zero")} in Int n`))(address()),
      () => bind("value", `match find (${any("map")}, ${key()}) with Some v -> v | None -> Null end`),
      () => bind("value", `let n = bit ${test()} in Int n`),
      () => bind("value", `if (${test()}, ${value()}, ${value()})`),
      () => bind("value", `Text ${text()}`),
      () => bind("value", `let n = size ${text()} in Int n`),
      () => bind("value", `Real ${float()}`),
      () => bind("value", `let n = ${or(`whole ${float()}`, "zero")} in Int n`),
      () => bind("value", `Dict ${any("map")}`),
    );
  const update = () => {
    const [at, where, written] = [address(), place(), pick(value, value, result)];
    bind("heap", or(`${where ? "setField" : "save"} (${any("heap")}, ${at}${where}, ${written})`, any("heap")));
  };
  const assign = (target) => ((v) => bind("store", `write (${target}, ${any("store")}, ${v})`));
  for (let left = 1 + random.below(3); left > 0; left--) {
    pick(
      update,
      update,
      () => assign("p")(bind("value", `Ptr ${address()}`)),
      () => bind("map", `put (${any("map")}, ${key()}, ${value()})`),
      () => bind("map", `drop (${any("map")}, ${key()})`),
      () => bind("set", `${random.pick(["with_member", "without"])} (${any("set")}, ${integer()})`),
    );
  }
  assign(name())(result());
  return [...lines, `(${["store", "heap", "map", "set"].map((sort) => pool[sort].at(-1))})`].join("\n    ");
}

/** The language of a seed, with some programs in it. A deterministic one has a single run, which may be stuck. */
export function generateHeapLanguage(seed, count, isDeterministic = false) {
  const random = new Random(seed);
  const rules = Array.from({ length: 8 }, () => rule(random, isDeterministic));
  const text = `${DECLARATIONS}
type stmt = | Seq (stmt, stmt) | Either (stmt, stmt) | Repeat stmt | Twice stmt | New (name, lit) | Copy (name, name)
${rules.map((_, i) => `| R${i} (name, name, name, lit)`).join("\n")}
val exec (t: stmt) ((s, h, m, z): state): state =
  let now = (s, h, m, z) in
  match t with
  | Seq (a, b) -> let next = exec a now in exec b next
  | Either (a, b) -> branch exec a now or exec b now end
  | Repeat a -> branch now or let next = exec a now in exec t next end
  | Twice a -> let next = exec a now in exec a next
  | New (x, k) -> let n = number k in let (a, h) = alloc (h, Int n) in let s = write (x, s, Ptr a) in (s, h, m, z)
  | Copy (x, y) -> let v = read (y, s) in let s = write (x, s, v) in (s, h, m, z)
${rules.map((body, i) => `  | R${i} (p, x, y, k) ->\n    ${body}`).join("\n")}
  end
`;
  const name = () => random.pick(["a", "b", "p"]);
  const statement = (depth) => {
    const inner = () => statement(depth - 1);
    const own = () =>
      `R${random.below(rules.length)} (p, ${name()[0] === "a" ? "a" : "b"}, ${name()[0] === "a" ? "b" : "a"}, ${
        random.below(3)
      })`;
    const leaves = [
      own,
      own,
      own,
      () => `New (${name()}, ${random.below(9)})`,
      () => `Copy (${random.pick(["a", "b"])}, ${name()})`,
    ];
    const seq = () => `Seq (${inner()}, ${inner()})`;
    const forks = isDeterministic ? [] : [() => `Either (${inner()}, ${inner()})`, () => `Repeat (${inner()})`];
    return random.pick(depth === 0 ? leaves : [seq, seq, () => `Twice (${inner()})`, ...forks])();
  };
  const program = () =>
    ["New (p, 1)", "New (a, 2)", "Copy (b, p)", statement(isDeterministic ? 1 : 3), statement(isDeterministic ? 0 : 1)]
      .reduceRight((rest, first) => `Seq (${first}, ${rest})`);
  const semantics = { file: "generated.sk", text };
  return {
    language: new Language({ name: `generated ${seed}`, semantics, entry: "exec", ...INSTANTIATION }),
    programs: Array.from({ length: count }, program),
  };
}
