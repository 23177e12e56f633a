/** Instantiations of two of Necro's own examples. */
import { Language, ready } from "../../mod.ts";
import { CORPORA } from "../corpora.ts";
import { skelIn } from "./languages.ts";

export const necro = (file) => skelIn(new URL("skel/", CORPORA), file);

const syntax = { ident: ready.names, lit: ready.literals, vint: ready.integers };
const values = {
  litToVal: ready.toInteger,
  read: ready.read,
  write: ready.write,
  add: ready.arithmetic("+"),
  eq: ready.comparison("=="),
};

export const necroWhile = () =>
  new Language({
    name: "necro-while",
    ...necro("while.sk"),
    entry: "eval_stmt",
    types: { ...syntax, state: ready.stores("value") },
    values,
  });

export const concurrent = () =>
  new Language({
    name: "concurrent",
    ...necro("concurrent_ss.sk"),
    entry: "eval_stmt",
    types: { ...syntax, state: ready.stores(), value: ready.integers, vbool: ready.booleans },
    values: {
      ...values,
      isInt: ready.toInteger,
      isBool: ready.toInteger,
      neg: ready.isZero,
      isTrue: ready.isNotZero,
      isFalse: ready.isZero,
    },
  });
