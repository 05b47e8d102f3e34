import { availableParallelism } from "node:os";
import { defineProblem, linspace, solve } from "ivim";
import { duration, rounded } from "../../scripts/format.mjs";
import { brusselator, cube, grayScott } from "../cases/fields.mjs";
import { compare } from "../harness/comparison.mjs";
import { isolated } from "../harness/isolated.mjs";
import { sideBySide } from "../harness/timing.mjs";
import { inProcess, ladder } from "../harness/work-precision.mjs";
import { fieldCvode } from "../peers/external.mjs";
import { sundials } from "../peers/sundials.mjs";

/** @import { Contender, FieldCase, Options, Part, Reference, Report } from "../types.ts" */

export const title = "Fields";

export const cases = [brusselator(1, 5000), brusselator(2, 128), brusselator(3, 32)];

const KRYLOV = ["BiCGStab", "GMRES 5", "GMRES 20", "GMRES blocks"];

/** @type {(item: FieldCase, quick?: boolean) => Contender<FieldCase>[]} */
const peers = ({ dimensions }, quick) =>
  fieldCvode(dimensions === 1 ? ["band"] : KRYLOV.slice(0, quick ? 2 : undefined));

/** @type {(item: FieldCase) => Promise<Reference>} */
export async function referenceOf(item) {
  const [{ final, failure }] = await peers(item)[0].measure(item, [1e-10], { budget: 0, limit: 0 });
  if (failure) throw new Error(`CVODE gave no reference for ${item.name}.`);
  return { reference: final };
}

/** @type {(options: Options, item: FieldCase) => Contender<FieldCase>[]} */
export const contenders = ({ quick }, item) => [
  inProcess("ivim default", ({ problem: spec }) => {
    const problem = defineProblem(spec);
    return (rtol) => async () => (await solve(problem, { rtol, atol: rtol, saveAt: [], threads: 1 })).final;
  }),
  ...peers(item, quick).map((peer) => ({ ...peer, rounds: 1, ladder: ladder(3, 7, 1) })),
];

export const plan = () => ({ tolerances: ladder(2, 6, 1), rounds: 2, budget: 0.01, limit: 5 });

export const ratios = [
  { label: "Default over CVODE's best", ours: ["ivim default"], theirs: ["CVODE"], target: 1.5, worstTarget: 0.7 },
];

const PATTERN = { cells: 1024, end: 20, saves: 5, mostMegabytes: 600 };

/** Runs in a process of its own. */
export async function patternMemory() {
  const { cells, end, saves } = PATTERN;
  const start = performance.now();
  const { stats } = await solve(defineProblem(grayScott(cells, end)), {
    saveAt: linspace(0, end, saves),
    rtol: 1e-4,
    atol: 1e-6,
  });
  return {
    seconds: (performance.now() - start) / 1000,
    steps: stats.steps,
    megabytes: process.resourceUsage().maxRSS / 1000,
  };
}

/** @type {Part["run"]} */
async function memory(report) {
  const { seconds, steps, megabytes } = await isolated(import.meta.url, "patternMemory");
  report.note(
    `Gray–Scott on ${PATTERN.cells}² cells, saved at ${PATTERN.saves} times: ${steps} steps in ${duration(seconds)}.`,
  );
  report.target("The process's peak memory", megabytes, { atMost: PATTERN.mostMegabytes, unit: " MB" });
}

/**
 * Runs in a process of its own.
 * @param {number} cells
 */
export async function onThreads(cells) {
  const problem = defineProblem(brusselator(2, cells).problem);
  const jobs = [1, availableParallelism()].map(
    (threads) => () => solve(problem, { rtol: 1e-5, span: [0, 2], saveAt: [], threads }),
  );
  return (await sideBySide(jobs, { rounds: 3, budget: 0.01 })).map(({ seconds }) => seconds);
}

/** @type {Part["run"]} */
async function threads(report) {
  const rows = [];
  for (const cells of [128, 256]) {
    const [alone, shared] = await isolated(import.meta.url, "onThreads", cells);
    rows.push([`${cells}²`, duration(alone), duration(shared), rounded(alone / shared)]);
  }
  report.table(["Brusselator to t = 2", "One thread", `${availableParallelism()} threads`, "Speed-up"], rows);
}

/**
 * Runs in a process of its own. The span is empty but for a sliver, so that what is timed is defining and compiling.
 * @param {number} cells
 */
export async function preparing(cells) {
  const start = performance.now();
  const problem = defineProblem({ ...brusselator(2, cells).problem, space: cube(2, cells) });
  const defined = performance.now();
  const once = async () => {
    const before = performance.now();
    await solve(problem, { span: [0, 1e-12], firstStep: 1e-12, saveAt: [], threads: 1 });
    return performance.now() - before;
  };
  const [first, second] = [await once(), await once()];
  return [defined - start, first, second].map((ms) => ms / 1000);
}

/** @type {Part["run"]} */
async function preparation(report) {
  const rows = [];
  for (const cells of [32, 256, 1024])
    rows.push([`${cells}²`, ...(await isolated(import.meta.url, "preparing", cells)).map(duration)]);
  report.table(["Cells", "`defineProblem`", "A first solve of one step", "A second"], rows);
}

export const parts = [
  ...cases,
  { name: "Memory", run: memory },
  { name: "Threads", run: threads },
  { name: "Defining and compiling", run: preparation },
];

/** @type {(chosen: typeof parts, report: Report, options: Options) => Promise<void>} */
export async function run(chosen, report, options) {
  const compared = chosen.filter((part) => "problem" in part);
  const { missing } = compared.length > 0 ? sundials() : {};
  if (missing) report.note(missing);
  else if (compared.length > 0) {
    report.note(
      "Warm solves to t = 10 on one thread, scored on the whole final state. CVODE (-O3 -march=native; BDF, memory reused) has " +
        "its banded solver and the exact Jacobian in one dimension, and otherwise the best of four Krylov set-ups with exact products.",
    );
    await compare(import.meta.url, compared, report, options);
  }
  for (const part of chosen) if ("run" in part) await part.run(report, options);
}
