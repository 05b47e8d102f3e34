import { availableParallelism } from "node:os";
import { defineProblem, logspace, solveSync, sweep } from "ivim";
import { duration } from "../../scripts/format.mjs";
import { networkCase } from "../cases/networks.mjs";
import { compare } from "../harness/comparison.mjs";
import { isolated } from "../harness/isolated.mjs";
import { bestTime } from "../harness/timing.mjs";
import { ladder } from "../harness/work-precision.mjs";
import { networkCvode, networkReference } from "../peers/external.mjs";
import { ivimSolve } from "../peers/ivim.mjs";
import { sundials } from "../peers/sundials.mjs";

/** @import { Contender, NetworkCase, Options, Part, Report } from "../types.ts" */

export const title = "Reaction networks";

const SIZES = [32, 100, 500];
const SWEPT_SIZE = 500;

/** @type {Record<number, number | undefined>} */
const FIRST_ANSWER_TARGET_MS = { 32: 200, 500: 1500 };

/** Above this the dense solver is far behind KLU, and would take most of the section's time. */
const LARGEST_DENSE = 200;

export const cases = SIZES.map((size) => ({ ...networkCase(size), name: `Warm, ${size} variables` }));

export { networkReference as referenceOf };

/** @type {(options: Options, item: NetworkCase) => Contender<NetworkCase>[]} */
export const contenders = (options, item) => [
  ivimSolve("ivim default", options),
  ...networkCvode(item.rates.length > LARGEST_DENSE ? ["KLU"] : ["KLU", "dense"]),
];

/** @param {Options} options */
export const plan = ({ quick }) => ({
  tolerances: ladder(2, 10, quick ? 1 : 2),
  rounds: quick ? 2 : 4,
  budget: 0.02,
  limit: 1,
});

export const ratios = [
  { label: "Default over CVODE's best", ours: ["ivim default"], theirs: ["CVODE"], target: 1.5, worstTarget: 0.7 },
];

/**
 * Runs in a process of its own, which has imported ivim and not yet called it.
 * @param {number} size
 */
export function secondsToFirstAnswer(size) {
  const { problem, saveAt } = networkCase(size);
  const start = performance.now();
  solveSync(defineProblem(problem), { saveAt });
  return (performance.now() - start) / 1000;
}

/** @type {(size: number, report: Report, options: Options) => Promise<void>} */
async function firstAnswer(size, report, { quick }) {
  const times = [];
  for (let round = 0; round < (quick ? 2 : 5); round++)
    times.push(await isolated(import.meta.url, "secondsToFirstAnswer", size));
  const best = Math.min(...times);
  report.note(
    `From text to the first answer at ${size} variables: ${duration(best)}. That is \`defineProblem\` and one ` +
      `\`solveSync\` at the default tolerances, in the best of ${times.length} fresh processes.`,
  );
  const atMost = FIRST_ANSWER_TARGET_MS[size];
  if (atMost) report.target(`First answer, ${size} variables`, best * 1000, { atMost, unit: " ms" });
}

/**
 * Runs in a process of its own. It varies how fast the ligand binds, by a decade either way.
 * @param {{ size: number, runs: number, threads: number, budget: number }} plan
 */
export async function timedSweep({ size, runs, threads, budget }) {
  const { problem: spec, saveAt, floor = 1 } = networkCase(size);
  const problem = defineProblem(spec);
  const usual = spec.parameters?.kf0 ?? 1;
  const vary = { kf0: logspace(-1, 1, runs).map((factor) => factor * usual) };
  const options = { vary, saveAt, threads, rtol: 1e-6, atol: 1e-6 * floor };
  const { seconds, result } = await bestTime(() => sweep(problem, options), budget);
  return { seconds, stats: result.stats, failures: result.failures.length };
}

/** @type {(size: number, report: Report, options: Options) => Promise<void>} */
export async function sweeps(size, report, { quick }) {
  const cores = availableParallelism();
  const runs = cores * (quick ? 8 : 32);
  const rows = [];
  for (const threads of new Set([1, cores])) {
    const plan = { size, runs, threads, budget: quick ? 0.1 : 2 };
    const { seconds, stats, failures } = await isolated(import.meta.url, "timedSweep", plan);
    rows.push([threads, stats.threads, String(stats.kernel), duration(seconds), duration(seconds / runs), failures]);
  }
  report.note(`A warm sweep of ${runs} runs at ${size} variables, with \`rtol: 1e-6\`.`);
  report.table(["Threads allowed", "`stats.threads`", "`stats.kernel`", "Time", "Per run", "Failures"], rows);
}

/** @type {Part[]} */
const coldAndSwept = [
  ...SIZES.map((size) => ({ name: `First answer, ${size} variables`, run: firstAnswer.bind(null, size) })),
  { name: `Sweep, ${SWEPT_SIZE} variables`, run: sweeps.bind(null, SWEPT_SIZE) },
];

export const parts = [...cases, ...coldAndSwept];

/** @type {(chosen: NetworkCase[], report: Report, options: Options) => Promise<void>} */
async function besideCvode(chosen, report, options) {
  const { missing } = sundials();
  if (missing) return report.note(missing);
  report.note(
    "Warm `solveSync` calls on generated mass-action networks. CVODE (built with -O3 -march=native; BDF, memory reused) " +
      "gets the exact sparse Jacobian, and the better of KLU and its dense solver. The error is the largest over 20 " +
      "saved states, relative to each variable's peak.",
  );
  await compare(import.meta.url, chosen, report, options);
}

/** @type {(chosen: typeof parts, report: Report, options: Options) => Promise<void>} */
export async function run(chosen, report, options) {
  const warm = chosen.filter((part) => "problem" in part);
  if (warm.length > 0) await besideCvode(warm, report, options);
  for (const part of chosen) if ("run" in part) await part.run(report, options);
}
