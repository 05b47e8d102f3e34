import { compare } from "../harness/comparison.mjs";
import { ladder } from "../harness/work-precision.mjs";
import { cvode, scipy } from "../peers/external.mjs";
import { ivimSolve, ivimSolveRhs } from "../peers/ivim.mjs";

/** @import { ComparedCase, Options, Report } from "../types.ts" */

export { stiffCases as cases, stiffCases as parts } from "../cases/stiff.mjs";

export const title = "Single stiff solves";

const [DEFAULT, PLAIN] = ["ivim default", "ivim default, rhs"];

/** @param {Options} options */
export const contenders = (options) => [
  ivimSolve(DEFAULT, options),
  ivimSolveRhs(PLAIN, options),
  ...cvode(),
  ...(options.quick ? [] : scipy(["Radau", "odeint"])),
];

/** @param {Options} options */
export const plan = ({ quick }) => ({
  tolerances: ladder(2, 12, quick ? 1 : 2),
  rounds: quick ? 4 : 6,
  budget: 0.008,
  limit: 0.2,
});

export const ratios = [
  { label: "Text: default over CVODE", ours: [DEFAULT], theirs: ["CVODE"], target: 2 },
  { label: "Plain rhs: default over CVODE", ours: [PLAIN], theirs: ["CVODE"] },
  { label: "Text: default over SciPy", ours: [DEFAULT], theirs: ["SciPy"] },
];

/** @type {(chosen: ComparedCase[], report: Report, options: Options) => Promise<void>} */
export function run(chosen, report, options) {
  report.note(
    'Warm `solveSync` calls. "rhs" is a plain function with no Jacobian, in place of text. CVODE (built with -O3 ' +
      "-march=native; BDF, dense solver, memory reused) and SciPy (the better of Radau and odeint) get analytic " +
      "Jacobians. The error is that of the final state.",
  );
  return compare(import.meta.url, chosen, report, options);
}
