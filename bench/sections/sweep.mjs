import { defineProblem, gpuBackend, linspace, rungeKutta, sweepChunks } from "ivim";
import { adapterLabel, duration, rounded } from "../../scripts/format.mjs";
import { dawnDevice } from "../../scripts/hosts.mjs";
import { lorenzSweep } from "../cases/sweep.mjs";
import { describeCurves } from "../harness/comparison.mjs";
import { isolated } from "../harness/isolated.mjs";
import { bestTime } from "../harness/timing.mjs";
import { bestAt, ladder, measureCurves, reliable, speedUp } from "../harness/work-precision.mjs";
import { boost } from "../peers/external.mjs";
import { ivimSweep } from "../peers/ivim.mjs";
import { odex } from "../peers/javascript.mjs";
import { handWritten } from "../peers/wgsl.mjs";
import { hostCosts } from "./gpu-host.mjs";

/** @import { Contender, Curve, Options, Part, Report, SweepCase } from "../types.ts" */

export const title = "Sweeps";

const [DEFAULT, RK, DEFAULT_TWO, RK_TWO] = ["", ", 2 threads"].flatMap((threads) => [
  `ivim default${threads}`,
  `ivim RK${threads}`,
]);
const SAVING = "ivim default, 100 saved times";

/**
 * Each contender keeps the two tolerances whose errors lie either side of the level, found on the sampled runs alone.
 * @param {Contender<SweepCase>[]} contenders
 * @param {number[]} tolerances
 * @param {number} level
 */
async function calibrated(contenders, tolerances, level) {
  const curves = await measureCurves(lorenzSweep(1), contenders, { tolerances, rounds: 1, budget: 0, limit: Infinity });
  return contenders.map((contender, k) => {
    const points = reliable(curves[k].points);
    const first = points.findIndex(({ error }) => error <= level);
    // One that never gets there keeps its tightest tolerance, so that the report shows what went wrong.
    const kept = first < 0 ? curves[k].points.slice(-1) : points.slice(Math.max(first - 1, 0), first + 1);
    return { ...contender, ladder: kept.map(({ tolerance }) => tolerance) };
  });
}

/**
 * Times the whole sweep at one error level. Gives a function that compares two lists of contenders.
 * @param {Report} report
 * @param {Options} options
 * @param {Contender<SweepCase>[]} contenders
 * @param {{ tolerances: number[], level: number }} goal
 */
async function race(report, options, contenders, { tolerances, level }) {
  const item = lorenzSweep(257);
  const plan = { tolerances, rounds: options.quick ? 2 : 8, budget: 0, limit: Infinity };
  const curves = await measureCurves(item, await calibrated(contenders, tolerances, level), plan);
  report.note(
    "Lorenz from (1, 0, 0) over [0, 1], for 65,536 values of rho from 0 to 21, final states only. " +
      "The error is the largest of 256 sampled runs.",
  );
  describeCurves(report, item, curves, options);
  /** @param {Curve} curve */
  const row = ({ name }) => {
    const seconds = bestAt(curves, [name], level);
    return [name, duration(seconds), duration(seconds / item.runs.count)];
  };
  report.table(["Solver", `Time to an error of ${level.toExponential()}`, "Per run"], curves.map(row));
  /** @type {(ours: string[], theirs: string[]) => number} */
  return (ours, theirs) => speedUp(curves, ours, theirs, [level]);
}

/** @type {Part["run"]} */
async function onCpu(report, options) {
  const contenders = [
    ivimSweep(DEFAULT, { threads: 1 }),
    ivimSweep(RK, { threads: 1, method: rungeKutta() }),
    ivimSweep(DEFAULT_TWO, { threads: 2 }),
    ivimSweep(RK_TWO, { threads: 2, method: rungeKutta() }),
    ivimSweep(SAVING, { threads: 1, saveAt: linspace(0, 1, 100) }),
    ...boost().map((stepper) => ({ ...stepper, rounds: options.quick ? 1 : 4 })),
    { ...odex(), rounds: options.quick ? 1 : 2 },
  ];
  const ratio = await race(report, options, contenders, { tolerances: ladder(5, 13, 4), level: 1e-8 });
  report.note('"RK" is `rungeKutta()`. Boost (C++, -O3 -march=native) and odex loop over the runs on one thread.');
  const { seconds } = await bestTime(() => void [0, 1, 2].map(() => new Float64Array(65_536 * 100).fill(1)), 1);
  report.note(`Merely to fill new arrays as large as those of the saved values takes ${duration(seconds)}.`);
  report.target("One thread: rungeKutta() over Boost's best", ratio([RK], ["Boost"]), { atLeast: 1 });
  report.target("One thread: default over Boost's best", ratio([DEFAULT], ["Boost"]), { atLeast: 2 });
  report.target("The same, saving where Boost does not", ratio([SAVING], ["Boost"]), { atLeast: 0.6 });
  report.target("One thread: default over odex", ratio([DEFAULT], ["odex"]), { atLeast: 8 });
  report.target("Two threads over one: default", ratio([DEFAULT_TWO], [DEFAULT]), { atLeast: 1.7 });
  report.target("Two threads over one: rungeKutta()", ratio([RK_TWO], [RK]), { atLeast: 1.7 });
}

/** @type {Part["run"]} */
async function onGpu(report, options) {
  const device = await dawnDevice();
  if (!device)
    return report.note("There is no WebGPU adapter, so the GPU was left out. Installing Chromium provides one.");
  const backend = gpuBackend({ device });
  const [GENERATED, BY_HAND] = ["ivim dopri5, f32", "dopri5 in WGSL by hand, f32"];
  const contenders = [
    ivimSweep(GENERATED, { backend, method: rungeKutta("dopri5") }),
    handWritten(BY_HAND, device),
    ivimSweep("ivim default, f32", { backend }),
  ];
  const ratio = await race(report, options, contenders, { tolerances: ladder(3, 6, 4), level: 1e-4 });
  const { description, device: model } = device.adapterInfo;
  report.note(`These ran on one device: ${adapterLabel(description || model)}. The times include upload and readback.`);
  report.target("Time of the generated kernel over the hand-written", ratio([BY_HAND], [GENERATED]), { atMost: 1.2 });
  device.destroy();
}

/**
 * Runs in a process of its own, whose peak memory it reports.
 * @param {number} rows
 */
export async function chunkedSweep(rows) {
  const problem = defineProblem(lorenzSweep(1).problem);
  const vary = { sigma: linspace(9, 11, rows), rho: linspace(0, 21, 10_000) };
  const start = performance.now();
  let solved = 0;
  for await (const chunk of sweepChunks(problem, { vary })) solved += chunk.count - chunk.failures.length;
  return { solved, seconds: (performance.now() - start) / 1000, bytes: process.resourceUsage().maxRSS * 1024 };
}

/** @type {Part["run"]} */
async function inChunks(report, { quick }) {
  const { solved, seconds, bytes } = await isolated(import.meta.url, "chunkedSweep", quick ? 100 : 1000);
  const runs = solved.toLocaleString("en-US");
  report.note(
    `\`sweepChunks\` with its defaults solved ${runs} runs in ${duration(seconds)}. The process peaked at ${rounded(bytes / 1e6)} MB.`,
  );
  const partial = solved < 1e7 ? `only ${runs} runs` : undefined;
  report.target("Peak memory of ten million runs in chunks", bytes / 1e6, { atMost: 300, unit: " MB", partial });
}

export const parts = [
  { name: "cpu", run: onCpu },
  { name: "memory", run: inChunks },
  { name: "gpu", run: onGpu },
  { name: "host", run: hostCosts },
];
