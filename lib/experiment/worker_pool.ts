/** Spreads cells over workers, and replaces a worker that dies or hangs. */
import type { Vocabulary } from "./configurations.ts";
import type { Readings, Task } from "./harness.ts";
import { type Measurement, unmeasured } from "./records.ts";

/** What a worker is sent. */
export interface Request extends Task {
  /** The digest of the language, what makes it, and the modules that its semantics requires. */
  readonly language: { readonly id: string; readonly recipe: unknown; readonly modules: Readings };
  /** The modules whose names the column's texts use, if they use any. */
  readonly vocabulary?: Pick<Vocabulary, "recipe" | "id">;
  /** The milliseconds after which the cell counts as hung. */
  readonly hungAfter: number;
}

/** "ready" once, then for each request its measurement, "hung", or "unable" if its modules cannot be loaded. */
export type Reply = "ready" | "unable" | "hung" | Measurement;

/** A running worker. */
interface Thread {
  postMessage(request: Request): void;
  terminate(): unknown;
}

/** The workers of a sweep. */
export interface Workers {
  /** The most at a time. */
  readonly count: number;
  /** The seconds that a worker may take beyond its cell's budget. */
  readonly grace: number;
  /** Starts one. `onLoss` is told why it ended. */
  start(onReply: (reply: Reply) => void, onLoss: (cause: string) => void): Thread;
}

/** The budget of work that an analysis has by default, and how slow a unit of it may be, in seconds. */
const USUAL_WORK = 10_000_000;
const SLOWEST_UNIT = 20e-6;

/** A cell may analyse its program this often at full length, to time it. */
const RUNS = 3;

/** The seconds that each of `repeats` may add. A longer analysis is not repeated. */
const LONGEST_REPEAT = 1;

/** The milliseconds that a worker may take to start, to load a language, or to report that it hung. */
const SILENCE = 60_000;

/** `setTimeout` fires at once for a delay that is much longer. */
const LONGEST_DELAY = 2e9;

/** One worker, asked for one thing at a time. Once it is lost, it stays lost. */
class Channel {
  /** How it was lost. */
  loss?: string;
  readonly #worker: Thread;
  #settle?: (reply: Reply | undefined) => void;

  constructor(start: Workers["start"]) {
    this.#worker = start((reply) => this.#settle?.(reply), (cause) => this.close(`the worker died: ${cause}`));
  }

  /** The next reply; `undefined` if the worker is lost first. */
  async exchange(request?: Request): Promise<Reply | undefined> {
    const timer = setTimeout(() => this.close("the worker fell silent"), (request?.hungAfter ?? 0) + SILENCE);
    try {
      return await new Promise((resolve) => {
        this.#settle = resolve;
        if (request !== undefined) this.#worker.postMessage(request);
      });
    } finally {
      clearTimeout(timer);
    }
  }

  close(loss = "the sweep ended"): void {
    if (this.loss !== undefined) return;
    this.loss = loss;
    this.#worker.terminate();
    this.#settle?.(undefined);
  }
}

/** Measures the requests in order, and tells `done` of each. Gives back those that no worker could take. */
export async function measureInWorkers(
  requests: readonly Omit<Request, "hungAfter">[],
  { count, grace, start }: Workers,
  done: (task: Task, measurement: Measurement) => void,
): Promise<Set<Task>> {
  const left = new Set<Task>(requests);
  const channels: Channel[] = [];
  let next = 0;

  async function open(): Promise<Channel | undefined> {
    const channel = new Channel(start);
    channels.push(channel);
    return await channel.exchange() === "ready" ? channel : undefined;
  }

  async function serve(): Promise<void> {
    for (let channel: Channel | undefined; next < requests.length;) {
      const request = requests[next++];
      if (channel === undefined || channel.loss !== undefined) channel = await open();
      if (channel === undefined) return;
      const { timeout, work = USUAL_WORK, repeats = 0 } = request.column.settings;
      const seconds = grace + (timeout ? RUNS * timeout : work * SLOWEST_UNIT) + repeats * LONGEST_REPEAT;
      const reply = await channel.exchange({
        ...request,
        hungAfter: Math.min(Math.ceil(1000 * seconds), LONGEST_DELAY),
      });
      if (reply === "hung") {
        channel.close(`the worker gave no answer in ${Number(seconds.toFixed(1))} s, and was stopped`);
      }
      if (reply === "unable" || !left.delete(request)) continue;
      done(request, typeof reply === "object" ? reply : unmeasured("failed", channel.loss!));
    }
  }

  try {
    await Promise.all(Array.from({ length: Math.min(count, requests.length) }, serve));
    return new Set(left);
  } finally {
    // After a fault, the cells that are cut short here must not be reported as failed.
    next = requests.length;
    left.clear();
    for (const channel of channels) channel.close();
  }
}
