/** The main module of a sweep's worker. It loads languages, which is why it stands beside the command line. */
import { createContext, runInContext } from "node:vm";
import { parentPort } from "node:worker_threads";
import { type Gauge, replay } from "../experiment/gauge.ts";
import { identify } from "../experiment/sweep.ts";
import type { Reply, Request } from "../experiment/worker_pool.ts";
import { gaugeFor } from "./experiments.ts";
import { type LanguageRecipe, makeLanguage } from "./languages.ts";

/** `undefined` if the language cannot be made here, or is no longer the one that the calling thread loaded. */
async function load({ id, recipe, modules }: Request["language"]): Promise<Gauge | undefined> {
  try {
    const language = await makeLanguage(recipe as LanguageRecipe, { beside: replay(modules) });
    return (await identify(language)).id === id ? await gaugeFor(language) : undefined;
  } catch {
    return undefined;
  }
}

const watched = createContext();

/** `terminate` does not interrupt a worker that is in an endless loop, but the timeout of `node:vm` does. */
function measure(gauge: Gauge, request: Request): Reply {
  watched.measure = () => gauge.measure(request);
  try {
    return runInContext("measure()", watched, { timeout: request.patience });
  } catch (error) {
    if ((error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return "hung";
    throw error;
  }
}

const send = (reply: Reply): void => parentPort!.postMessage(reply);
const gauges = new Map<string, Gauge | undefined>();

parentPort!.on("message", async (request: Request) => {
  const key = JSON.stringify(request.language.recipe);
  if (!gauges.has(key)) gauges.set(key, await load(request.language));
  const gauge = gauges.get(key);
  send(gauge === undefined ? "unable" : measure(gauge, request));
});
send("ready");
