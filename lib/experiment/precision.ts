/** The order between the values of two analyses. */
import type { BaseType } from "../values/base_type.ts";
import type { Language } from "../language/language.ts";
import type { Description, Member, Place } from "../model/analysis.ts";
import type { PointSample } from "./records.ts";

/** How a value stands to another. "undecided": an analysis did not end, or the language cannot order the two. */
export type Standing = "tighter" | "looser" | "equal" | "incomparable" | "undecided";

/** Each standing, in the order of tables. */
export const STANDINGS: readonly Standing[] = ["tighter", "looser", "equal", "incomparable", "undecided"];

/** Where precision is compared: before and after every point, or by the invariants at loop heads alone. */
export type Scope = "points" | "loops";

/** The number of points with each standing. */
export type Precision = Readonly<Record<Standing, number>>;

/** The values around a program point. */
export interface ValuesAround {
  /** What reaches it. */
  readonly before: Description;
  /** What it gives. */
  readonly after: Description;
}

/** One point of a program under two configurations. */
export interface PointComparison extends Place {
  /** The point's number, as in an analysis. */
  readonly id: number;
  /** How `first` stands to `second`, before and after taken together. */
  readonly standing: Standing;
  /** Under the first configuration. */
  readonly first: ValuesAround;
  /** Under the second. */
  readonly second: ValuesAround;
}

/** The instantiations of a language's unspecified types. */
export function baseTypesOf({ binding, semantics }: Language): BaseType[] {
  const sorts = [...semantics.types.keys()].map((name) => binding.sortNamed(name));
  return sorts.flatMap((sort) => sort?.kind === "leaf" ? [binding.typeOf(sort)] : []);
}

/** Whether all of `inner` is in `outer`; `undefined` if that cannot be told. */
export type Inclusion = (inner: Description, outer: Description) => boolean | undefined;

/** Whether a value is known only by its text, as an environment is. */
function isOpaque({ reachable, bounds, closures }: Description): boolean {
  return reachable && bounds === undefined && closures === undefined;
}

/** A bound of a description, as a value that compares exactly with any integer. */
export function boundOf(text: string): number | bigint {
  if (text.endsWith("oo")) return text === "-oo" ? -Infinity : Infinity;
  return text.length < 16 ? Number(text) : BigInt(text);
}

function membersOf({ members, closures }: Description): readonly Member[] | undefined {
  return members ?? closures?.map((name) => ({ kind: "closure", name: `λ${name}` }));
}

/** Whether all that `inner` may be is in `outer`. Closures may share a name, so a named member of `outer` serves once. */
export function membersWithin(inner: readonly Member[], outer: readonly Member[]): boolean {
  const byKind = Map.groupBy(outer, ({ kind }) => kind);
  const unused = Map.groupBy(outer, ({ kind, name }) => `${kind} ${name}`);
  const covers = ({ range: around }: Member, { range }: Member): boolean =>
    around !== undefined && range !== undefined &&
    boundOf(around[0]) <= boundOf(range[0]) && boundOf(range[1]) <= boundOf(around[1]);
  return inner.every((member) =>
    (member.name !== undefined && unused.get(`${member.kind} ${member.name}`)?.pop() !== undefined) ||
    byKind.get(member.kind)?.some((other) => (other.name ?? other.range) === undefined || covers(other, member))
  );
}

function includedIn(types: readonly BaseType[], inner: Description, outer: Description): boolean | undefined {
  if (!inner.reachable || !outer.reachable) return !inner.reachable;
  const isTop = (value: Description): boolean => isOpaque(value) && value.text === "⊤";
  if (isTop(inner) || isTop(outer)) return isTop(outer);
  for (const type of types) {
    const answer = type.entails?.(inner, outer);
    if (answer !== undefined) return answer;
  }
  const [part, whole] = [membersOf(inner), membersOf(outer)];
  return part && whole && membersWithin(part, whole);
}

/** Inclusion in a language, which remembers its answers. Without the language, only ⊥ and closures are ordered. */
export function inclusionIn(language: Language | undefined): Inclusion {
  const types = language === undefined ? [] : baseTypesOf(language);
  // Equal descriptions get one number, so that a pair of them is a short key.
  const byText = new Map<string, number>();
  const numbers = new WeakMap<Description, number>();
  const numberOf = (value: Description): number => {
    if (!numbers.has(value)) {
      const text = JSON.stringify(value);
      if (!byText.has(text)) byText.set(text, byText.size);
      numbers.set(value, byText.get(text)!);
    }
    return numbers.get(value)!;
  };
  const answers = new Map<string, boolean | undefined>();
  return (inner, outer) => {
    const [left, right] = [numberOf(inner), numberOf(outer)];
    if (left === right) return true;
    const key = `${left} ${right}`;
    if (!answers.has(key)) answers.set(key, includedIn(types, inner, outer));
    return answers.get(key);
  };
}

function standingOf(first: ValuesAround, second: ValuesAround, isIncluded: Inclusion, atHead: boolean): Standing {
  const isWithin = (a: ValuesAround, b: ValuesAround): boolean | undefined => {
    if (atHead) return isIncluded(a.before, b.before);
    // In a functional language, an environment that cannot be ordered leaves the result to decide.
    const isLeftOut = isOpaque(a.before) && isOpaque(b.before) && !isOpaque(a.after) && !isOpaque(b.after);
    const answers = [isIncluded(a.before, b.before) ?? (isLeftOut || undefined), isIncluded(a.after, b.after)];
    return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
  };
  const [below, above] = [isWithin(first, second), isWithin(second, first)];
  if (below === undefined || above === undefined) return "undecided";
  return below ? (above ? "equal" : "tighter") : above ? "looser" : "incomparable";
}

/** The points that two samples of one program share. Given `heads`, only those, and only by their invariants. */
export function comparePoints(
  one: PointSample,
  other: PointSample,
  isIncluded: Inclusion,
  heads?: ReadonlySet<number>,
): PointComparison[] {
  const others = new Map(other.at.map((point) => [point[0], point]));
  return one.at.filter(([id]) => others.has(id) && (heads?.has(id) ?? true)).map((point) => {
    const [id, line, column] = point;
    const [first, second] = ([[one, point], [other, others.get(id)!]] as const).map((
      [{ values }, [, , , before, after]],
    ) => ({ before: values[before], after: values[after] }));
    return { id, line, column, standing: standingOf(first, second, isIncluded, heads !== undefined), first, second };
  });
}
