export * from "../../domains/numeric/laws/samples.ts";
