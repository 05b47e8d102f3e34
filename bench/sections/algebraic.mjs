import { compare } from "../harness/comparison.mjs";
import { ida } from "../peers/external.mjs";
import { ivimSolve } from "../peers/ivim.mjs";

/** @import { ComparedCase, Options, Report } from "../types.ts" */

export { algebraicCases as cases, algebraicCases as parts } from "../cases/algebraic.mjs";
export { plan } from "./stiff.mjs";

export const title = "Algebraic equations";

/** @param {Options} options */
export const contenders = (options) => [ivimSolve("ivim default", options), ...ida()];

export const ratios = [
  { label: "Default over IDA", ours: ["ivim default"], theirs: ["IDA"], target: 2, worstTarget: 2 },
];

/** @type {(chosen: ComparedCase[], report: Report, options: Options) => Promise<void>} */
export function run(chosen, report, options) {
  report.note(
    "Warm `solveSync` calls. IDA is built with -O3 -march=native. It gets the analytic Jacobian and a consistent start, and reuses its memory.",
  );
  return compare(import.meta.url, chosen, report, options);
}
