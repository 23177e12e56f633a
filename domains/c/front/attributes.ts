/** GNU's attributes. One that could change what a program computes is either obeyed or refused. */
import type { Placement } from "./records.ts";
import type { Tokens } from "./tokens.ts";
import type { Expression, Specifier } from "./tree.ts";

/** What some attributes say. */
export interface Attributes extends Placement {
  /** `noreturn`. */
  readonly noreturn: boolean;
  /** `weak`. */
  readonly weak: boolean;
  /** The token that names the width of an integer, in `mode`. */
  readonly mode?: number;
  /** The token `asm` of a label. */
  readonly label?: number;
}

/** What no attribute says. */
export const NO_ATTRIBUTES: Attributes = { noreturn: false, weak: false, packed: false };

const HARMLESS = new RegExp(
  "^(?:nothrow|leaf|const|pure|unused|maybe_unused|used|nonnull|returns_nonnull|format|format_arg|malloc|" +
    "alloc_size|alloc_align|access|warn_unused_result|deprecated|warning|error|noinline|noclone|noipa|always_inline|" +
    "gnu_inline|artificial|flatten|cold|hot|section|visibility|fallthrough|sentinel|no_sanitize\\w*|" +
    "no_instrument_function|cdecl|stdcall|fastcall|regparm|may_alias|nonstring|returns_twice|externally_visible|" +
    "optimize|target|assume_aligned|designated_init|no_stack_protector|nocommon|retain|unavailable|fd_arg\\w*|" +
    "null_terminated_string_arg|counted_by|tls_model|gcc_struct|warn_unused)$",
);

/** The alignment that `aligned` gives when it has no argument. */
const LARGEST_ALIGNMENT = 16;

/** A keyword or an attribute, without the underscores that may surround it. */
export function plain(word: string): string {
  return word[0] === "_" ? word.replace(/^__|__$/g, "") : word;
}

/** Refuses an attribute that makes code run although nothing calls it. */
export function refuseStartup(tokens: Tokens, specifiers: readonly Specifier[]): void {
  for (const { kind, at } of specifiers) {
    if (kind !== "attribute") continue;
    const name = plain(tokens.texts[at]);
    const isListed = name === "section" && /^"\.(?:(?:pre)?init|fini|[cd]tors)/.test(tokens.texts[at + 2]);
    if (isListed || /^(?:constructor|destructor|ifunc)$/.test(name)) tokens.refuse(`the attribute \`${name}\``, at);
  }
}

/** Adds the attributes among some specifiers to `earlier`. `evaluate` gives the value of an alignment. */
export function readAttributes(
  tokens: Tokens,
  specifiers: readonly Specifier[],
  evaluate: (alignment: Expression) => number,
  earlier: Attributes = NO_ATTRIBUTES,
): Attributes {
  let found = earlier;
  for (const specifier of specifiers) {
    if (specifier.kind !== "attribute") continue;
    const { at, value } = specifier;
    const name = plain(tokens.texts[at]);
    if (name === "aligned" || name === "_Alignas") {
      const aligned = value ? evaluate(value) : LARGEST_ALIGNMENT;
      if (aligned !== 0 && !Number.isInteger(Math.log2(aligned))) {
        tokens.invalid("an alignment must be a power of 2", at);
      }
      if (aligned !== 0) found = { ...found, aligned: Math.max(aligned, found.aligned ?? 1) };
    } else if (name === "noreturn" || name === "weak" || name === "packed") found = { ...found, [name]: true };
    else if (name === "mode") found = { ...found, mode: at + 2 };
    else if (name === "asm") found = { ...found, label: at };
    else if (!HARMLESS.test(name)) tokens.refuse(`the attribute \`${name}\``, at);
  }
  return found;
}
