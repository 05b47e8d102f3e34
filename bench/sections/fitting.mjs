import { defineProblem, fit, linspace, logNormal, solveSync, sweep } from "ivim";
import { duration } from "../../scripts/format.mjs";
import { compare } from "../harness/comparison.mjs";
import { isolated } from "../harness/isolated.mjs";
import { sideBySide } from "../harness/timing.mjs";
import { inProcess, ladder } from "../harness/work-precision.mjs";
import { scipyFit } from "../peers/external.mjs";
import { ROSSLER } from "./events.mjs";

/** @import { Compared, Part } from "../types.ts" */

export const title = "Fits and uncertainty";

const problem = defineProblem({
  equations: "x' = x*(a - b*y); y' = y*(d*x - c)",
  parameters: { a: 1.5, b: 1, c: 3, d: 1 },
  initial: { x: 1, y: 1 },
  span: [0, 10],
});
const t = Array.from(linspace(0.4, 10, 25));
const [x, y] = solveSync(problem, { saveAt: t, rtol: 1e-12 }).y.map((row, v) =>
  Array.from(row, (value, k) => value * (1 + 0.05 * Math.sin(k * k + v))),
);
const estimate = { a: 1.4, b: 1.2, c: 3.1, d: 0.8 };

/** @type {Compared[]} */
export const cases = [{ name: "Predator and prey", reference: [], floor: 0, levels: [1e-4, 1e-6] }];

const scipy = () => scipyFit({ t, x, y, initial: problem.initial, guess: Object.values(estimate) });

/** @param {number} rtol */
const fitted = async (rtol) =>
  Object.values((await fit(problem, { data: { t, x, y }, estimate, rtol, atol: rtol })).parameters);

export const referenceOf = async () => ({ reference: await fitted(1e-13) });
export const contenders = () => [inProcess("ivim fit", () => (rtol) => () => fitted(rtol)), ...scipy()];
export const plan = () => ({ tolerances: ladder(3, 11, 1), rounds: 4, budget: 0.03, limit: 1 });
export const ratios = [
  { label: "`fit` over `least_squares` and `odeint`", ours: ["ivim fit"], theirs: ["SciPy"], target: 20 },
];

/** Runs in a process of its own, as does the next. */
export async function bifurcations() {
  const options = { vary: { c: linspace(2, 6, 500) }, threads: 1 };
  const [plain, marked] = [
    defineProblem(ROSSLER),
    defineProblem({ ...ROSSLER, events: [{ when: "-y - z", direction: -1 }] }),
  ];
  const jobs = [() => sweep(plain, options), () => sweep(marked, { ...options, keepEvents: 40 })];
  return (await sideBySide(jobs, { rounds: 5, budget: 0.2 })).map(({ seconds }) => seconds);
}

/** @param {number} samples */
export async function bands(samples) {
  const patient = defineProblem({
    equations: "gut' = -ka*gut; central' = ka*gut - cl*central/30",
    parameters: { ka: 1.1, cl: 3 },
    initial: { gut: 100, central: 0 },
    span: [0, 24],
  });
  const start = performance.now();
  const vary = { ka: logNormal(1.1, 0.4), cl: logNormal(3, 0.3) };
  await sweep(patient, { vary, samples, saveAt: linspace(0, 24, 201), summary: { quantiles: [0.05, 0.5, 0.95] } });
  return { seconds: (performance.now() - start) / 1000, megabytes: process.resourceUsage().maxRSS / 1024 };
}

/** @type {Part[]} */
export const parts = [
  {
    name: "Four parameters",
    run(report, options) {
      report.note(
        "Four rates from 50 synthetic values. The error is that of the parameters. SciPy counts with the best of lm and trf, each with its own step for differences and with one that suits the tolerance.",
      );
      return compare(import.meta.url, cases, report, options);
    },
  },
  {
    name: "Bifurcation diagram",
    async run(report) {
      const [plain, marked] = await isolated(import.meta.url, "bifurcations");
      report.note(
        `500 Rössler runs to t = 500 take ${duration(plain)} on one thread, and ${duration(marked)} with the last 40 peaks of x.`,
      );
      report.target("With `keepEvents` over without an event", marked / plain, { atMost: 2 });
    },
  },
  {
    name: "Bands",
    async run(report, { quick }) {
      const samples = quick ? 1e5 : 1e6;
      const { seconds, megabytes } = await isolated(import.meta.url, "bands", samples);
      report.note(`A summary of two variables at 201 times, over ${samples} runs, takes ${duration(seconds)}.`);
      report.target("The process's peak memory", megabytes, {
        atMost: 400,
        unit: " MB",
        partial: quick ? "a tenth of the runs" : undefined,
      });
    },
  },
];
