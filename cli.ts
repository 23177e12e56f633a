/**
 * The `marrow` command. It hands the shipped languages to `lib/cli`, which loads only those that it needs.
 *
 * @module
 */
import { main } from "./lib/cli/main.ts";
import { shipped } from "./shipped.ts";
// `deno pack` compiles only the modules that an import names, and these two are started by their URLs.
import type {} from "./lib/cli/jupyter/main.ts";
import type {} from "./lib/cli/sweep_worker.ts";

if (import.meta.main) Deno.exit(await main(Deno.args, shipped));
