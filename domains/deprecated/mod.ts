/** Names of the first release that have since changed. Each stands for its successor, and none is in the manual. */
import type { BaseType, Resolver } from "../../lib/mod.ts";

/** @deprecated Use `BaseType`. */
export type Leaf<C = unknown, A = unknown> = BaseType<C, A>;

/** @deprecated Use `Resolver`. */
export type Workshop = Resolver;
