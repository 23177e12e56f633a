/** The standard names that the subset lacks, by the feature that they belong to. */
const FEATURES: readonly (readonly [feature: string, names: RegExp])[] = [
  ["macros", /^(?:(?:define|let|letrec)-syntax|syntax-(?:rules|case)|define-macro|define-syntax-rule|defmacro)$/],
  ["dynamic state", /^(?:dynamic-wind|parameterize|make-parameter|fluid-let)$/],
  ["multiple values", /^(?:values|call-with-values|receive|(?:define|let\*?)-values)$/],
  ["exceptions", /^(?:raise|guard|with-exception-handler|with-handlers)$/],
  ["modules", /^(?:import|require|provide|module[*+]?|library|define-library|include|load|use-modules)$/],
  ["records", /^(?:define-record-type|define-struct|struct)$/],
  ["mutable strings", /^string-(?:set|fill|copy)!$/],
  ["complex numbers", /^(?:make-(?:rectangular|polar)|(?:real|imag)-part|angle)$/],
  ["input and ports", /^(?:read(?:-char|-line)?|peek-char|char-ready\?|eof-object\??|transcript-o(?:n|ff))$/],
  ["input and ports", /^(?:[a-z-]*(?:input|output)-(?:port\??|file|string)|with-(?:input-from|output-to)-[a-z]+)$/],
  ["evaluation at run time", /^(?:eval|(?:scheme-report|null|interaction)-environment)$/],
  ["hash tables", /^(?:make-)?hash[qv]?(?:$|[-?])/],
  ["bitwise operations", /^(?:bitwise-[a-z]+|arithmetic-shift|ash|log(?:and|ior|xor|not))$/],
  [
    "a derived form",
    /^(?:case-lambda|cons-stream|match(?:-[a-z*]+)?|named-lambda|while|for\*?(?:\/[a-z]+)?|let\/[ce]c)$/,
  ],
  ["a library procedure", /^(?:rationalize|print(?:f|ln)?|displayln|format|assert|exit|gensym|sort!?|iota|reduce)$/],
  [
    "a library procedure",
    /^(?:fold(?:[lr]|-left|-right)?|(?:and|or|append-|vector-|string-)map|(?:vector|string)-for-each)$/,
  ],
];

/** The feature that a name belongs to, if Scheme has it and the subset does not. */
export function featureOf(name: string): string | undefined {
  return FEATURES.find(([, names]) => names.test(name))?.[0];
}
