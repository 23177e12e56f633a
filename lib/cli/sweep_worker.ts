/** The main module of a sweep's worker. It loads languages, which is why it stands beside the command line. */
import { createContext, runInContext } from "node:vm";
import { parentPort } from "node:worker_threads";
import type { Vocabulary } from "../experiment/configurations.ts";
import { type Harness, replay } from "../experiment/harness.ts";
import { identify } from "../experiment/sweep.ts";
import type { Reply, Request } from "../experiment/worker_pool.ts";
import { harnessFor } from "./experiments.ts";
import { Files } from "./files.ts";
import { type LanguageRecipe, makeLanguage } from "./languages.ts";
import { loadPlugins, type PluginRecipe } from "./plugins.ts";

/** `undefined` if the language cannot be made here, or is no longer the one that the calling thread loaded. */
async function load({ id, recipe, modules }: Request["language"]): Promise<Harness | undefined> {
  try {
    const language = await makeLanguage(recipe as LanguageRecipe, { beside: replay(modules) });
    return (await identify(language)).id === id ? await harnessFor(language) : undefined;
  } catch {
    return undefined;
  }
}

/** `undefined` if the modules cannot be loaded here, or have been edited since the calling thread loaded them. */
async function loadVocabulary({ recipe, id }: NonNullable<Request["vocabulary"]>): Promise<Vocabulary | undefined> {
  const files = new Files({ directory: "/", readInput: () => null });
  const { paths, shipped } = recipe as PluginRecipe;
  const vocabulary = await loadPlugins(paths, files, shipped).catch(() => undefined);
  return vocabulary?.id === id ? vocabulary : undefined;
}

const watched = createContext();

/** `terminate` does not interrupt a worker that is in an endless loop, but the timeout of `node:vm` does. */
function measure(harness: Harness, request: Request): Reply {
  watched.measure = () => harness.measure(request);
  try {
    return runInContext("measure()", watched, { timeout: request.hungAfter });
  } catch (error) {
    if ((error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return "hung";
    throw error;
  }
}

const send = (reply: Reply): void => parentPort!.postMessage(reply);
const harnesses = new Map<string, Harness | undefined>();
let loading: Promise<Vocabulary | undefined> | undefined;

parentPort!.on("message", async (request: Request) => {
  const key = JSON.stringify(request.language.recipe);
  if (!harnesses.has(key)) harnesses.set(key, await load(request.language));
  const harness = harnesses.get(key);
  const vocabulary = request.vocabulary && await (loading ??= loadVocabulary(request.vocabulary));
  if (harness === undefined || request.vocabulary && vocabulary === undefined) return send("unable");
  const { column } = request;
  send(
    measure(
      harness,
      vocabulary ? { ...request, column: { ...column, settings: vocabulary.resolve(column.settings) } } : request,
    ),
  );
});
send("ready");
