// Lorenz over a range of rho. Errors are taken on 256 evenly spaced runs, against a Taylor series.
import { caseNamed } from "./named.mjs";
import { nonstiffCases } from "./nonstiff.mjs";

/** @import { Runs, SweepCase } from "../types.ts" */

const SAMPLES = 256;
const { problem, rates } = caseNamed(nonstiffCases, "Lorenz");

/**
 * The state at t = 1, to rounding error: 64 steps of degree 24. It shares nothing with the solvers under test.
 * @param {number} rho
 */
function taylorSolution(rho) {
  const { sigma, beta } = problem.parameters ?? {};
  const h = 1 / 64;
  let state = Object.values(problem.initial);
  for (let step = 0; step < 64; step++) {
    const [x, y, z] = state.map((value) => [value]);
    for (let k = 0; k < 24; k++) {
      /** @param {number[]} series */
      const timesX = (series) => series.reduce((sum, term, j) => sum + term * x[k - j], 0);
      const slopes = [sigma * (y[k] - x[k]), rho * x[k] - timesX(z) - y[k], timesX(y) - beta * z[k]];
      [x, y, z].forEach((series, j) => series.push((h * slopes[j]) / (k + 1)));
    }
    state = [x, y, z].map((series) => series.reduceRight((sum, term) => sum + term));
  }
  return state;
}

/** @type {(runs: Runs, run: number) => number} */
export const valueOfRun = ({ from, to, count }, run) => from + ((to - from) * run) / (count - 1);

/**
 * The states of the sampled runs, one after another, from one array per variable.
 * @type {(runs: Runs, final: readonly ArrayLike<number>[]) => number[]}
 */
export const sampledStates = ({ stride }, final) =>
  Array.from({ length: SAMPLES }, (_, k) => final.map((values) => values[k * stride])).flat();

/**
 * The sweep in which every `stride`th run is sampled. A stride of 257 makes 65,536 runs.
 * @type {(stride: number) => SweepCase}
 */
export function lorenzSweep(stride) {
  const runs = { parameter: "rho", from: 0, to: 21, count: (SAMPLES - 1) * stride + 1, stride };
  const reference = Array.from({ length: SAMPLES }, (_, k) => taylorSolution(valueOfRun(runs, k * stride))).flat();
  return { name: "Lorenz sweep", problem: { ...problem, span: [0, 1] }, rates, runs, reference };
}
