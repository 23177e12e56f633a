/** What arithmetic does when its result does not fit its type: it is assumed not to, is an alarm, or wraps. */
export type Overflow = "assume" | "alarm" | "wrap";

/** What tells the closures of one function apart: one call string, as in m-CFA, or one for each variable, as in k-CFA. */
export type Cfa = "m" | "k";

/**
 * How a counted heap is analysed: along each path, with its unreachable objects collected or not, or as one heap for the
 * whole program.
 */
export type HeapMode = "collected" | "uncollected" | "global";

/** The text of the domain where neither the options nor a portfolio name one. The instantiation decides what it means. */
export const DEFAULT_DOMAIN = "default";

/** The options of an analysis that concern the instantiation. */
export interface Settings {
  /** The numeric domain: its name, or an object that the instantiation understands. */
  readonly domain: string | object;
  /** How many of the latest call sites tell contexts apart. */
  readonly context: number;
  /** For a language with closures; "m" if absent. */
  readonly cfa?: Cfa;
  /** For a language with a counted heap; "collected" if absent. */
  readonly heap?: HeapMode;
  /** Calls are told apart by the values, from 0 up to this, of their arguments. With 0 they are not. */
  readonly cases: number;
  /** For a language whose integers have limits. Runs have this setting too. */
  readonly overflow: Overflow;
  /** Whether widening should look ahead. */
  readonly lookahead: boolean;
  /** Whether abstract values should record the operations that made them, for a widening that solves its loop. */
  readonly records?: boolean;
  /** Present if a portfolio wants to know what the program does: reports a trait. Equal keys count once. */
  survey?(trait: string, key: string): void;
  /** The name of the variable whose home is this dimension, in the program under analysis. */
  nameOf?(dimension: number): string | undefined;
  /** Whether progress is checked, so that containers must know which keys they surely have. */
  readonly stuck?: boolean;
  /** Adds a note to the running analysis. */
  note(message: string): void;
  /** Charges the running analysis for work, in units of about a microsecond. It throws when the budget is spent. */
  work(units: number): void;
}
