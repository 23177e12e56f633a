/** The command line, which then writes its peak resident memory, in kB, to standard error. */
import process from "node:process";
import { main } from "../lib/cli/main.ts";
import { shipped } from "../shipped.ts";

await main(Deno.args, shipped);
console.error(process.resourceUsage().maxRSS);
