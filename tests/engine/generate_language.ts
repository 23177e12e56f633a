/**
 * Random languages over the ready-made items. A state has a few registers, and each rule is a random chain of
 * operations on all the values met so far, old ones too. So stores of two types, stores inside closures and
 * environments, and variables that only some paths set all meet the guards of one another.
 */
import { Language, Random, ready } from "../../mod.ts";

const DECLARATIONS = `
type name
type lit
type int
type globals
type locals
type env
type clos
type bool = | True | False
type saved = | Number int | Checkpoint globals | Fun clos | Nothing
type list = | Nil | Cons (int, list)
val number : lit -> int
val zero : int
val one : int
val rand : (int, int) -> int
val add : (int, int) -> int
val sub : (int, int) -> int
val less : (int, int) -> bool
val equal : (int, int) -> bool
val readGlobal : (name, globals) -> int
val writeGlobal : (name, globals, int) -> globals
val readLocal : (name, locals) -> int
val writeLocal : (name, locals, int) -> locals
val lookUp : (name, env) -> saved
val extend : (env, name, saved) -> env
val mkClos : (stmt, env, globals) -> clos
val getClos : clos -> (stmt, env, globals)
val holds : stmt -> ()
val fails : stmt -> state
val length (l: list): int = match l with Nil -> zero | Cons (_, r) -> let n = length r in add (n, one) end
`;

const INSTANTIATION = {
  types: {
    name: ready.names,
    lit: ready.literals,
    int: ready.integers,
    globals: ready.stores(),
    locals: ready.stores(),
    env: ready.environments("saved"),
    clos: ready.closures(),
  },
  values: {
    number: ready.toInteger,
    zero: ready.integerConstant(0),
    one: ready.integerConstant(1),
    rand: ready.between,
    add: ready.arithmetic("+"),
    sub: ready.arithmetic("-"),
    less: ready.comparison("<"),
    equal: ready.comparison("=="),
    readGlobal: ready.read,
    writeGlobal: ready.write,
    readLocal: ready.read,
    writeLocal: ready.write,
    lookUp: ready.lookUp,
    extend: ready.extend,
    mkClos: ready.makeClosure,
    getClos: ready.openClosure,
    holds: ready.assertionHolds,
    fails: ready.assertionFails,
  },
};

/** Writes the body of one rule, whose constructor holds the names `x` and `y`, the literal `k` and the statement `u`. */
class Rule {
  #count = 0;
  #lines = [];

  constructor(random, registers) {
    this.random = random;
    this.registers = registers;
    this.pool = registers.map((sort, i) => ({ sort, name: `r${i}` }));
  }

  /** A value of a sort. The latest is the likeliest. */
  any(sort) {
    const found = this.pool.filter((each) => each.sort === sort);
    if (found.length === 0) return { int: "one", list: "Nil", saved: "Nothing" }[sort];
    return (this.random.below(3) > 0 ? found.at(-1) : this.random.pick(found)).name;
  }

  fresh(sort) {
    this.pool.push({ sort, name: `v${this.#count}` });
    return `v${this.#count++}`;
  }

  bind(sort, skeleton) {
    const name = this.fresh(sort);
    this.#lines.push(`let ${name} = ${skeleton} in`);
    return name;
  }

  get name() {
    return this.random.pick(["x", "y"]);
  }

  get state() {
    return `(${this.registers.map((sort) => this.any(sort)).join(", ")})`;
  }

  /** A store that an environment holds, by itself or in a closure. */
  captured(name = this.name) {
    const otherwise = this.any("globals");
    return this.bind(
      "globals",
      `match lookUp (${name}, ${this.any("env")}) with Checkpoint s -> s | Fun c -> let (_, _, s) = getClos c in s ` +
        `| _ -> ${otherwise} end`,
    );
  }

  integer() {
    const { random } = this;
    const old = () => random.pick(this.pool.filter(({ sort }) => sort === "int"))?.name ?? "zero";
    return random.pick([
      () => this.bind("int", "number k"),
      () => this.bind("int", "rand (zero, one)"),
      () => this.bind("int", `readGlobal (${this.name}, ${this.any("globals")})`),
      () => this.bind("int", `readGlobal (${this.name}, ${this.captured()})`),
      () => this.bind("int", `readLocal (${this.name}, ${this.any("locals")})`),
      () => this.bind("int", `${random.pick(["add", "sub"])} (${this.integer()}, ${old()})`),
      () => this.bind("int", `match lookUp (${this.name}, ${this.any("env")}) with Number n -> n | _ -> zero end`),
      () => this.bind("int", `match ${this.any("saved")} with Number n -> n | _ -> one end`),
      () => this.bind("int", `match ${this.any("list")} with Cons (n, _) -> n | Nil -> zero end`),
      () => this.bind("int", `length ${this.any("list")}`),
      old,
    ])();
  }

  saved() {
    return this.random.pick([
      () => this.bind("saved", `Number ${this.integer()}`),
      () => this.bind("saved", `Checkpoint ${this.any("globals")}`),
      () => this.bind("saved", `Fun ${this.bind("clos", `mkClos (u, ${this.any("env")}, ${this.any("globals")})`)}`),
      () => this.bind("saved", `lookUp (${this.name}, ${this.any("env")})`),
    ])();
  }

  test() {
    return `${this.random.pick(["less", "equal"])} (${this.integer()}, ${this.integer()})`;
  }

