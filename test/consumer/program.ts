// What a stranger might write. The tests install the package beside it, and run it on each host.
import { defineProblem, linspace, readTable, solve, sweep } from "ivim";

const decay = defineProblem({ equations: "y' = -k*y", parameters: { k: 1 }, initial: { y: 1 }, span: [0, 1] });
const accuracy = { rtol: 1e-10, atol: 1e-12 };

/** A sweep does not wait for its workers to start, so it is tried up to `tries` times, until they have taken part. */
export async function run(tries = 100) {
  const solution = await solve(decay, accuracy);
  const k = linspace(0, 5, 20_001);
  const options = { vary: { k }, threads: 2, ...accuracy };
  let runs = await sweep(decay, options);
  while (runs.stats.threads < 2 && --tries > 0) runs = await sweep(decay, options);
  let sweepError = 0;
  for (let i = 0; i < k.length; i++) sweepError = Math.max(sweepError, Math.abs(runs.final[0][i] - Math.exp(-k[i])));
  return {
    solveError: Math.abs(solution.at(0.5)[0] - Math.exp(-0.5)),
    sweepError,
    times: Array.from((await readTable("Time;y\n0,5;1\n2;3")).t),
    threads: runs.stats.threads,
  };
}

/** Never called: it fails to compile if the published types have lost the names. */
export function misspelt() {
  // @ts-expect-error The parameter is k.
  return sweep(decay, { vary: { kk: [1] } });
}
