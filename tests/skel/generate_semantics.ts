/** Random well-typed Skel semantics that leave nothing unspecified, for testing the interpreters. */
import { Random } from "../../lib/model/random.ts";

/** A type of the generated program. Types are equal when their texts are. */
type Type =
  & { text: string; finite: boolean }
  & (
    | { kind: "variant"; members: Member[]; typeArgs: string }
    | { kind: "record"; members: Member[] }
    | { kind: "tuple"; items: Type[] }
    | { kind: "arrow"; from: Type; to: Type }
  );

interface Member {
  name: string;
  type: Type;
}

/** Something that a term can name: a variable, a projection or a function. */
interface Binding {
  text: string;
  type: Type;
  /** It is part of the argument that the enclosing function recurses on. */
  smaller?: boolean;
}

interface Signature {
  name: string;
  parameters: Type[];
  curried: boolean;
  result: Type;
}

const PRELUDE = `type list<a> = | Nil | Cons (a, list<a>)

val id<a> (x: a): a = x
val either<a> ((x, y): (a, a)): a = branch x or y end
val twice<a> (f: a -> a) (x: a): a = let y = f x in f y
val compose<a, b, c> ((f: a -> b), (g: b -> c)): a -> c = \\x: a -> let y = f x in g y
val pick<a> (l: list<a>): a = let Cons (x, rest) = l in branch x or pick<a> rest end
val map<a, b> (f: a -> b) (l: list<a>): list<b> =
  match l with
  | Nil -> Nil<b>
  | Cons (x, rest) -> let y = f x in let ys = map<a, b> f rest in Cons<b> (y, ys)
  end
val fold<a, b> ((f: (b, a) -> b), (total: b), (l: list<a>)): b =
  match l with
  | Nil -> total
  | Cons (x, rest) -> let next = f (total, x) in fold<a, b> (f, next, rest)
  end
`;

function tuple(items: Type[]): Type {
  if (items.length === 1) return items[0];
  const text = `(${items.map((item) => item.text).join(", ")})`;
  return { kind: "tuple", items, text, finite: items.every((item) => item.finite) };
}

const UNIT = tuple([]);

function arrow(from: Type, to: Type): Type {
  return { kind: "arrow", from, to, text: `(${from.text} -> ${to.text})`, finite: false };
}

function list(item: Type): Type {
  const members = [{ name: "Nil", type: UNIT }];
  const type: Type = {
    kind: "variant",
    members,
    typeArgs: `<${item.text}>`,
    text: `list<${item.text}>`,
    finite: false,
  };
  members.push({ name: "Cons", type: tuple([item, type]) });
  return type;
}

function typeOf({ parameters, curried, result }: Signature): Type {
  return (curried ? parameters : [tuple(parameters)]).reduceRight((to, from) => arrow(from, to), result);
}

/** The bindings, and the projections of those that are tuples or records. */
function reachable(scope: Binding[]): Binding[] {
  return scope.flatMap((binding) => {
    const { text, type } = binding;
    const parts = type.kind === "record"
      ? type.members.map((member) => ({ text: `${text}.${member.name}`, type: member.type }))
      : type.kind === "tuple"
      ? type.items.map((item, index) => ({ text: `${text}.${index + 1}`, type: item }))
      : [];
    return [binding, ...parts];
  });
}

class Generator {
  readonly #random: Random;
  /** The declared types. The first is finite. */
  readonly #types: Type[] = [];
  readonly #recursive: Type[] = [];
  /** The functions that are complete, and those that are being written, which may call each other. */
  readonly #functions: Signature[] = [];
  #group: Signature[] = [];
  #names = 0;

  constructor(seed: number) {
    this.#random = new Random(seed);
  }

