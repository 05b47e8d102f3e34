import { defineProblem, linspace, simulate, solveSync } from "ivim";
import { duration, rounded } from "../../scripts/format.mjs";
import { isolated } from "../harness/isolated.mjs";
import { sideBySide } from "../harness/timing.mjs";

/** @import { Options, Part } from "../types.ts" */

export const title = "Doses, data and switches";

/** @type {Record<string, { counts: number[], problemOf: (count: number, seed: number) => import("ivim").Problem }>} */
const MODELS = {
  "Oral doses, twice a day": {
    counts: [1000, 10_000, 40_000],
    problemOf(count, seed) {
      const at = linspace(0, 12 * (count - 1), count);
      return defineProblem({
        equations: "gut' = -ka*gut; central' = ka*gut - cl*central/v",
        parameters: { ka: 1.1, cl: 3, v: 30 },
        initial: { gut: 0, central: 0 },
        span: [0, 12 * count],
        events: [{ at, values: { amount: at.map((t) => 100 + 20 * Math.sin(seed + t)) }, then: "gut += amount" }],
      });
    },
  },
  "An epidemic on daily data": {
    counts: [365, 3650, 36_500],
    problemOf(count, seed) {
      const x = linspace(0, count - 1, count);
      const y = x.map((day) => 0.2 + 0.1 * Math.sin(day / 58) + 0.03 * Math.sin(seed + day * day));
      return defineProblem({
        equations: "S' = 0.01*R - beta(t)*S*I; I' = beta(t)*S*I - 0.1*I; R' = 0.1*I - 0.01*R",
        initial: { S: 0.99, I: 0.01, R: 0 },
        span: [0, count],
        tables: { beta: { x, y } },
      });
    },
  },
};

/** @param {Options} options */
const roundsFor = ({ quick }) => ({ rounds: quick ? 4 : 10, budget: 0.1 });

/**
 * Runs in a process of its own, as do the next two.
 * @param {string} name
 * @param {Options} options
 */
export async function byCount(name, options) {
  const { counts, problemOf } = MODELS[name];
  let seed = 0;
  const jobs = counts.flatMap((count) => {
    const problem = problemOf(count, seed);
    return [() => solveSync(problem).stats.steps, () => solveSync(problemOf(count, ++seed)).stats.steps];
  });
  const timings = await sideBySide(jobs, roundsFor(options));
  return counts.map((count, k) => ({
    count,
    steps: timings[2 * k].result,
    warm: timings[2 * k].seconds,
    anew: timings[2 * k + 1].seconds,
  }));
}

/** @param {Options} options */
export async function advancing(options) {
  const [count, step] = [10_000, 0.01];
  const problem = defineProblem({ equations: "x'' = -x", initial: { x: 1, "x'": 0 }, span: [0, count * step] });
  const simulation = simulate(problem);
  const advanceAll = () => {
    for (let k = 0; k < count; k++) simulation.advance(simulation.t + step);
  };
  const solveAll = () => void solveSync(problem, { maxStep: step, saveAt: [count * step] });
  const [advance, solve] = await sideBySide([advanceAll, solveAll], roundsFor(options));
  return { advance: advance.seconds / count, step: solve.seconds / count };
}

export function refusing() {
  const start = performance.now();
  try {
    solveSync(defineProblem({ equations: "y' = sign(sin(1e9*t))", initial: { y: 0 }, span: [0, 1] }));
  } catch (error) {
    if (/** @type {import("ivim").IvimError} */ (error).code === "max-steps") return (performance.now() - start) / 1000;
  }
  throw new Error("The fast switch was not refused with max-steps.");
}

/** @type {Part["run"]} */
async function rows(report, options) {
  const table = [];
  for (const name of Object.keys(MODELS)) {
    const timings = await isolated(import.meta.url, "byCount", name, options);
    for (const { count, steps, warm, anew } of timings)
      table.push([name, count, steps, duration(warm), duration(warm / count), duration(anew)]);
    report.target(`${name}, ${timings[1].count} rows`, 1000 * timings[1].warm, { atMost: 50, unit: " ms" });
  }
  report.note(
    "Warm `solveSync` calls with the default options. The last column includes `defineProblem`, with new numbers.",
  );
  report.table(["Model", "Rows", "Steps", "Warm", "For each row", "With new data"], table);
}

/** @type {Part["run"]} */
async function simulation(report, options) {
  const { advance, step } = await isolated(import.meta.url, "advancing", options);
  report.note(
    `An \`advance\` of one step takes ${duration(advance)}, where a step within a solve takes ${duration(step)}.`,
  );
  report.target("What `simulate` adds to an `advance`", 1e6 * (advance - step), { atMost: 2, unit: " µs" });
}

/** @type {Part["run"]} */
async function refusal(report) {
  const seconds = await isolated(import.meta.url, "refusing");
  report.note(`From text to its refusal, \`y' = sign(sin(1e9*t))\` takes ${rounded(seconds)} s.`);
  report.target("Refusing too many switches", seconds, { atMost: 1, unit: " s" });
}

export const parts = [
  { name: "Doses and rows", run: rows },
  { name: "Simulation", run: simulation },
  { name: "Refusal", run: refusal },
];
