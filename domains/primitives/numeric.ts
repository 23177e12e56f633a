/** What the ready-made integers and stores give the engine. */
import { AbstractInteger, type Lattice, type Numeric, type Settings } from "../../lib/mod.ts";
import { parseDomain } from "../numeric/catalogue.ts";
import type { DomainHooks, NumericDomain } from "../numeric/domain.ts";
import { EVERYTHING, intervals, isWithin } from "../numeric/interval.ts";
import { lookahead } from "../numeric/lookahead.ts";
import { satisfies } from "../numeric/membership.ts";
import { recording } from "../numeric/recording.ts";
import { surveying } from "../numeric/survey.ts";

/** Integers, by their bounds alone. */
export const ranges: Lattice<AbstractInteger> = {
  top: AbstractInteger.within(EVERYTHING),
  leq: (a, b) => isWithin(a.bounds, b.bounds),
  join: (a, b) => AbstractInteger.within(intervals.join(a.bounds, b.bounds)),
  widen: (previous, next, limits) => AbstractInteger.within(intervals.widen(previous.bounds, next.bounds, limits)),
};

/** The domain that an option stands for: its text, a function from hooks to it, or the domain itself. */
export function domainOf(option: string | object, hooks: DomainHooks): NumericDomain {
  if (typeof option === "string") return parseDomain(option, hooks);
  return (typeof option === "function" ? option(hooks) : option) as NumericDomain;
}

function domainFor({ domain, lookahead: looksAhead, records, survey, nameOf, note, work }: Settings): NumericDomain {
  const chosen = domainOf(domain, { onLoss: note, onWork: work, nameOf });
  const surveyed = survey ? surveying(chosen, survey) : chosen;
  const piloted = looksAhead ? lookahead(surveyed) : surveyed;
  return records ? recording(piloted, { onWork: work }) : piloted;
}

/** The domain that the settings choose. */
export function numeric(settings: Settings): Numeric {
  const domain = domainFor(settings);
  return { domain, ranges, satisfies: (state, valuation) => satisfies(domain, state, valuation) };
}
