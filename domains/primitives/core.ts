/** The ready-made items that the shipped languages use. They import this, so that they start without loading the rest. */
export { anyInteger, arithmetic, between, integerConstant, opposite, toInteger } from "./arithmetic.ts";
export { abort, alarm, assertionFails, assertionHolds } from "./checks.ts";
export { integersIn } from "./choices.ts";
export {
  type AbstractClosure,
  Closure,
  Closures,
  closures,
  type FreeVariables,
  functionName,
  type ShowFunction,
} from "./closures.ts";
export { callClosure, controlFlow, makeClosure, openClosure } from "./closures_access.ts";
export { emptyEnvironment, Environments, environments, extend, lookUp } from "./closures_environments.ts";
export { callFrom, callNearby, closeOver, closeTogether } from "./closures_flat.ts";
export { lift } from "./constants.ts";
export { captureContinuation, continuations, resumeContinuation } from "./continuations.ts";
export * as counted from "./counted/mod.ts";
export { type AbstractFloat, floatArithmetic, floatComparison, floats, toFloat, truncate } from "./floats.ts";
export {
  type AbstractRational,
  floatOfRatio,
  ratio,
  type Rational,
  rationalArithmetic,
  rationals,
  ratioOfFloat,
} from "./rationals.ts";
export { type AbstractString, concatenate, sameString, stringLength, strings, symbols } from "./strings.ts";
export type { Finder, References, Referring } from "./references.ts";
export { comparison, isNotZero, isZero } from "./comparison.ts";
export { booleans, integers } from "./integers.ts";
export { NUMERIC_LADDER, NUMERIC_PORTFOLIOS } from "./portfolios.ts";
export { emptyStore, read, write } from "./store_access.ts";
export { AbstractStore, type Store, Stores, stores } from "./stores.ts";
export { AbstractInteger } from "../../lib/mod.ts";
export { ANY_TOKEN, literals, names, type Token, tokens } from "./tokens.ts";
// For languages that build primitives of their own on these types.
export { anyBetween, calculate, chooseBetween, combine } from "./arithmetic.ts";
export { stateOf } from "./detached_stores.ts";
export { testBoth } from "./comparison.ts";
export { decided, type TruthResult, truthResult, truthTags } from "./fitting.ts";
export { integerOver } from "./expressions.ts";
/** The persistent map behind stores and environments. */
export * as vector from "../../lib/values/vector.ts";
/** Addresses of variables, by context. */
export * as addresses from "./closures_addresses.ts";
export type { AbstractEnvironment, Environment } from "./closures_environments.ts";
export type { Membership } from "./closures_membership.ts";
