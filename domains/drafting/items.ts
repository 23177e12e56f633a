/** Ready-made items together with the text that names them, so that what is tried is what is written. */
import * as ready from "../primitives/mod.ts";

/** An item, and TypeScript that gives it. */
export interface Named<T = unknown> {
  readonly name: keyof typeof ready;
  readonly code: string;
  readonly item: T;
}

/** `ready.name`. */
export function item(name: keyof typeof ready): Named {
  return { name, code: `ready.${name}`, item: ready[name] };
}

/** `ready.name(argument)`, or `ready.name()`. */
export function made(name: keyof typeof ready, argument?: string | number): Named {
  const make = ready[name] as (argument?: string | number) => unknown;
  return { name, code: `ready.${name}(${JSON.stringify(argument) ?? ""})`, item: make(argument) };
}

/** The words of a Skel name, in lower case, with a space before and after each: ` heap get `. */
export function wordsOf(name: string): string {
  const own = name.replace(/.*::/, "").replace(/([a-z\d])([A-Z])/g, "$1 $2").toLowerCase();
  return ` ${own.split(/[^\p{L}\d]+/u).filter(Boolean).join(" ")} `;
}

/** Whether one of the words of a name matches a pattern. */
export function says(name: string, pattern: string): boolean {
  return new RegExp(` (${pattern}) `).test(wordsOf(name));
}
