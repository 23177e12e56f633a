/**
 * Random C expressions without undefined behaviour. Each carries a bound on its magnitude, and an operand that might
 * overflow is reduced with `%`. The types are modelled here afresh, so that a fault in the front end is not repeated.
 */

/** No assignment puts more than this in a signed `int` or `long`, except by a step of at most 9 from another. */
const ASSIGNED = 10_000n;
/** What those steps can add up to: a program takes fewer than 100,000. */
const REACHED = 1_000_000n;

function type(name, bits, signed) {
  return { name, bits, signed, max: 2n ** BigInt(signed ? bits - 1 : bits) - 1n };
}

export const INT = type("int", 32, true);
const UNSIGNED = type("unsigned", 32, false);
const LONG = type("long", 64, true);
const UNSIGNED_LONG = type("unsigned long", 64, false);

export const TYPES = [
  ...[INT, INT, INT, INT, UNSIGNED, UNSIGNED, LONG, UNSIGNED_LONG],
  type("_Bool", 1, false),
  type("char", 8, true),
  type("signed char", 8, true),
  type("unsigned char", 8, false),
  type("short", 16, true),
  type("unsigned short int", 16, false),
  type("long long", 64, true),
  type("unsigned long long", 64, false),
];

const LARGE_LITERALS = [
  ["127", INT],
  ["255", INT],
  ["0x8000", INT],
  ["0177777", INT],
  ["2147483647", INT],
  ["0x80000000", UNSIGNED],
  ["4294967295u", UNSIGNED],
  ["2147483648", LONG],
  ["0x100000001", LONG],
  ["9007199254740993LL", LONG],
  ["0xffffffffffffffff", UNSIGNED_LONG],
  ["9223372036854775808ul", UNSIGNED_LONG],
];

const overflows = ({ signed, bits }) => signed && bits >= 32;
const promoted = (from) => from.bits < 32 ? INT : from;
const larger = (a, b) => a > b ? a : b;

function common(first, second) {
  const [a, b] = [promoted(first), promoted(second)];
  return a.bits === b.bits ? (a.signed ? b : a) : a.bits > b.bits ? a : b;
}

/** An expression. `bound` counts only if its type is signed. */
function term(text, type, bound = type.max + 1n) {
  return { text, type, bound: type.signed ? bound : type.max };
}

/** What a variable or a call of that type may give. */
export function stored(text, type) {
  return term(text, type, overflows(type) ? REACHED : undefined);
}

/** Makes expressions for a `place`: `{ variables, call(argument), effect() }`, where `effect()` may be used once. */
export class Expressions {
  constructor(random, inputs) {
    this.random = random;
    this.inputs = inputs;
  }

  chance(share) {
    return this.random.fraction() < share;
  }

  literal() {
    const { random } = this;
    const n = random.below(10);
    if (this.chance(0.7)) return term(this.chance(0.2) ? `(-${n})` : `${n}`, INT, BigInt(n));
    if (this.chance(0.3)) return term(random.pick(["'a'", "'\\n'", "'\\377'", "'\\x7f'"]), INT, 127n);
    if (this.chance(0.4)) return random.pick([term(`${n}u`, UNSIGNED), term(`${n}L`, LONG, 9n)]);
    const [text, type] = random.pick(LARGE_LITERALS);
    return term(text, type, BigInt(text.replace(/[uUlL]+$/, "").replace(/^0(?=\d)/, "0o")));
  }

  reduced(operand, limit) {
    if (operand.bound <= limit) return operand;
    const modulus = this.random.pick([3, 10, 97, 1000]);
    return term(`(${operand.text} % ${modulus})`, promoted(operand.type), BigInt(modulus));
  }

  /** The text of a value that may be stored in a variable of that type. */
  fitting(operand, type) {
    return overflows(type) ? this.reduced(operand, ASSIGNED).text : operand.text;
  }

