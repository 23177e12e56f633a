/**
 * The `marrow` command. It hands the shipped languages to `lib/cli`, which loads only those that it needs.
 *
 * @module
 */
import { main } from "./lib/cli/main.ts";
import { system } from "./lib/cli/system.ts";
import { shipped } from "./shipped.ts";

if (import.meta.main) system.exit(await main(system.args(), shipped));
