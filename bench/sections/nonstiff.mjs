import { rungeKutta } from "ivim";
import { compare } from "../harness/comparison.mjs";
import { ladder } from "../harness/work-precision.mjs";
import { boost, scipy } from "../peers/external.mjs";
import { ivimSolve, ivimSolveRhs } from "../peers/ivim.mjs";
import { mathjs, numeric, odex } from "../peers/javascript.mjs";

/** @import { ComparedCase, Options, Report } from "../types.ts" */

export { nonstiffCases as cases, nonstiffCases as parts } from "../cases/nonstiff.mjs";

export const title = "Single non-stiff solves";

const [DEFAULT, RK, PLAIN, PLAIN_RK] = ["ivim default", "ivim RK", "ivim default, rhs", "ivim RK, rhs"];

/** @param {Options} options */
export const contenders = (options) => [
  ivimSolve(DEFAULT, options),
  ivimSolve(RK, options, rungeKutta()),
  ivimSolveRhs(PLAIN, options),
  ivimSolveRhs(PLAIN_RK, options, rungeKutta()),
  odex(),
  ...boost(),
  ...(options.quick ? [] : [numeric(), mathjs(), ...scipy(["DOP853", "odeint"])]),
];

/** @param {Options} options */
export const plan = ({ quick }) =>
  quick
    ? { tolerances: ladder(3, 13, 1), rounds: 3, budget: 0.002, limit: 0.05 }
    : { tolerances: ladder(2, 14, 2), rounds: 5, budget: 0.003, limit: 0.05 };

export const ratios = [
  { label: "Text: default over odex", ours: [DEFAULT], theirs: ["odex"], target: 3 },
  { label: "Text: rungeKutta() over odex", ours: [RK], theirs: ["odex"], target: 4 },
  { label: "Text: default over Boost's best", ours: [DEFAULT], theirs: ["Boost"] },
  {
    label: "The same on DETEST, at 1e-6 and 1e-10",
    ours: [DEFAULT],
    theirs: ["Boost"],
    only: { names: /^DETEST/, levels: [1e-6, 1e-10] },
    target: 1,
  },
  { label: "Plain rhs: default over odex", ours: [PLAIN], theirs: ["odex"], target: 1 },
  { label: "Plain rhs: our best over odex", ours: [PLAIN, PLAIN_RK], theirs: ["odex"], target: 2 },
  ...["numeric", "mathjs", "SciPy"].map((peer) => ({
    label: `Text: default over ${peer}`,
    ours: [DEFAULT],
    theirs: [peer],
  })),
];

/** @type {(chosen: ComparedCase[], report: Report, options: Options) => Promise<void>} */
export function run(chosen, report, options) {
  report.note(
    'Warm `solveSync` calls. "RK" is `rungeKutta()`, and "rhs" a plain function in place of text. ' +
      "Boost is the best of dopri5, fehlberg78 and Bulirsch–Stoer (C++, -O3 -march=native); " +
      "SciPy is the better of DOP853 and odeint. The error is that of the final state.",
  );
  return compare(import.meta.url, chosen, report, options);
}
