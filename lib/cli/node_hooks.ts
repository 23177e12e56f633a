/** Lets Node import a user's module as Deno would: it may be TypeScript, and may import a file as text. */
import { readFileSync } from "node:fs";
import type { LoadHook } from "node:module";
import { fileURLToPath } from "node:url";
import { sucrase } from "../model/packages.ts";

/** The hook that `register` of `node:module` looks for. */
export const load: LoadHook = async (url, context, next) => {
  const isText = context.importAttributes.type === "text";
  if (!url.startsWith("file:") || !isText && !/\.m?ts$/.test(new URL(url).pathname)) return next(url, context);
  const filePath = fileURLToPath(url);
  const text = new TextDecoder().decode(readFileSync(filePath));
  const source = isText
    ? `export default ${JSON.stringify(text)};`
    : (await sucrase()).transform(text, { transforms: ["typescript"], disableESTransforms: true, filePath }).code;
  return { format: "module", source, shortCircuit: true };
};