  step() {
    const { random } = this;
    const write = (sort, how) => () => this.bind(sort, `${how} (${this.name}, ${this.any(sort)}, ${this.integer()})`);
    random.pick([
      write("globals", "writeGlobal"),
      write("globals", "writeGlobal"),
      write("locals", "writeLocal"),
      () => this.bind("env", `extend (${this.any("env")}, ${this.name}, ${this.saved()})`),
      () => this.bind("list", `Cons (${this.integer()}, ${this.any("list")})`),
      () => this.bind("list", `match ${this.any("list")} with Cons (_, r) -> r | Nil -> Nil end`),
      () => this.captured(),
      () => this.saved(),
      () => {
        const { sort } = random.pick(this.pool);
        this.bind(sort, `match ${this.test()} with True -> ${this.any(sort)} | False -> ${this.any(sort)} end`);
      },
      () => {
        const { state } = this;
        this.#lines.push(`let (${this.registers.map((sort) => this.fresh(sort)).join(", ")}) = exec u ${state} in`);
      },
    ])();
  }

  write() {
    const { random } = this;
    for (let left = 1 + random.below(4); left > 0; left--) this.step();
    const end = random.pick([
      () => this.state,
      () => this.state,
      () => `match ${this.test()} with True -> exec u ${this.state} | False -> ${this.state} end`,
      () => `match ${this.test()} with True -> exec t ${this.state} | False -> ${this.state} end`,
      () =>
        `branch ${this.state} or match ${this.test()} with True -> holds t; ${this.state} | False -> fails t end end`,
    ])();
    return [...this.#lines, end].join("\n    ");
  }
}

/** Rules that every language has, so that programs can fill their registers and compare what they hold. */
function commonRules(registers) {
  const set = (at, skeleton) => `let r${at} = ${skeleton} in (${registers.map((_, i) => `r${i}`)})`;
  const held = (name) =>
    `match lookUp (${name}, r2) with Checkpoint s -> s | Fun c -> let (_, _, s) = getClos c in s | _ -> r0 end`;
  const same = (a, b) =>
    `let s = (${registers.map((_, i) => `r${i}`)}) in let a = ${a} in let b = ${b} in ` +
    `branch s or match equal (a, b) with True -> holds t; s | False -> fails t end end`;
  return [
    set(0, "let n = rand (zero, one) in writeGlobal (x, r0, n)"),
    set(1, "let n = number k in writeLocal (x, r1, n)"),
    set(2, "let c = mkClos (t, r2, r0) in extend (r2, x, Fun c)"),
    set(2, "extend (r2, x, Checkpoint r0)"),
    set(2, "let v = lookUp (y, r2) in extend (r2, x, v)"),
    same("readGlobal (x, r0)", "readLocal (y, r1)"),
    same(`let s = ${held("x")} in readGlobal (x, s)`, `let s = ${held("y")} in readGlobal (x, s)`),
  ];
}

/** The language of a seed, with some programs in it. */
export function generateLanguage(seed, count) {
  const random = new Random(seed);
  const extra = Array.from({ length: random.below(4) }, () => random.pick(["globals", "int", "list", "saved"]));
  const registers = ["globals", "locals", "env", ...extra];
  const rules = [
    ...commonRules(registers),
    ...Array.from({ length: 6 }, () => new Rule(random, registers).write()),
  ];
  const starts = extra.map((sort) => ({ globals: "g", int: "zero", list: "Nil", saved: "Nothing" }[sort]));
  const text = `${DECLARATIONS}
type state = (${registers.join(", ")})
type stmt = | Skip | Seq (stmt, stmt) | Either (stmt, stmt) | Repeat stmt
${rules.map((_, i) => `| R${i} (name, name, lit, stmt)`).join("\n")}
val exec (t: stmt) ((${registers.map((_, i) => `r${i}`)}): state): state =
  let now = (${registers.map((_, i) => `r${i}`)}) in
  match t with
  | Skip -> now
  | Seq (a, b) -> let next = exec a now in exec b next
  | Either (a, b) -> branch exec a now or exec b now end
  | Repeat a -> branch now or let next = exec a now in exec t next end
${rules.map((body, i) => `  | R${i} (x, y, k, u) ->\n    ${body}`).join("\n")}
  end
val main (t: stmt) (g: globals) (l: locals) (r: env): state = exec t (${["g", "l", "r", ...starts]})
`;
  const name = () => random.pick(["a", "a", "b", "b", "c"]);
  const statement = (depth) => {
    const inner = () => statement(depth - 1);
    const rule = () =>
      `R${random.below(rules.length)} (${name()}, ${name()}, ${random.below(4)}, ${depth > 0 ? inner() : "Skip"})`;
    const seq = () => `Seq (${inner()}, ${inner()})`;
    if (depth === 0) return rule();
    return random.pick([rule, seq, seq, seq, () => `Either (${inner()}, ${inner()})`, () => `Repeat (${inner()})`])();
  };
  // Sets `a` and `b` everywhere, so that most runs get far. `c` is set on some paths only.
  const setUp = ["a", "b"].flatMap((x) => [0, 1, 2].map((i) => `R${i} (${x}, ${x}, ${random.below(3)}, Skip)`));
  const program = () =>
    [...setUp, statement(3), statement(2), `R${5 + random.below(2)} (${name()}, ${name()}, 0, Skip)`]
      .reduceRight((rest, first) => `Seq (${first}, ${rest})`);
  return {
    language: new Language({
      name: `generated ${seed}`,
      semantics: { file: "generated.sk", text },
      entry: "main",
      observe: ["exec"],
      ...INSTANTIATION,
    }),
    programs: Array.from({ length: count }, program),
  };
}
