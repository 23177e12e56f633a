/** The standard names that the subset lacks, by the feature that they belong to. */
const FEATURES: readonly (readonly [feature: string, names: RegExp])[] = [
  ["macros", /^(?:(?:define|let|letrec)-syntax|syntax-(?:rules|case)|define-macro|define-syntax-rule)$/],
  ["quasiquotation", /^(?:quasiquote|unquote|unquote-splicing)$/],
  ["continuations", /^(?:call\/cc|call-with-current-continuation|dynamic-wind)$/],
  ["multiple values", /^(?:values|call-with-values|(?:define|let\*?)-values)$/],
  ["exceptions", /^(?:raise|guard|with-exception-handler)$/],
  ["modules", /^(?:import|require|module|library|define-library|include|load)$/],
  ["records", /^(?:define-record-type|define-struct|struct)$/],
  ["mutable pairs", /^set-c[ad]r!$/],
  ["strings and characters", /^(?:string|char)(?:$|[-?=<>])|->(?:string|char)$|^(?:make-|sub)string$/],
  ["vectors", /^vector(?:$|[-?])|^(?:make-|list->)vector$/],
  ["input and output", /^(?:display|newline|write|read|printf?)$/],
  ["other numbers than integers", /^(?:\/|sqrt|exact->inexact|exp|log|sin|cos)$/],
  ["a derived form", /^(?:do|case|case-lambda|delay|parameterize|=>)$/],
  [
    "a library procedure",
    /^(?:apply|eval|force|map|for-each|filter|mem(?:q|v|ber)|ass(?:q|v|oc)|list-(?:ref|tail)|expt|gcd|lcm)$/,
  ],
];

/** The feature that a name belongs to, if Scheme has it and the subset does not. */
export function featureOf(name: string): string | undefined {
  return FEATURES.find(([, names]) => names.test(name))?.[0];
}
