/** One of the two analyses: its setting, its worker and its report. */
import type { Catalogue, Fault, Job, Reply, Setting } from "./protocol.ts";

/** The option of a menu that opens a field for any text. */
const OTHER = "other…";

/** A menu of usual texts, and a field for any other. */
class Choice {
  readonly #menu: HTMLSelectElement;
  readonly #field: HTMLInputElement;

  constructor(label: HTMLElement, choices: Catalogue["choices"]["domain"], onChange: () => void) {
    const [menu, field] = [this.#menu, this.#field] = [label.querySelector("select")!, label.querySelector("input")!];
    for (const [text, title] of [...choices, [OTHER, ""]]) menu.add(Object.assign(new Option(text), { title }));
    menu.addEventListener("change", () => {
      field.hidden = menu.value !== OTHER;
      if (!field.hidden) return field.focus();
      field.value = menu.value;
      onChange();
    });
    field.addEventListener("change", onChange);
  }

  get value(): string {
    return this.#field.value;
  }

  set value(text: string) {
    this.#menu.value = this.#field.value = text;
    this.#field.hidden = this.#menu.selectedIndex >= 0;
    if (!this.#field.hidden) this.#menu.value = OTHER;
  }
}

/** What a side tells the page. */
interface Listeners {
  onSetting(): void;
  /** It has started, ended or been stopped. */
  onProgress(): void;
}

export class Side {
  /** Those of the latest job that ended. */
  faults: readonly Fault[] = [];
  readonly #root: HTMLElement;
  readonly #choices: Record<keyof Setting, Choice>;
  readonly #script: string;
  readonly #onProgress: () => void;
  #worker?: Promise<Worker>;
  #job?: Job;

  /** `script` is the URL of the worker's. */
  constructor(root: HTMLElement, choices: Catalogue["choices"], script: string, listeners: Listeners) {
    const choice = (name: keyof Setting): Choice =>
      new Choice(root.querySelector(`[data-choice=${name}]`)!, choices[name], listeners.onSetting);
    this.#root = root;
    this.#choices = { domain: choice("domain"), widening: choice("widening"), context: choice("context") };
    this.#script = script;
    this.#onProgress = listeners.onProgress;
  }

  get setting(): Setting {
    const { domain, widening, context } = this.#choices;
    return { domain: domain.value, widening: widening.value, context: context.value };
  }

  set setting(setting: Setting) {
    for (const name of ["domain", "widening", "context"] as const) this.#choices[name].value = setting[name];
  }

  get isRunning(): boolean {
    return this.#job !== undefined;
  }

  /** Starts a job, in place of any that is under way. */
  async analyse(job: Job): Promise<void> {
    this.stop();
    this.#job = job;
    this.#show("running", "Analysing…");
    const worker = await (this.#worker ??= this.#start());
    if (this.#job === job) worker.postMessage(job);
  }

  /** An analysis never yields, so only the end of its worker stops it. */
  stop(): void {
    if (!this.isRunning) return;
    this.#worker?.then((worker) => worker.terminate());
    this.#worker = undefined;
    this.#end([], "stopped", "Stopped, so nothing is proved.");
  }

  /** Moves the report through its iteration. */
  step(by: number): void {
    this.#root.querySelector("iframe")?.contentWindow?.postMessage({ step: by }, "*");
  }

  #start(): Promise<Worker> {
    // Chromium starts no module worker in a page that was opened from a file.
    const worker = new Worker(this.#script);
    const started: Promise<Worker> = new Promise((resolve) => {
      worker.onmessage = ({ data }: MessageEvent<Reply | "ready">) => {
        if (data === "ready") resolve(worker);
        else if (this.#worker === started) this.#receive(data);
      };
      worker.onerror = ({ message }) => {
        if (this.#worker !== started) return;
        this.#worker = undefined;
        this.#receive({ faults: [{ text: `the analyser failed in this browser: ${message}` }] });
      };
    });
    return started;
  }

  #receive(reply: Reply): void {
    if ("faults" in reply) return this.#end(reply.faults, "failed", "Not analysed: see the error under the editor.");
    // The report runs its own script, in an origin of its own. A new frame leaves the browser's history alone.
    const frame = Object.assign(document.createElement("iframe"), { title: "Report", sandbox: "allow-scripts" });
    frame.srcdoc = reply.html;
    this.#end([], "done", "", frame);
  }

  #end(faults: readonly Fault[], state: string, message: string, ...report: Node[]): void {
    [this.faults, this.#job] = [faults, undefined];
    this.#root.querySelector(".report")!.replaceChildren(...report);
    this.#show(state, message);
  }

  #show(state: string, message: string): void {
    this.#root.dataset.state = state;
    this.#root.querySelector("[role=status]")!.textContent = message;
    this.#onProgress();
  }
}
