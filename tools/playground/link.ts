/** The state as the fragment of a link: JSON, deflated, in base 64. Anyone may have written a link, so it is checked. */
import type { Setting, State } from "./protocol.ts";

/** A short link could otherwise inflate to fill the memory. */
const MOST_BYTES = 2 ** 21;

/** The fragment, without its `#`. */
export async function encode(state: State): Promise<string> {
  const deflated = new Blob([JSON.stringify(state)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  return bytes.toBase64({ alphabet: "base64url", omitPadding: true });
}

function bounded(): TransformStream<Uint8Array, Uint8Array> {
  let length = 0;
  return new TransformStream({
    transform(chunk, controller) {
      if ((length += chunk.length) > MOST_BYTES) throw new RangeError("the link holds too much");
      controller.enqueue(chunk);
    },
  });
}

function text(value: unknown): string {
  if (typeof value !== "string") throw new TypeError("the link holds something other than text");
  return value;
}

function settingOf({ domain, widening, context }: Setting): Setting {
  return { domain: text(domain), widening: text(widening), context: text(context) };
}

/** The state in a fragment; `undefined` if that is damaged, or names none of the `languages`. */
export async function decode(fragment: string, languages: readonly string[]): Promise<State | undefined> {
  try {
    const inflated = new Blob([Uint8Array.fromBase64(fragment, { alphabet: "base64url" })]).stream()
      .pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded());
    const { language, program, semantics, sides: [left, right] }: State = await new Response(inflated).json();
    if (!languages.includes(language)) return undefined;
    const edited = semantics === undefined ? undefined : text(semantics);
    return { language, program: text(program), semantics: edited, sides: [settingOf(left), settingOf(right)] };
  } catch {
    return undefined;
  }
}
