/** The tasks `notebook` and `notebooks`: `main.ts open|run PATH [ARGUMENT...]`, where PATH is what they take by default. */
import { resolve } from "node:path";
import { runTask } from "./jupyter.ts";
import { open } from "./open.ts";
import { refreshNamed } from "./refresh.ts";

const [action, usual, ...args] = Deno.args;
await runTask(() => (action === "open" ? open : refreshNamed)(resolve(usual), args));
