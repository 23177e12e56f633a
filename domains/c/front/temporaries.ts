/** Ways to use a value more than once, or later than where it is written. */
import type { Syntax } from "../../../lib/mod.ts";
import { pointerTo, type PointerType, type Type } from "./types.ts";
import type { Frame, Storage } from "./unit.ts";
import { assigning, Effect, inTurn, node, reading, settled, type Value } from "./values.ts";

/** These read only variables of the store. At most they raise an alarm. */
const MOVABLE: ReadonlySet<string> = new Set(
  "Const Var Arith Signed Wrap Index Null PointerVar Static Move Divide SignedDivide Shift SignedShift".split(" "),
);
const REPEATABLE: ReadonlySet<string> = new Set([...MOVABLE, "Load", "LoadPointer"]);

/** The most nodes that are written twice to spare a temporary. */
const LARGEST_COPY = 48;

/** Whether an argument of a node is itself a node. */
export function isSyntax(part: unknown): part is Syntax {
  return typeof part === "object" && part !== null && "tag" in part;
}

/** Whether the tree has only nodes with these tags, and no more than `most`. */
export function isMadeOf(root: Syntax, tags: ReadonlySet<string>, most = Infinity): boolean {
  for (const pending = [root]; pending.length > 0;) {
    const { tag, args } = pending.pop()!;
    if (!tags.has(tag) || --most < 0) return false;
    for (const part of args) if (isSyntax(part)) pending.push(part);
  }
  return true;
}

/** Whether it is small, and has the same value after a change to the memory. */
export function isMovable({ expr }: Value<Type>): boolean {
  return isMadeOf(expr, MOVABLE, LARGEST_COPY);
}

/** Whether it is small, and has the same value if it is evaluated again at once. */
export function isRepeatable({ expr }: Value<Type>): boolean {
  return isMadeOf(expr, REPEATABLE, LARGEST_COPY);
}

function copyOf(tree: Syntax): Syntax {
  return { ...tree, args: tree.args.map((part) => isSyntax(part) ? copyOf(part) : part) };
}

/** A copy of a small value, since a tree shares no node. */
export function again<T extends Type>(operand: Value<T>): Value<T> {
  return { ...operand, expr: copyOf(operand.expr) };
}

/**
 * Evaluates values from left to right into temporaries. After `setup`, each of `held` gives its value and does nothing
 * else, and may be repeated with `again`. The temporaries below `free` are left for others.
 */
export function holding<T extends Type>(
  frame: Frame,
  operands: readonly Value<T>[],
  free = 1,
): { setup: Value<Type>; held: Value<T>[] } {
  let next = operands.reduce((most, { temporaries }) => Math.max(most, temporaries), free);
  const steps: Value<Type>[] = [];
  const held = operands.map(settled).map((operand) => {
    if (operand.effect === Effect.None && isMovable(operand)) return operand;
    const name = frame.temporary(next++, operand.type);
    steps.push({ ...assigning(name, operand), temporaries: next });
    return reading(name, operand.type, next);
  });
  return { setup: inTurn(steps), held };
}

/** A pointer to a new object that lasts as long as the current statement. */
export function scratchObject(frame: Frame, text: string, type: Type, hidden = true): Value<PointerType> {
  const name = frame.hidden(`&${text}`, pointerTo(type));
  const origin = frame.linker.origin(text, "automatic", type, hidden || frame.unit.isLibrary);
  frame.scratch.push({ name, origin, size: node("Const", frame.model.sizeOf(type)) });
  return reading(name, pointerTo(type));
}

/** The statement, with the objects made around it. The first is outermost. */
export function withStorage(objects: readonly Storage[], statement: Syntax): Syntax {
  for (let index = objects.length - 1; index >= 0; index--) {
    const { name, origin, size } = objects[index];
    statement = node("Local", name, origin, size, statement);
  }
  return statement;
}
