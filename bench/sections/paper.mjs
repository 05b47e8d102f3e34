import { ivim, solve, solveSync } from "ivim";
import { examples, largestError } from "../../examples/paper/examples.mjs";
import { duration, rounded } from "../../scripts/format.mjs";
import { isolated } from "../harness/isolated.mjs";
import { sideBySide } from "../harness/timing.mjs";
import { doubleLoop, scalarLoop } from "../peers/double-loop.mjs";

/** @import { Solution } from "ivim" */
/** @import { Term } from "../peers/double-loop.mjs" */
/** @import { Options, Part } from "../types.ts" */

export const title = "The paper's method";

const [riccati] = examples;
/** @param {Options} options */
const roundsFor = ({ quick }) => ({ rounds: quick ? 2 : 5, budget: 0.05 });

/** Example, n, m, and the seconds that the paper prints: for its IVIM and, where it has one, for the symbolic VIM. */
const PRINTED = [
  ...[0.015, 0.093, 0.109, 0.204, 0.672, 2.485, 20.034, 383.469].map((vim, k) => [1, 41, k + 1, 0, vim]),
  ...[0.265, 0.859, 1.891, 3.203].map((seconds, k) => [1, 1000 * (k + 1), 40, seconds]),
  ...[0, 0.016, 0.031, 0.047].map((seconds, k) => [2, 2 ** (k + 5) + 1, 10, seconds]),
  ...[0.281, 0.891, 2.234, 3.484].map((seconds, k) => [2, 1000 * (k + 1), 40, seconds]),
  [3, 20, 1, 0.01, 0.046],
  [3, 20, 2, 0.012, 0.313],
  [3, 20, 3, 0.012, 1.531],
  [3, 20, 4, 0.014, 16.75],
  [3, 20, 5, 0.015],
  [3, 1000, 5, 0.082],
  [3, 1000, 15, 0.201],
];

/** @type {(example: typeof riccati, nodes: number, iterations: number) => () => Promise<Solution>} */
function paperSolve(example, nodes, iterations) {
  const method = example.method(nodes, iterations);
  return () => solve(example.problem, { method });
}

/** @type {Part["run"]} */
async function tables(report, options) {
  const jobs = PRINTED.map(([number, n, m]) => paperSolve(examples[number - 1], n, m));
  const times = await sideBySide(jobs, { ...roundsFor(options), budget: 0.01 });
  /** @param {number | undefined} seconds */
  const printed = (seconds) => (seconds === undefined ? "–" : `${seconds.toFixed(3)} s`);
  report.note(
    "The paper's runs, through `solve`, warm. Its own times are from another machine and language, so they only give scale.",
  );
  report.table(
    ["Example", "n", "m", "Largest error", "Time", "Paper's IVIM", "Paper's VIM"],
    PRINTED.map(([number, n, m, theirs, vim], k) => {
      const error = largestError(examples[number - 1], times[k].result);
      return [number, n, m, error.toExponential(1), duration(times[k].seconds), printed(theirs), printed(vim)];
    }),
  );
}

/**
 * Times a solve beside a loop, which must have computed the same values.
 * @param {() => Solution | Promise<Solution>} solution
 * @param {() => Float64Array} loop
 * @param {Options} options
 */
async function race(solution, loop, options) {
  const values = async () => (await solution()).y[0];
  const [ours, theirs] = await sideBySide([values, loop], roundsFor(options));
  if (!theirs.result.every((value, i) => Math.abs(value - ours.result[i]) < 1e-10)) {
    throw new Error("ivim and the loop disagree.");
  }
  return { ours: ours.seconds, theirs: theirs.seconds };
}

/** @type {Part["run"]} */
async function recurrence(report, options) {
  const { ours, theirs } = await race(paperSolve(riccati, 4000, 40), () => doubleLoop(4000, 40), options);
  report.note(
    `Example 1 at n = 4000, m = 40 takes ${duration(ours)} through \`solve\`, and ${duration(theirs)} by the direct double loop with tabulated weights.`,
  );
  report.target("Example 1 over the direct double loop", theirs / ours, { atLeast: 500 });
}

/**
 * Runs in a process of its own: how far one solve raises the peak of resident memory, in bytes.
 * @param {number} nodes
 */
export async function memoryOfSolve(nodes) {
  await paperSolve(riccati, 1000, 40)();
  globalThis.gc?.();
  const before = process.memoryUsage.rss();
  await paperSolve(riccati, nodes, 40)();
  return process.resourceUsage().maxRSS * 1024 - before;
}

/** @type {Part["run"]} */
async function scaling(report, options) {
  const sizes = [1e3, 1e4, 1e5, 1e6];
  const times = (
    await sideBySide(
      sizes.map((nodes) => paperSolve(riccati, nodes, 40)),
      roundsFor(options),
    )
  ).map(({ seconds }) => seconds);
  // On smaller grids, the solve's memory is lost in that of Node itself.
  const bytes = [];
  for (const nodes of [1e6, 1e7]) bytes.push(await isolated(import.meta.url, "memoryOfSolve", nodes));
  report.note("Example 1 with m = 40, as the grid grows.");
  report.table(
    ["Nodes", "Time"],
    sizes.map((nodes, k) => [nodes.toLocaleString("en-US"), duration(times[k])]),
  );
  const [million, tenMillion] = bytes.map((count) => rounded(count / 1e6));
  report.note(
    `A solve raises peak memory by ${million} MB at a million nodes, and by ${tenMillion} MB at ten million.`,
  );
  const growth = Math.max(...times.slice(1).map((seconds, k) => seconds / times[k]));
  report.target("Time for ten times the nodes, at worst", growth, { atMost: 12 });
  report.target("Memory for ten times the nodes", bytes[1] / bytes[0], { atMost: 12 });
}

/**
 * Multipliers as text, each with its H for the scalar loop.
 * @type {Record<string, Term>}
 */
const MULTIPLIERS = {
  "-exp(2*(t - s))": (s, t, u, f) => Math.exp(2 * (t - s)) * (2 * u - f),
  "-1/(1 + (t - s)^2)": (s, t, u, f) => {
    const lambda = -1 / (1 + (t - s) * (t - s));
    return lambda * (f - 2 * (t - s) * lambda * u);
  },
};

/**
 * Runs in a process of its own. `solveSync` keeps the sum on one thread.
 * @param {string} lambda
 * @param {Options} options
 */
export function denseRace(lambda, options) {
  const method = ivim({ nodes: 2000, iterations: 5, multiplier: { lambda } });
  return race(
    () => solveSync(riccati.problem, { method }),
    () => scalarLoop(MULTIPLIERS[lambda], 2000, 5),
    options,
  );
}

/** @type {Part["run"]} */
async function dense(report, options) {
  const rows = [];
  for (const lambda of Object.keys(MULTIPLIERS)) {
    const { ours, theirs } = await isolated(import.meta.url, "denseRace", lambda, options);
    rows.push([`\`${lambda}\``, duration(ours), duration(theirs)]);
    report.target(`Dense sum over the scalar loop, \`${lambda}\``, theirs / ours, { atLeast: 1.7 });
  }
  report.note("Example 1 with a general multiplier, at n = 2000 and m = 5, on one thread.");
  report.table(["λ(s, t)", "ivim", "Scalar loop"], rows);
}

export const parts = [
  { name: "tables", run: tables },
  { name: "recurrence", run: recurrence },
  { name: "scaling", run: scaling },
  { name: "dense", run: dense },
];
