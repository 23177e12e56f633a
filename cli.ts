/**
 * The `marrow` command. It hands the shipped languages to `lib/cli`, which loads only those that it needs.
 *
 * @module
 */
import { main } from "./lib/cli/main.ts";
import type { Shipped } from "./lib/cli/shipped.ts";
// `deno pack` compiles only the modules that an import names, and a worker is started by its URL.
import type {} from "./lib/cli/sweep_worker.ts";

/** The URL of a folder's module, which is JavaScript in a packed copy. */
const moduleIn = (folder: string): string => new URL(`${folder}/mod${import.meta.url.slice(-3)}`, import.meta.url).href;

/** @internal */
export const shipped: Shipped = {
  version: "0.1.0",
  languages: [
    { name: "while", extensions: [".while"], module: moduleIn("domains/while"), exportName: "whileLanguage" },
    { name: "lambda", extensions: [".lam"], module: moduleIn("domains/lambda"), exportName: "lambda" },
    { name: "c", extensions: [".c", ".i"], module: moduleIn("domains/c"), exportName: "c" },
    { name: "scheme", extensions: [".scm"], module: moduleIn("domains/scheme"), exportName: "scheme" },
  ],
  library: moduleIn("."),
  domains: async () => (await import("./domains/numeric/catalogue.ts")).DOMAINS,
};

// No top-level await: a user's language imports mod.ts, and so this module, and would wait for it for ever.
if (import.meta.main) {
  Deno.exitCode = 2;
  main(Deno.args, shipped).then(Deno.exit);
}
