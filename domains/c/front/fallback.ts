/**
 * Rewrites a program for a semantics that lacks some constructors of ours, as a copy of an earlier one does. What the
 * constructor would have checked becomes a stated assumption.
 */
import type { Parsed, ParserAssumption, Settings, Source, Syntax } from "../../../lib/mod.ts";
import { SIGNED_OVERFLOW } from "../assumptions.ts";
import type { Premise } from "../host_values.ts";
import { node } from "./values.ts";

/** Gives a node with the same value, on every run that meets what it tells `assume`. */
type Fallback = (original: Syntax, assume: (kind: string, message: string) => void) => Syntax;

/** The widest shift that `arith` does. A wider one is then an alarm. */
const SHIFT_WIDTH = 64;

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
  // Where the condition is false, one run fails and another goes on.
  ["Check", (original) => {
    const coin = { ...original, tag: "Rand", args: [node("Const", 0), node("Const", 1)] };
    const goesOn = node("Compare", "!=", coin, node("Const", 0));
    return { ...original, tag: "Assert", args: [node("Or", original.args[0], goesOn)] };
  }],
]);

/** The constructors that give `--overflow` its meaning. */
const SIGNED = ["Signed", "SignedDivide", "SignedShift", "Undo"];

function isSyntax(part: unknown): part is Syntax {
  return typeof part === "object" && part !== null && "tag" in part;
}

/** The program, with a fallback in place of each node whose constructor the semantics lacks. It uses no recursion. */
export function withFallbacks(parsed: Parsed, source: Source, constructors: ReadonlySet<string>): Parsed {
  const needed = new Map([...FALLBACKS].filter(([tag]) => !constructors.has(tag)));
  if (needed.size === 0) return parsed;
  const assumptions: ParserAssumption[] = [...parsed.assumptions ?? []];
  const top: unknown[] = [parsed.root];
  const pending = [top];
  for (let parts = pending.pop(); parts !== undefined; parts = pending.pop()) {
    for (const [i, part] of parts.entries()) {
      if (!isSyntax(part)) continue;
      let kept = part;
      for (let fallback; (fallback = needed.get(kept.tag));) {
        const span = { source: kept.source ?? source, start: kept.start, end: kept.end };
        kept = fallback(kept, (kind, message) => assumptions.push({ span, kind, message }));
      }
      const args = [...kept.args];
      parts[i] = { ...kept, args };
      pending.push(args);
    }
  }
  return { ...parsed, root: top[0] as Syntax, assumptions };
}

/** A fallback computes exactly, so it can neither report an overflow nor wrap. */
export function refusesOverflow({ overflow }: Settings, constructors: ReadonlySet<string>): string | undefined {
  const lacking = SIGNED.filter((tag) => !constructors.has(tag)).map((tag) => `\`${tag}\``);
  if (overflow === "assume" || lacking.length === 0) return undefined;
  return `does not model signed overflow, since it has no ${lacking.join(", ")}; ` +
    `leave out --overflow ${overflow}, or copy those rules from domains/c/semantics.sk`;
}
