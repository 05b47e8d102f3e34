import { defineProblem, ivim, solveSync } from "ivim";
import { duration } from "../../scripts/format.mjs";
import { fractionalCases } from "../cases/fractional.mjs";
import { caseNamed } from "../cases/named.mjs";
import { compare } from "../harness/comparison.mjs";
import { sideBySide } from "../harness/timing.mjs";
import { errorOf, ladder } from "../harness/work-precision.mjs";
import { adams } from "../peers/adams.mjs";
import { ivimSolve } from "../peers/ivim.mjs";

/** @import { Timing } from "../harness/timing.mjs" */
/** @import { Options, Part, Report } from "../types.ts" */

export const title = "Fractional problems";

export { fractionalCases as cases };

export const parts = [...fractionalCases, { name: "scaling" }];

/** @param {Options} options */
export const contenders = (options) => [ivimSolve("ivim default", options), adams()];

/** @param {Options} options */
export const plan = ({ quick }) => ({
  tolerances: ladder(2, 9, quick ? 1 : 2),
  rounds: quick ? 2 : 4,
  budget: 0.01,
  limit: 0.2,
});

export const ratios = [{ label: "Default over Adams, at 1e-6", ours: ["ivim default"], theirs: ["Adams"], target: 20 }];

/** @type {Part["run"]} */
async function scaling(report, { quick }) {
  const item = caseNamed(fractionalCases, "Mixed orders");
  const problem = defineProblem(item.problem);
  const sizes = quick ? [1e3, 1e4, 1e5] : [1e3, 1e4, 1e5, 1e6];
  // From the initial value, the first iterate of y turns negative, where y^1.5 is undefined.
  const options = { iterations: 20, guess: ["t", "t"] };
  const jobs = sizes.map((nodes) => () => solveSync(problem, { method: ivim({ ...options, nodes }) }).final);
  const times = await sideBySide(jobs, { rounds: 2, budget: 0.2 });
  report.note(`Fixed-grid \`ivim\` on the case "${item.name}", with the default grading and 20 iterations.`);
  /** @type {(timing: Timing<Float64Array>, k: number) => string[]} */
  const row = ({ seconds, result }, k) => [
    sizes[k].toLocaleString("en-US"),
    duration(seconds),
    errorOf(result, item).toExponential(1),
  ];
  report.table(["Nodes", "Time", "Error"], times.map(row));
  const growth = Math.max(...times.slice(1).map(({ seconds }, k) => seconds / times[k].seconds));
  report.target("Time for ten times the nodes, at worst", growth, {
    atMost: 15,
    partial: quick ? "only to 100,000 nodes" : undefined,
  });
}

/** @type {(chosen: typeof parts, report: Report, options: Options) => Promise<void>} */
export async function run(chosen, report, options) {
  const cases = chosen.filter((part) => "problem" in part);
  if (cases.length > 0) {
    report.note(
      "Warm `solveSync` calls beside the Adams predictor-corrector of Diethelm, Ford and Freed, in plain JavaScript " +
        "with tabulated weights. Adams is not charged for finding its step size. The error is that of the final state.",
    );
    await compare(import.meta.url, cases, report, options);
  }
  if (cases.length < chosen.length) await scaling(report, options);
}
