/** The origins of the objects that `malloc` and its like make. */
import { type Integer, LineIndex } from "../../../lib/mod.ts";
import type { Origin } from "../../primitives/memory/mod.ts";
import { postorder } from "./tree.ts";
import { CHAR, type Type } from "./types.ts";
import type { Call } from "./unit.ts";

/** What the object is probably made of: what the result is to point to, or what a `sizeof` in the arguments measures. */
function elementOf({ frame, site, expected }: Call): Type {
  const measured = site.operands.flatMap((operand) => postorder(operand)).map((part) => frame.measured.get(part));
  const isTelling = (type: Type | undefined): boolean =>
    type !== undefined && (type.kind === "array" || (frame.model.sizeOf(type) ?? 0) > 1);
  const target = expected?.kind === "pointer" ? expected.target.type : undefined;
  return [target, ...measured].find(isTelling) ?? (target?.kind === "integer" ? target : CHAR);
}

/** A new origin for a call in the user's text, which asks for `size` bytes if that is a constant. */
export function allocationOrigin(call: Call, size: Integer | undefined): Origin {
  const { frame: { linker, model, tokens }, site } = call;
  const element = elementOf(call);
  const last = element.kind === "record" ? element.body!.fields.at(-1)?.type : undefined;
  const isFlexible = last?.kind === "array" && !last.length;
  const isSingle = isFlexible || (size !== undefined && size === model.sizeOf(element));
  const { source, start } = tokens.span(site.first);
  if (!linker.lines.has(source)) linker.lines.set(source, new LineIndex(source.text));
  const name = `${site.text}@${linker.lines.get(source)!.position(start).line}`;
  return linker.origin(name, "allocated", isSingle ? element : { kind: "array", element, length: undefined });
}
