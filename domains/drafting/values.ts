/**
 * The items that an unspecified value may be, likeliest first. Each is kept only if it fits the value's type. Where a
 * type leaves the meaning open, as `(int, int) -> int` does, only the name can say, and an unknown name is a gap.
 */
import { item, made, type Named, says, wordsOf } from "./items.ts";

const ARITHMETIC = {
  "+": "add|plus|sum",
  "-": "sub|subtract|minus|diff",
  "*": "mul|mult|multiply|times|prod|product",
  "/": "div|divide|quot|quotient",
  "%": "mod|modulo|rem|remainder",
};
const BITWISE = { "&": "land|band|and", "|": "lor|bor|or", "^": "lxor|bxor|xor", "<<": "shl|lsl", ">>": "shr|asr" };

/** A longer phrase comes before any word of it. */
const COMPARISONS = {
  "<=": "le|leq|lte|(less|lt|lower) (than )?(or )?eq(ual)?|at most",
  ">=": "ge|geq|gte|(greater|gt) (than )?(or )?eq(ual)?|at least",
  "!=": "ne|neq|noteq|not eq(ual)?|unequal|differs?|different|distinct",
  "<": "lt|less|lower|below|smaller",
  ">": "gt|greater|above|larger",
  "==": "eq|equal|equals|same",
};

const CONSTANTS = { 0: "zero|false|ff", 1: "one|true|tt", 2: "two" };

const ERRORS = "error|err|null|nil|bounds?|zero|wrong|invalid|illegal|bad|unbound|undefined|overflow|underflow|" +
  "stuck|crash|panic|mismatch|missing|dangling|trap|fault|not|alarm";

/** A word that makes a conversion do something. */
const NO_CONVERSION = "neg|negate|not|opp|abs|succ|pred|inc|incr|dec|decr|sqrt|sign|double|square|hash|len|length|size";

/** An operator with the name of its type run into it: `iadd`, `zplus`, `ltb`. */
const RUN_TOGETHER = new RegExp(
  `^(?:[ifzbnv]|int|nat|num|float|str)??(${
    Object.values({ ...ARITHMETIC, ...COMPARISONS }).join("|")
  })(?:[ifzb]|int)?$`,
);

function firstSaid(name: string, table: Readonly<Record<string, string>>): string | undefined {
  return Object.keys(table).find((key) => says(name, table[key]));
}

/** What a value's type says, beyond what the items check for themselves. */
interface Clues {
  /** It takes one type and gives another. */
  readonly isConversion: boolean;
  readonly takesBoolean: boolean;
}

/** The candidates for the value with this name. */
export function candidatesFor(name: string, { isConversion, takesBoolean }: Clues): Named[] {
  const when = (pattern: string, ...items: Named[]): Named[] => says(name, pattern) ? items : [];
  const unless = (pattern: string, ...items: Named[]): Named[] => says(name, pattern) ? [] : items;
  const bare = RUN_TOGETHER.exec(name)?.[1] ?? name;
  const operator = firstSaid(bare, ARITHMETIC);
  const bitwise = firstSaid(bare, BITWISE);
  const comparator = firstSaid(bare, COMPARISONS);
  const number = firstSaid(name, CONSTANTS);
  return [
    ...operator === undefined ? [] : [made("arithmetic", operator)],
    ...operator === undefined || operator === "%" ? [] : [made("floatArithmetic", operator)],
    ...bitwise === undefined ? [] : [made("arithmetic", bitwise)],
    ...comparator === undefined ? [] : [made("comparison", comparator), made("floatComparison", comparator)],
    ...comparator === "==" ? [item("equal")] : comparator === "!=" ? [item("unequal")] : [],
    ...when("nonzero|(not|non) zero|true|truthy|nz", item("isNotZero")),
    ...when("zero|iszero|false|falsy|not", item("isZero")),
    ...when("neg|negate|negation|opp|opposite|uminus", item(takesBoolean ? "isZero" : "opposite")),
    ...when("not|neg|negb|negate|negation", made("connective", "not")),
    ...when("and|andb|conj|both", made("connective", "and")),
    ...when("or|orb|disj|either", made("connective", "or")),
    ...number === undefined ? [] : [made("integerConstant", Number(number))],
    ...when(
      "rand|random|pick|sample|interval|between|range|choose|nondet|any|input|havoc|unknown|read",
      item("between"),
      item("anyInteger"),
    ),
    ...when("if|ite|cond|select", item("ifThenElse")),
    ...when("concat|concatenate|append|cat|add|plus", item("concatenate")),
    ...when("len|length|size", item("arrayLength"), item("stringLength")),
    ...when("holds?|ok|pass|passes|passed|proved|valid|success|succeeds?|verified", item("assertionHolds")),
    ...when("fails?|failed|failure|violated|violation|violates|assert|assertion", item("assertionFails")),
    ...when("abort|exit|halt|stop", item("abort")),
    ...when(ERRORS, made("alarm", wordsOf(name).trim().replaceAll(" ", "-"))),
    ...when("remove|delete|del|erase|unbind|unset|drop|without", item("remove")),
    ...when("mem|member|has|contains?|in|defined|bound|exists|present|dom", item("hasKey")),
    // The types of these leave little else that they could be.
    ...unless("free|dealloc|copy|clone|pop|swap", item("allocate"), item("newArray")),
    ...unless("len|length|size|free|copy|pop|push|append", item("load"), item("update")),
    ...["read", "write", "lookUp", "extend", "lookUpKey", "makeClosure", "openClosure"].map((each) =>
      item(each as "read")
    ),
    ...unless("remove|delete|del", item("insert")),
    item("empty"),
    ...isConversion
      ? unless(NO_CONVERSION, item("toInteger"), item("identity"), item("toFloat"), item("truncate"))
      : [],
    made("constant", name.replace(/.*::/, "")),
  ];
}
