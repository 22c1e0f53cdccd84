export { type AssertBaselineOptions, assertBaseline } from "./assert.ts";
export type { BaselineOptions } from "./check.ts";
export { type CompareOptions, compareImages, type ImageComparison } from "./compare.ts";
