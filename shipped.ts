/** The languages and domains that Marrow ships. Each is loaded only when it is needed. */
import type { Shipped } from "./lib/cli/shipped.ts";

/** The URL of a folder's module, which is JavaScript in a packed copy. */
const moduleIn = (folder: string): string => new URL(`${folder}/mod${import.meta.url.slice(-3)}`, import.meta.url).href;

/** What the command line and the experiments are handed. */
export const shipped: Shipped = {
  version: "0.1.0",
  languages: [
    { name: "while", extensions: [".while"], module: moduleIn("domains/while"), exportName: "whileLanguage" },
    { name: "lambda", extensions: [".lam"], module: moduleIn("domains/lambda"), exportName: "lambda" },
    { name: "c", extensions: [".c", ".i"], module: moduleIn("domains/c"), exportName: "c" },
    {
      name: "scheme",
      extensions: [".scm", ".sch", ".ss", ".rkt"],
      module: moduleIn("domains/deprecated/scheme"),
      exportName: "scheme",
    },
  ],
  library: moduleIn("."),
  drafter: async () => (await import("./domains/drafting/mod.ts")).draft,
  domains: async () => (await import("./domains/numeric/catalogue.ts")).DOMAINS,
  domainReader: moduleIn("domains/numeric"),
};
