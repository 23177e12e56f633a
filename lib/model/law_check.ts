/** How hard the laws of a domain or a strategy are tested. */
export interface LawOptions {
  /** How many random trials are made. By default 60. */
  readonly trials?: number;
  /** The seed of the first trial. Each further trial takes the next. By default 1. */
  readonly seed?: number;
}

/** What random tests of the laws found. A pass is evidence, not proof. */
export interface LawCheck {
  /** Whether no trial broke a law. */
  readonly passed: boolean;
  /** How many trials were made. */
  readonly trials: number;
  /** Of the broken laws, the one that is shortest to tell, with the seed of its trial. */
  readonly counterexample?: string;
}
