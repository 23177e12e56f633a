import type { Property } from "./validation.ts";

/** What is asked of every unspecified type. */
export const TYPE_LAWS = {
  order: "leq is a preorder with top as its greatest element",
  join: "join is an upper bound",
  widen: "widen is an upper bound",
  chain: "widening stops",
  monotonic: "γ is monotonic",
  abstract: "abstract contains its value",
  detach: "detach loses no value",
} as const;

/** What is asked of the other kinds of subject. */
const LAWS = {
  value: "the abstract side covers the concrete one",
  update: "values only grow",
  programs: "the analysis contains every run",
} as const;

/** A property under test. */
export interface Claim extends Pick<Property, "kind" | "subject" | "law"> {
  cases: number;
}

/** Thrown when a claim is found false. The message gives the values. */
export class Violation extends Error {
  readonly claim: Claim;

  constructor(claim: Claim, message: string) {
    super(message);
    this.claim = claim;
  }
}

/** Counts one case of a claim. */
export function expect(claim: Claim, holds: boolean, explain: () => string): void {
  claim.cases++;
  if (!holds) throw new Violation(claim, explain());
}

/** The claims of one validation, each made when it is first asked for. */
export class Claims {
  readonly #bySubject = new Map<string, Map<string, Claim>>();

  /** A law of an unspecified type. */
  ofType(subject: string, law: keyof typeof TYPE_LAWS): Claim {
    return this.#claim("type", subject, TYPE_LAWS[law]);
  }

  /** The one claim about a value, about update functions, or about whole programs. */
  of(kind: keyof typeof LAWS, subject: string): Claim {
    return this.#claim(kind, subject, LAWS[kind]);
  }

  #claim(kind: Claim["kind"], subject: string, law: string): Claim {
    let laws = this.#bySubject.get(subject);
    if (laws === undefined) this.#bySubject.set(subject, laws = new Map());
    let claim = laws.get(law);
    if (claim === undefined) laws.set(law, claim = { kind, subject, law, cases: 0 });
    return claim;
  }
}
