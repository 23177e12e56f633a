import type { Variant } from "../model/value.ts";
import { isUnit, type Sort } from "../model/sort.ts";

function labelOf(sort: Sort, index: number): string {
  return sort.declaration === undefined ? "" : `${sort.declaration.members[index].name} = `;
}

/** A tuple or a record, from the texts of its components. */
export function showTuple(sort: Sort, items: readonly string[]): string {
  return `(${items.map((item, i) => labelOf(sort, i) + item).join(", ")})`;
}

/** The name of a case, and the sort of the argument to show after it, if any. A closure shows none. */
function headOf(sort: Sort, tag: number): { name: string; argument?: Sort } {
  if (sort.kind === "function") return { name: `<${sort.cases.find((each) => each.tag === tag)?.name ?? "λ"}>` };
  const { name, payload } = sort.cases[tag];
  return isUnit(payload) ? { name } : { name, argument: payload };
}

/** A constructor or a closure, from the text of its argument. */
export function showConstructor(sort: Sort, tag: number, showArgument: () => string): string {
  const { name, argument } = headOf(sort, tag);
  if (argument === undefined) return name;
  const text = showArgument();
  return argument.kind === "variant" && /^[^{‹\s]\S* /.test(text) ? `${name} (${text})` : `${name} ${text}`;
}

/**
 * A concrete value as a Skel term. It uses no recursion. `showOwn` gives the text of a part that has a notation of
 * its own, as each of a base type has; it is told if the part stands inside another.
 */
export function showValue(
  root: Sort,
  whole: unknown,
  showOwn: (sort: Sort, value: unknown, nested: boolean) => string | undefined,
): string {
  const texts: string[] = [];
  const pending: (string | { sort: Sort; value: unknown })[] = [{ sort: root, value: whole }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") {
      texts.push(next);
      continue;
    }
    const { sort, value } = next;
    const own = showOwn(sort, value, sort !== root);
    if (own !== undefined) texts.push(own);
    else if (sort.kind === "tuple") {
      pending.push(")");
      for (let i = sort.items.length - 1; i >= 0; i--) {
        pending.push({ sort: sort.items[i], value: (value as unknown[])[i] }, (i > 0 ? ", " : "") + labelOf(sort, i));
      }
      pending.push("(");
    } else {
      const { tag, payload } = value as Variant;
      const { name, argument } = headOf(sort, tag);
      texts.push(name);
      if (argument === undefined) continue;
      const bracketed = argument.kind === "variant" &&
        headOf(argument, (payload as Variant).tag).argument !== undefined;
      pending.push(bracketed ? ")" : "", { sort: argument, value: payload }, bracketed ? " (" : " ");
    }
  }
  return texts.join("");
}