  generate(): { text: string; skeletons: string[] } {
    const types = [this.#enumeration(), this.#variant(true), ...this.#some(1, 3, () => this.#declaration())];
    const functions = this.#some(2, 4, () => this.#functionGroup());
    const calls = this.#functions.slice(-3).map((signature) => this.#observed(signature));
    const skeletons = [...calls, this.#skeleton(this.#random.pick(this.#types), [], 3)];
    return { text: [PRELUDE, ...types, "", ...functions, ""].join("\n"), skeletons };
  }

  #chance(probability: number): boolean {
    return this.#random.fraction() < probability;
  }

  #some<T>(least: number, most: number, make: () => T): T[] {
    return Array.from({ length: least + this.#random.below(most - least + 1) }, make);
  }

  #name(stem: string): string {
    return stem + this.#names++;
  }

  #type(depth = 1): Type {
    switch (depth === 0 ? -1 : this.#random.below(10)) {
      case 0:
        return tuple(this.#some(2, 3, () => this.#type(depth - 1)));
      case 1:
      case 2:
        return arrow(this.#chance(0.15) ? UNIT : this.#type(depth - 1), this.#type(depth - 1));
      case 3:
        return list(this.#type(depth - 1));
      default:
        return this.#random.pick(this.#types);
    }
  }

  #declare(type: Extract<Type, { kind: "variant" }>): string {
    this.#types.push(type);
    const members = type.members.map(({ name, type }) => type === UNIT ? `| ${name}` : `| ${name} ${type.text}`);
    return `type ${type.text} = ${members.join(" ")}`;
  }

  #enumeration(): string {
    const members = this.#some(2, 3, () => ({ name: this.#name("C"), type: UNIT }));
    return this.#declare({ kind: "variant", members, typeArgs: "", text: this.#name("t"), finite: true });
  }

  /** The first constructor is never recursive, so that every type has a small value. */
  #variant(recursive: boolean): string {
    const members = this.#some(1, 2, () => ({ name: this.#name("C"), type: this.#chance(0.4) ? UNIT : this.#type() }));
    const finite = !recursive && members.every((member) => member.type.finite);
    const type: Type = { kind: "variant", members, typeArgs: "", text: this.#name("t"), finite };
    if (recursive) {
      const payload = (): Type => tuple([...this.#some(0, 1, () => this.#chance(0.3) ? type : this.#type()), type]);
      members.push(...this.#some(1, 2, () => ({ name: this.#name("C"), type: payload() })));
      this.#recursive.push(type);
    }
    return this.#declare(type);
  }

  #declaration(): string {
    if (this.#chance(0.6)) return this.#variant(this.#chance(0.4));
    const members = this.#some(1, 3, () => ({ name: this.#name("field"), type: this.#type() }));
    const text = this.#name("t");
    this.#types.push({ kind: "record", members, text, finite: members.every((member) => member.type.finite) });
    return `type ${text} = (${members.map(({ name, type }) => `${name}: ${type.text}`).join(", ")})`;
  }

  /** One function, or two that call each other. They recurse on the parts of their first parameter. */
  #functionGroup(): string {
    const measure = this.#chance(0.25) ? list(this.#type(0)) : this.#random.pick(this.#recursive);
    const result = this.#type();
    this.#group = this.#some(1, 2, () => ({
      name: this.#name("f"),
      parameters: [measure, ...this.#some(0, 2, () => this.#chance(0.4) ? result : this.#type())],
      curried: this.#chance(0.5),
      result: this.#chance(0.75) ? result : this.#type(),
    }));
    const texts = this.#group.map((signature) => this.#function(signature));
    this.#functions.push(...this.#group);
    this.#group = [];
    return texts.join("\n");
  }

  #function(signature: Signature): string {
    const { name, parameters, curried, result } = signature;
    const scope = parameters.map((type) => ({ text: this.#name("x"), type }));
    const typed = scope.map(({ text, type }) => `(${text}: ${type.text})`);
    let body = this.#match(scope[0], result, scope, 3, true);
    // Now and then the recursion has no measure: the results never end, or the search never does.
    if (this.#chance(0.08)) {
      body = `branch ${body} or ${this.#then(this.#call(signature, scope), result, result, scope, 1)} end`;
    }
    return `val ${name} ${curried ? typed.join(" ") : `(${typed.join(", ")})`}: ${result.text} =\n  ${body}`;
  }

  /** A call whose result is applied until it is no function. */
  #observed(signature: Signature): string {
    let text = this.#call(signature, [], undefined, 3);
    for (let type = signature.result; type.kind === "arrow"; type = type.to) text += ` ${this.#term(type.from, [], 2)}`;
    return text;
  }

  #call({ name, parameters, curried }: Signature, scope: Binding[], first?: string, depth = 1): string {
    const args = parameters.map((type, index) => index === 0 && first ? first : this.#term(type, scope, depth));
    return `${name} ${curried ? args.join(" ") : `(${args.join(", ")})`}`;
  }

  /** A term that can stand as an argument. */
  #term(type: Type, scope: Binding[], depth: number): string {
    const functions = this.#functions.map((signature) => ({ text: signature.name, type: typeOf(signature) }));
    const named = [...reachable(scope), ...functions].filter((binding) => binding.type.text === type.text);
    if (named.length > 0 && this.#chance(depth > 0 ? 0.65 : 0.9)) {
      const { text } = this.#random.pick(named.slice(this.#chance(0.5) ? 0 : scope.length > 0 ? -3 : 0));
      if (type.kind !== "record" || this.#chance(0.6)) return text;
      const field = this.#random.pick(type.members);
      return `(${text} <- (${field.name} = ${this.#term(field.type, scope, depth - 1)}))`;
    }
    switch (type.kind) {
      case "tuple":
        return `(${type.items.map((item) => this.#term(item, scope, depth)).join(", ")})`;
      case "record":
        return `(${
          type.members.map((field) => `${field.name} = ${this.#term(field.type, scope, depth - 1)}`).join(", ")
        })`;
      case "arrow": {
        const parameter = { text: this.#name("x"), type: type.from };
        return `(\\${parameter.text}: ${type.from.text} -> ${
          this.#skeleton(type.to, [...scope, parameter], depth - 1)
        })`;
      }
      case "variant": {
        const choices = depth > 0 || type.finite ? type.members : type.members.slice(0, 1);
        const member = depth > 1 && this.#chance(0.5) ? choices[choices.length - 1] : this.#random.pick(choices);
        const head = member.name + type.typeArgs;
        return member.type === UNIT ? head : `(${head} ${this.#term(member.type, scope, depth - 1)})`;
      }
    }
  }

  /** Adds the pattern's variables to `bound`, or binds none without it. `refutable` is the chance of a constructor. */
  #pattern(type: Type, bound: Binding[] | undefined, refutable: number, smaller = false): string {
    const part = (inner: Type): string => this.#pattern(inner, bound, refutable, smaller);
    if (type.kind === "tuple" && this.#chance(0.85)) return `(${type.items.map(part).join(", ")})`;
    if (type.kind === "record" && this.#chance(0.4)) {
      const fields = type.members.slice(this.#random.below(type.members.length));
      return `(${fields.map((field) => `${field.name} = ${part(field.type)}`).join(", ")})`;
    }
    if (type.kind === "variant" && this.#chance(refutable)) {
      if (this.#chance(0.7)) {
        return this.#constructorPattern(this.#random.pick(type.members), bound, refutable / 2, smaller);
      }
      return this.#orPattern(type.members, bound, smaller);
    }
    if (bound === undefined || this.#chance(0.08)) return "_";
    bound.push({ text: this.#name("x"), type, smaller });
    return bound[bound.length - 1].text;
  }

  #constructorPattern(
    { name, type }: Member,
    bound: Binding[] | undefined,
    refutable: number,
    smaller: boolean,
  ): string {
    return type === UNIT ? name : `(${name} ${this.#pattern(type, bound, refutable, smaller)})`;
  }

  /** Both sides bind one variable if they have parts of the same type. */
  #orPattern(members: Member[], bound: Binding[] | undefined, smaller: boolean): string {
    const sides = [this.#random.pick(members), this.#random.pick(members)];
    const parts = sides.map(({ type }) => type.kind === "tuple" ? type.items : [type]);
    const shared = parts[0].find((type) => parts[1].some((other) => other.text === type.text));
    if (bound === undefined || shared === undefined) {
      return `(${sides.map((side) => this.#constructorPattern(side, undefined, 0.3, false)).join(" | ")})`;
    }
    const text = this.#name("x");
    bound.push({ text, type: shared, smaller });
    const texts = sides.map(({ name }, side) => {
      const place = this.#random.pick(
        [...parts[side].keys()].filter((index) => parts[side][index].text === shared.text),
      );
      const items = parts[side].map((type, index) => index === place ? text : this.#pattern(type, undefined, 0.5));
      return `${name} (${items.join(", ")})`;
    });
    return `(${texts.join(" | ")})`;
  }

  /** Some arms that overlap with later ones, then arms that nearly always cover the rest. */
  #match(scrutinee: Binding, type: Type, scope: Binding[], depth: number, measured = false): string {
    const arm = (pattern: (bound: Binding[]) => string): string => {
      const bound: Binding[] = [];
      return `\n  | ${pattern(bound)} -> ${this.#skeleton(type, [...scope, ...bound], depth - 1)}`;
    };
    const arms = this.#some(
      measured ? 0 : 1,
      measured ? 1 : 2,
      () => arm((bound) => this.#pattern(scrutinee.type, bound, measured ? 1 : 0.8, measured)),
    );
    if (scrutinee.type.kind === "variant" && (measured || this.#chance(0.4))) {
      for (const member of scrutinee.type.members) {
        arms.push(arm((bound) => this.#constructorPattern(member, bound, 0, measured)));
      }
    } else if (this.#chance(0.9)) arms.push(arm(() => "_"));
    return `match ${scrutinee.text} with${arms.join("")}\n  end`;
  }

  /** Runs `first`, of type `given`, on the way to a `type`. It may be the tail call. */
  #then(first: string, given: Type, type: Type, scope: Binding[], depth: number): string {
    const same = given.text === type.text;
    if (same && (depth <= 0 || this.#chance(0.4))) return first;
    if (given === UNIT) return `(${first}); ${this.#skeleton(type, scope, depth - 1)}`;
    if (depth > 0 && this.#chance(0.15)) return this.#match({ text: first, type: given }, type, scope, depth);
    const bound: Binding[] = [];
    const pattern = this.#pattern(given, bound, 0.08);
    return `let ${pattern} = ${first} in ${this.#skeleton(type, [...scope, ...bound], depth - 1)}`;
  }

  /** A call of the prelude, with its type. Its type arguments are written or left to be inferred. */
  #polymorphicCall(wanted: Type, scope: Binding[]): [string, Type] {
    const [a, b] = [this.#chance(0.6) ? wanted : this.#type(), this.#type(0)];
    const term = (type: Type): string => this.#term(type, scope, 2);
    const at = (...args: Type[]): string => this.#chance(0.5) ? "" : `<${args.map((arg) => arg.text).join(", ")}>`;
    return this.#random.pick<() => [string, Type]>([
      () => [`id${at(a)} ${term(a)}`, a],
      () => [`either${at(a)} (${term(a)}, ${term(a)})`, a],
      () => [`twice${at(a)} ${term(arrow(a, a))} ${term(a)}`, a],
      () => [`compose${at(b, b, a)} (${term(arrow(b, b))}, ${term(arrow(b, a))})`, arrow(b, a)],
      () => [`pick${at(a)} (Cons (${term(a)}, ${term(list(a))}))`, a],
      () => [`map${at(b, a)} ${term(arrow(b, a))} ${term(list(b))}`, list(a)],
      () => [`fold${at(b, a)} (${term(arrow(tuple([a, b]), a))}, ${term(a)}, ${term(list(b))})`, a],
    ])();
  }

  #skeleton(type: Type, scope: Binding[], depth: number): string {
    if (depth < 0) return this.#term(type, scope, 0);
    const then = (first: string, given: Type, inner = scope): string => this.#then(first, given, type, inner, depth);
    const part = scope.find((each) => each.smaller && each.type.text === this.#group[0].parameters[0].text);
    if (part !== undefined && this.#chance(0.75)) {
      const callee = this.#random.pick(this.#group);
      const rest = scope.map((each) => each === part ? { ...each, smaller: false } : each);
      return then(this.#call(callee, rest, part.text), callee.result, rest);
    }
    const closures = reachable(scope).filter((binding) => binding.type.kind === "arrow");
    if (closures.length > 0 && this.#chance(0.4)) {
      const { text, type: callee } = this.#random.pick(closures);
      if (callee.kind === "arrow") return then(`${text} ${this.#term(callee.from, scope, 0)}`, callee.to);
    }
    return depth === 0 ? this.#term(type, scope, 1) : this.#compound(type, scope, depth);
  }

  #compound(type: Type, scope: Binding[], depth: number): string {
    const then = (first: string, given: Type): string => this.#then(first, given, type, scope, depth);
    const rest = (bound: Binding[]): string => this.#skeleton(type, [...scope, ...bound], depth - 1);
    const callee = this.#functions.length > 0 ? this.#random.pick(this.#functions) : undefined;
    switch (this.#random.below(10)) {
      case 0:
      case 1: {
        const branch = (): string => this.#chance(0.06) ? `(branch end : ${type.text})` : rest([]);
        return `branch ${this.#some(2, 3, branch).join(" or ")} end`;
      }
      case 2: {
        const given = tuple(this.#some(1, 2, () => scope.length > 0 ? this.#random.pick(scope).type : this.#type(0)));
        return this.#match({ text: this.#term(given, scope, 0), type: given }, type, scope, depth);
      }
      case 3: {
        const given = this.#random.pick(this.#types.filter((each) => each.finite));
        const bound: Binding[] = [];
        return `let ${this.#pattern(given, bound, 0.3)} : ${given.text} in ${rest(bound)}`;
      }
      case 4: {
        const [name, parameter] = [this.#name("g"), { text: this.#name("x"), type: this.#type(0) }];
        const body = this.#skeleton(type, [...scope, parameter], depth - 1);
        const local = { text: name, type: arrow(parameter.type, type) };
        return `let ${name} (${parameter.text}: ${parameter.type.text}) = ${body} in ${rest([local])}`;
      }
      case 5:
        return then(...this.#polymorphicCall(type, scope));
      case 6:
      case 7:
      case 8: {
        if (callee === undefined) break;
        const whole = typeOf(callee);
        const partial = whole.kind === "arrow" && whole.to.kind === "arrow" && this.#chance(0.5);
        if (partial) return then(`${callee.name} ${this.#term(whole.from, scope, 1)}`, whole.to);
        return then(this.#call(callee, scope), callee.result);
      }
    }
    return this.#term(type, scope, 2);
  }
}

/** A semantics, and closed skeletons to run in it. Equal seeds give equal results. */
export function generateSemantics(seed: number): { text: string; skeletons: string[] } {
  return new Generator(seed).generate();
}
