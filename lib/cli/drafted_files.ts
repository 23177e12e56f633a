/** The files of `new --from`: a copy of a semantics, and the instantiation that has been drafted for it. */
import type { Choice, Draft } from "../language/draft.ts";
import type { Source } from "../model/source.ts";

function key(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) && name !== "__proto__" ? name : `[${JSON.stringify(name)}]`;
}

function table(field: string, choices: readonly Choice[]): string[] {
  const lines = choices.map(({ name, code, isGap }) =>
    `    ${key(name)}: ${code},${isGap ? " // GAP: no item was found" : ""}`
  );
  return lines.length === 0 ? [] : [`  ${field}: {`, ...lines, "  },"];
}

function list(names: readonly string[]): string {
  return `[${names.map((name) => JSON.stringify(name)).join(", ")}]`;
}

/** The text of mod.ts. `modules` are the files that the semantics requires, by the names under which it asks for them. */
export function instantiationText(name: string, draft: Draft, modules: ReadonlyMap<string, Source>): string {
  const files = [...modules.keys()];
  const isBare = draft.types.length + draft.values.length === 0;
  return [
    `import { Language${isBare ? "" : ", ready"} } from "./marrow.ts";`,
    `import semantics from "./semantics.sk" with { type: "text" };`,
    ...files.map((file, i) => `import module${i + 1} from ${JSON.stringify(`./${file}`)} with { type: "text" };`),
    "",
    ...files.length === 0 ? [] : [
      `const modules = new Map([${files.map((file, i) => `[${JSON.stringify(file)}, module${i + 1}]`).join(", ")}]);`,
      "",
    ],
    "// Each choice was guessed from a name and a type. A proof is about this meaning, so check that it is yours.",
    "export default new Language({",
    `  name: ${JSON.stringify(name)},`,
    `  semantics: { file: "semantics.sk", text: semantics },`,
    ...files.length === 0
      ? []
      : ["  modules: (file) => modules.has(file) ? { file, text: modules.get(file)! } : undefined,"],
    `  entry: ${JSON.stringify(draft.entry)},`,
    ...draft.assertions.length === 0 ? [] : [`  assertions: ${list(draft.assertions)},`],
    ...draft.observe === undefined ? [] : [`  observe: ${list(draft.observe)},`],
    ...draft.focus === undefined ? [] : [`  focus: ${JSON.stringify(draft.focus)},`],
    ...draft.calls === undefined ? [] : [
      `  calls: { sites: ${list(draft.calls.sites)}, functions: ${
        list(draft.calls.functions)
      }, nameOf: ready.functionName },`,
    ],
    ...draft.isNumeric ? ["  portfolios: ready.NUMERIC_PORTFOLIOS,"] : [],
    ...table("types", draft.types),
    ...table("values", draft.values),
    "});\n",
  ].join("\n");
}

/** Every choice, one to a line, and then the gaps. */
export function review({ entry, entryType, assertions, types, values }: Draft): string[] {
  const subject = ({ name, type }: Choice): string => type === undefined ? `type ${name}` : `val ${name} : ${type}`;
  const all = [...types, ...values];
  const [found, gaps] = [all.filter(({ isGap }) => !isGap), all.filter(({ isGap }) => isGap)];
  const rows = [
    ["entry", `${entry} : ${entryType}`],
    ["assertions", assertions.join(", ") || "none"],
    ...found.map((choice) => [subject(choice), choice.code]),
  ];
  const width = Math.min(Math.max(...rows.map(([left]) => left.length)), 56);
  return [
    "Chosen from names and types; check each in mod.ts:",
    ...rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`),
    ...gaps.length === 0 ? [] : [
      "No item was found for these. Each is a gap: ⊤ to the analyser, which says so, and an error in a run that needs it:",
      ...gaps.map((choice) => `  ${subject(choice)}`),
    ],
  ];
}
