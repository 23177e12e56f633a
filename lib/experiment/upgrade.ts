/** Brings the cells that earlier releases saved up to the present form. */
import type { Description, Member } from "../model/analysis.ts";
import type { Cell } from "./records.ts";

/** One member of a set such as `{#f, [0, 3], 'a, pair@1:4, car, λx}`, as release 0.1 wrote it. */
function memberOf(text: string): Member {
  const [, low, high] = /^\[(-∞|-?\d+), (\+∞|-?\d+)\]$/.exec(text) ?? [];
  if (low !== undefined) return { kind: "integer", range: [low.replace("∞", "oo"), high.replace("∞", "oo")] };
  if (text.startsWith("any ")) return { kind: text.slice("any ".length) };
  const kinds = [["λ", "closure"], ["'", "symbol"], ["pair@", "pair"], ["#", "atom"], ["(", "atom"]];
  return {
    kind: text === "pair" ? text : kinds.find(([start]) => text.startsWith(start))?.[1] ?? "built-in",
    name: text,
  };
}

/** Release 0.1 saved no `members`, so what such a value may be beside its closures is found only in its text. */
function withMembers(value: Description): Description {
  if (value.closures === undefined || value.members !== undefined) return value;
  const texts = value.text.replace(/^\{(.*)\}$/s, "$1").split(/(?<!\[[-\d∞]+), /).filter((text) => text !== "");
  return texts.every((text) => text.startsWith("λ")) ? value : { ...value, members: texts.map(memberOf) };
}

/** A cell as it is read from a file. */
export function upgraded(cell: Cell): Cell {
  const { points } = cell;
  return points === undefined ? cell : { ...cell, points: { ...points, values: points.values.map(withMembers) } };
}
