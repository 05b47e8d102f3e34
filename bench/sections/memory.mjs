import { defineProblem, solveSync } from "ivim";
import { duration, rounded } from "../../scripts/format.mjs";
import { compare } from "../harness/comparison.mjs";
import { isolated } from "../harness/isolated.mjs";
import { sideBySide } from "../harness/timing.mjs";
import { ivimSolve } from "../peers/ivim.mjs";
import { mackeyGlassBySteps, methodOfSteps } from "../peers/method-of-steps.mjs";

/** @import { Case, Compared, Options, Part } from "../types.ts" */

export { plan } from "./stiff.mjs";

export const title = "Delays and integrals";

const MACKEY_GLASS = "y' = 0.2*y(t - 17)/(1 + y(t - 17)^10) - 0.1*y";

/** @type {(Case & Compared)[]} */
export const cases = [
  {
    name: "Mackey–Glass",
    problem: { equations: MACKEY_GLASS, initial: { y: 1.2 }, span: [0, 300] },
    reference: [],
    levels: [1e-4, 1e-6, 1e-8],
  },
];

/** @param {Case} item */
export const referenceOf = async (item) => ({ reference: mackeyGlassBySteps(item, 24, 1e-14) });

/** @param {Options} options */
export const contenders = (options) => [ivimSolve("ivim default", options), ...methodOfSteps()];

export const ratios = [
  { label: "Default over the method of steps on odex", ours: ["ivim default"], theirs: ["odex"], target: 3 },
];

/** @type {Record<string, [equations: string, end: number]>} */
const GROWING = {
  "A delay": [MACKEY_GLASS, 1000],
  "A kernel that separates": ["y' = sin(t) - integral(exp(s - t)*y(s), s)", 1000],
  "A convolution": ["y' = sin(t) - y - integral(y(s)/(1 + t - s)^2, s)", 100],
  "A singular convolution": ["y' = sin(t) - y - integral(y(s)/sqrt(t - s), s)", 100],
  "A Caputo derivative on the right": ["y' = sin(t) - y - D^0.5 y", 100],
};

/**
 * Runs in a process of its own.
 * @param {string} name
 */
export async function bySpan(name) {
  const [equations, end] = GROWING[name];
  const problem = defineProblem({ equations, initial: { y: 1.2 }, span: [0, end] });
  const jobs = [end, 10 * end].map((to) => () => solveSync(problem, { span: [0, to] }).stats.steps);
  return (await sideBySide(jobs, { rounds: 2, budget: 0.1 })).map(({ seconds }) => seconds);
}

/** @type {Part["run"]} */
async function growth(report) {
  const rows = [];
  for (const [name, [, end]] of Object.entries(GROWING)) {
    const [short, long] = await isolated(import.meta.url, "bySpan", name);
    rows.push([name, end, duration(short), duration(long), rounded(long / short)]);
    report.target(`${name}: ten times the span`, long / short, { atMost: 15 });
  }
  report.table(["Memory", "Span", "Time", "For ten times the span", "Ratio"], rows);
}

/** @type {Part[]} */
export const parts = [
  { name: "Mackey–Glass", run: (report, options) => compare(import.meta.url, cases, report, options) },
  { name: "Growth", run: growth },
];
