/** The plain data that passes between the build, the page, its link and its workers. */

/** How one side analyses, in the words of the command line. */
export interface Setting {
  readonly domain: string;
  readonly widening: string;
  readonly context: string;
}

/** All that a link holds. */
export interface State {
  readonly language: string;
  readonly program: string;
  /** Absent while it is the language's own. */
  readonly semantics?: string;
  readonly sides: readonly [Setting, Setting];
}

/** What a worker is asked to analyse. */
export interface Job extends Omit<State, "sides"> {
  readonly setting: Setting;
}

/** An error in what was given. */
export interface Fault {
  /** As the command line prints it. */
  readonly text: string;
  /** Present if it lies in one of the editors. */
  readonly place?: {
    readonly editor: "program" | "semantics";
    readonly from: number;
    readonly to: number;
    readonly message: string;
  };
}

/** A worker's answer: the report's page, or why there is none. */
export type Reply = { readonly html: string } | { readonly faults: readonly Fault[] };

/** What the build writes into the page. */
export interface Catalogue {
  readonly languages: readonly { readonly name: string; readonly semantics: string }[];
  readonly examples: readonly { readonly name: string; readonly state: State }[];
  /** For each part of a setting, the texts that are offered, each with what it means. */
  readonly choices: Readonly<Record<keyof Setting, readonly (readonly [text: string, summary: string])[]>>;
  /** The worker's script. A page that is opened from a file may not start a worker from another file. */
  readonly worker: string;
}