  /** An assignment, `++` or `--` of `target`. */
  update(target, place, depth) {
    const { random } = this;
    const { text, type } = target;
    const step = `${1 + random.below(9)}`;
    const forms = [
      () => random.pick([`${text}++`, `${text}--`, `++${text}`, `--${text}`]),
      () => `${text} ${random.pick(["+=", "-=", "/=", "%="])} ${step}`,
      () => `${text} = ${this.fitting(this.any(place, depth), type)}`,
      () => {
        const source = random.pick([target, ...place.variables.filter((other) => overflows(other.type))]);
        return `${text} = ${source.text} ${random.pick(["+", "-"])} ${step}`;
      },
      () => {
        if (overflows(type)) return `${text} >>= ${step}`;
        if (this.chance(0.2) && !type.signed) return `${text} <<= ${step}`;
        const operand = this.any(place, depth);
        const operator = random.pick(["+=", "-=", "*=", "&=", "|=", "^="]);
        return `${text} ${operator} ${
          common(type, operand.type).signed ? this.reduced(operand, 1000n).text : operand.text
        }`;
      },
    ];
    return random.pick(forms)();
  }

  arithmetic(operator, a, b) {
    const type = common(a.type, b.type);
    const bound = () => operator === "*" ? a.bound * b.bound : 2n * (a.bound + b.bound);
    if (type.signed && bound() > type.max) [a, b] = [this.reduced(a, ASSIGNED), this.reduced(b, ASSIGNED)];
    return term(`(${a.text} ${operator} ${b.text})`, type, bound());
  }

  division(a, b) {
    const type = common(a.type, b.type);
    const dividend = type.signed ? this.reduced(a, type.max) : a;
    return term(`(${dividend.text} ${this.random.pick(["/", "%"])} (${b.text} | 1))`, type, dividend.bound);
  }

  shift(a, b) {
    const type = promoted(a.type);
    if (this.chance(0.5)) return term(`(${a.text} >> (${b.text} & 31))`, type, a.bound);
    if (!type.signed) return term(`(${a.text} << (${b.text} & 31))`, type);
    return term(`((${a.text} & 255) << (${b.text} & 7))`, type, 255n << 7n);
  }

  comparison(place, depth) {
    const [a, b] = [this.any(place, depth), this.any(place, depth)];
    return term(`(${a.text} ${this.random.pick(["<", "<=", ">", ">=", "==", "!="])} ${b.text})`, INT, 1n);
  }

  leaf(place) {
    const { random } = this;
    const effect = this.chance(0.4) && place.effect();
    if (effect) return effect;
    if (this.inputs && this.chance(0.12)) {
      const low = random.below(11) - 5;
      return term(this.chance(0.7) ? `rand(${low}, ${low + random.below(6)})` : "(unknown() % 10)", INT, 10n);
    }
    return place.variables.length > 0 && this.chance(0.7) ? random.pick(place.variables) : this.literal();
  }

  any(place, depth) {
    const { random } = this;
    if (depth === 0 || this.chance(0.2)) return this.leaf(place);
    const next = () => this.any(place, depth - 1);
    const forms = [
      () => this.arithmetic(random.pick(["+", "-"]), next(), next()),
      () => this.arithmetic(random.pick(["+", "-", "*"]), next(), next()),
      () => this.arithmetic(random.pick(["*", "&", "|", "^"]), next(), next()),
      () => this.division(next(), next()),
      () => this.shift(next(), next()),
      () => this.comparison(place, depth - 1),
      () => term(`(${next().text} ${random.pick(["&&", "||"])} ${random.pick(["", "!"])}${next().text})`, INT, 1n),
      () => {
        const { text, type, bound } = next();
        const operator = bound < promoted(type).max || !type.signed ? random.pick(["-", "~", "+"]) : "+";
        return term(`(${operator}${text})`, promoted(type), bound + 1n);
      },
      () => {
        const [{ text, bound }, type] = [next(), random.pick(TYPES)];
        return term(`((${type.name})${text})`, type, bound <= type.max ? bound : undefined);
      },
      () => {
        const [test, a, b] = [next(), next(), next()];
        return term(`(${test.text} ? ${a.text} : ${b.text})`, common(a.type, b.type), larger(a.bound, b.bound));
      },
      () => {
        const [first, last] = [next(), next()];
        if (this.chance(0.3)) return term(`sizeof(${first.text})`, UNSIGNED_LONG);
        // Without the cast, gcc 12 crashes on some commas between constants.
        return { ...last, text: `((void)${first.text}, ${last.text})` };
      },
      () => place.call(next) ?? next(),
    ];
    return random.pick(forms)();
  }
}
