/** Gives variables what their initialisers say: before the run for a lasting one, and by code for an automatic one. */
import { exact, type Integer, type Syntax } from "../../../lib/mod.ts";
import type { Origin, StaticAddress } from "../../primitives/memory/mod.ts";
import type { Contents, Entry } from "./initialisers.ts";
import { clear, initialising, type Place, placeAt, placeOf } from "./places.ts";
import { displaced } from "./pointers.ts";
import type { Variable } from "./scope.ts";
import { isMadeOf, isMovable } from "./temporaries.ts";
import type { Extent } from "./tree.ts";
import { isArithmetic, pointerTo, type ScalarType, type Type } from "./types.ts";
import type { Frame } from "./unit.ts";
import { assigning, effectsOf, inTurn, type Value } from "./values.ts";

/** What a linker can compute. */
const LINK_TIME: ReadonlySet<string> = new Set(
  ("Const Null Static Move FromInteger Address Wrap Arith Signed Distance Divide Choose ChoosePointer Test Compare " +
    "Same Not And Or")
    .split(" "),
);

function placeOfEntry(frame: Frame, variable: Variable, { type, offset, bitField, source }: Entry): Place {
  const address = displaced(placeOf(frame, variable, source).address!, offset, pointerTo(type));
  return { ...placeAt(address, source), bitField };
}

/** Whether an origin's `initial` can say what the entry does. With `overflows`, only a literal is sure not to. */
function isKnown({ type, value }: Entry, overflows: boolean): boolean {
  if (!isArithmetic(type)) return value.constant === 0;
  return value.constant !== undefined && (!overflows || value.expr.tag === "Const");
}

/** The address that a `ptr` plainly is. */
function staticAddress({ tag, args }: Syntax): StaticAddress | undefined {
  if (tag === "Static") return { origin: args[0] as Origin, offset: 0 };
  const [base, count, stride] = args as [Syntax, Syntax, Integer];
  if (tag !== "Move" || base.tag !== "Static" || count.tag !== "Const") return undefined;
  return { origin: base.args[0] as Origin, offset: exact.multiply(count.args[0] as Integer, stride) };
}

function initialOf({ linker }: Frame, entries: readonly Entry[]): Origin["initial"] {
  return entries.filter(({ value }) => value.constant !== 0).sort((a, b) => a.offset - b.offset)
    .map((
      { type, offset, bitField, value },
    ) => [offset, linker.layouts.scalar(type as ScalarType, bitField), value.constant ?? staticAddress(value.expr)!]);
}

/** Gives the variable the type that its initialiser has completed. */
export function complete(frame: Frame, variable: Variable, type: Type): void {
  variable.type = type;
  if (variable.origin) variable.origin.layout = frame.linker.layouts.of(type);
  if (variable.external) frame.unit.views.set(variable, type);
}

/** Initialises a lasting variable. `overflows` says that a constant in it does, which the semantics must then judge. */
export function initialiseLasting(frame: Frame, variable: Variable, contents: Contents, overflows: boolean): void {
  const { entries, size } = contents;
  complete(frame, variable, contents.type);
  // An object that needs no code to set it up can be read-only.
  const isInitial = (entry: Entry): boolean =>
    isKnown(entry, overflows) ||
    (variable.origin !== undefined && entry.type.kind === "pointer" && staticAddress(entry.value.expr) !== undefined);
  const computed = entries.filter((entry) => !isInitial(entry));
  for (const { type, value, source: { first, last } } of computed) {
    if (value.constant !== undefined || isMadeOf(value.expr, LINK_TIME)) continue;
    const wanted = type.kind === "integer" ? "an integer constant" : "a constant";
    frame.tokens.invalid(`the initialiser of a global or static variable must be ${wanted}`, first, last);
  }
  if (variable.origin) {
    variable.size = size;
    variable.origin.initial = initialOf(frame, entries.filter(isInitial));
    variable.setup = computed.map((entry) =>
      effectsOf(initialising(frame, placeOfEntry(frame, variable, entry), entry.value))
    );
    return;
  }
  if (isArithmetic(variable.type)) variable.initial = entries.length === 0 ? 0 : entries[0].value.constant;
  else if (variable.readOnly && !variable.volatile && entries.length > 0 && isMovable(entries[0].value)) {
    variable.target = entries[0].value;
  }
  variable.setup = computed.map(({ value }) => effectsOf(assigning(variable.name!, value)));
}

/** Lets an automatic object start with its contents, if they are all constants. Tells whether it does. */
export function startWith(frame: Frame, variable: Variable, { entries }: Contents, overflows: boolean): boolean {
  if (!entries.every((entry) => isKnown(entry, overflows))) return false;
  variable.origin!.initial = initialOf(frame, entries);
  return true;
}

/** The code that initialises an automatic object. */
export function initialiseAutomatic(frame: Frame, variable: Variable, contents: Contents, where: Extent): Value<Type> {
  const { entries, size, type } = contents;
  const { model, tokens } = frame;
  if (size > model.sizeOf(type)!) {
    tokens.invalid("only a static object can initialise a flexible array member", where.first);
  }
  const covered = entries.reduce((sum, entry) => sum + (entry.bitField ? 0 : model.sizeOf(entry.type)!), 0);
  const isCleared = covered < size;
  const stores = entries.filter(({ value }) => !isCleared || value.constant !== 0 || value.expr.args.length > 1)
    .map((entry) => initialising(frame, placeOfEntry(frame, variable, entry), entry.value));
  return inTurn(isCleared ? [clear(frame, placeOf(frame, variable, where)), ...stores] : stores);
}
