/**
 * Rewrites a program for a semantics that lacks some constructors of ours, as a copy of an earlier one does. What the
 * constructor would have checked becomes a stated assumption. Where nothing can stand in for it, the program is refused.
 */
import {
  InputError,
  type Parsed,
  type ParserAssumption,
  type Settings,
  type Source,
  type Span,
  type Syntax,
} from "../../../lib/mod.ts";
import { SIGNED_OVERFLOW } from "../assumptions.ts";
import type { Input, Premise } from "../host_values.ts";
import { isSyntax } from "./temporaries.ts";
import { node } from "./values.ts";

/** Gives a node with the same value, on every run that meets what it tells `assume`. */
type Fallback = (original: Syntax, assume: (kind: string, message: string) => void) => Syntax;

/** The widest shift that `arith` does. A wider one is then an alarm. */
const SHIFT_WIDTH = 64;

/** A byte or a length of what `printf` makes. */
const FORMATTED: Input = {
  name: "a part of the output",
  limits: { low: 0, high: 2 ** 31 },
  range: { low: 0, high: 2 ** 31 },
};

function unchecked(tag: string): Fallback {
  return (original, assume) => {
    assume(SIGNED_OVERFLOW, "no signed overflow, which this semantics does not model");
    return { ...original, tag, args: original.args.toSpliced(1, 1) };
  };
}

const FALLBACKS: ReadonlyMap<string, Fallback> = new Map<string, Fallback>([
  ["Signed", unchecked("Arith")],
  ["SignedDivide", unchecked("Divide")],
  ["SignedShift", unchecked("Shift")],
  ["Undo", ({ args }) => args[1] as Syntax],
  ["Scale", (original) => ({ ...original, tag: "Shift", args: original.args.toSpliced(1, 0, SHIFT_WIDTH) })],
  ["Given", ({ args }, assume) => {
    const { kind, message } = args[0] as Premise;
    assume(kind, message);
    return args[1] as Syntax;
  }],
  ["Volatile", (original) => ({ ...original, tag: "Any", args: [original.args[0]] })],
  ["Print", ({ args }) => node("Comma", args[1], node("Const", 0))],
  ["Formatted", (original) => node("Comma", original.args[1], { ...original, tag: "Any", args: [FORMATTED] })],
  // Where the condition is false, one run fails and another goes on.
  ["Check", (original) => {
    const coin = { ...original, tag: "Rand", args: [node("Const", 0), node("Const", 1)] };
    const goesOn = node("Compare", "!=", coin, node("Const", 0));
    return { ...original, tag: "Assert", args: [node("Or", original.args[0], goesOn)] };
  }],
]);

/** The constructors that give `--overflow` its meaning. */
const SIGNED = ["Signed", "SignedDivide", "SignedShift", "Undo"];

/** The constructors that no fallback can do without, by what they are needed for. */
const NEEDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "floating point": "FloatUnary FloatBinary ToFloat Reformat Truncate FloatCompare",
    "a pointer": "Effect Distance Address Null AnyPointer Unset PointerVar AssignPointer Move ChoosePointer After " +
      "FromInteger Same PointerArg BadCall",
    "an object in memory": "Load Store Index Extent Copy Fill Forget Free Static LoadPointer StorePointer Allocate " +
      "Local Reserve Length Byte Transfer Put PutPointer PutBytes",
    "a statement expression": "Do",
    "a case range": "Cases",
  }).flatMap(([construct, tags]) => tags.split(" ").map((tag) => [tag, construct] as const)),
);

/** The program, with a fallback in place of each node whose constructor the semantics lacks. It uses no recursion. */
export function withFallbacks(parsed: Parsed, source: Source, constructors: ReadonlySet<string>): Parsed {
  const needed = new Map([...FALLBACKS].filter(([tag]) => !constructors.has(tag)));
  if (needed.size === 0 && [...NEEDS.keys()].every((tag) => constructors.has(tag))) return parsed;
  const assumptions: ParserAssumption[] = [...parsed.assumptions ?? []];
  const top: unknown[] = [parsed.root];
  // Each list of parts goes with the text of the nearest node that has any. The setup has none.
  const pending: [unknown[], Span][] = [[top, { source, start: 0, end: 0 }]];
  let refusal: { readonly tag: string; readonly span: Span } | undefined;
  for (let next; (next = pending.pop());) {
    const [parts, outer] = next;
    for (const [i, part] of parts.entries()) {
      if (!isSyntax(part)) continue;
      let kept = part;
      const span = part.end > part.start ? { source: part.source ?? source, start: part.start, end: part.end } : outer;
      for (let fallback; (fallback = needed.get(kept.tag));) {
        kept = fallback(kept, (kind, message) => assumptions.push({ span, kind, message }));
      }
      const isEarlier = refusal === undefined || refusal.span.end === 0 ||
        (span.end > 0 && span.end < refusal.span.end);
      if (isEarlier && NEEDS.has(kept.tag) && !constructors.has(kept.tag)) refusal = { tag: kept.tag, span };
      const args = [...kept.args];
      parts[i] = { ...kept, args };
      pending.push([args, span]);
    }
  }
  if (refusal === undefined) return { ...parsed, root: top[0] as Syntax, assumptions };
  const { tag, span } = refusal;
  throw new InputError(
    "unsupported",
    `${NEEDS.get(tag)} needs the constructor \`${tag}\`, which this semantics lacks`,
    span,
  );
}

/** A fallback computes exactly, so it can neither report an overflow nor wrap. */
export function refusesOverflow({ overflow }: Settings, constructors: ReadonlySet<string>): string | undefined {
  const lacking = SIGNED.filter((tag) => !constructors.has(tag)).map((tag) => `\`${tag}\``);
  if (overflow === "assume" || lacking.length === 0) return undefined;
  return `does not model signed overflow, since it has no ${lacking.join(", ")}; ` +
    `leave out --overflow ${overflow}, or copy those rules from domains/c/semantics.sk`;
}
