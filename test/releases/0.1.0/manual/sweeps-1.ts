import { defineProblem, linspace, sweep } from "ivim";

const lorenz = defineProblem({
  equations: "x' = sigma*(y - x); y' = x*(rho - z) - y; z' = x*y - beta*z",
  parameters: { sigma: 10, rho: 28, beta: 8 / 3 },
  initial: { x: 1, y: 0, z: 0 },
  span: [0, 1],
});

const runs = await sweep(lorenz, {
  vary: { rho: linspace(0, 28, 1000), x: [-1, 1] },
  saveAt: [0.25, 0.5],
  reduce: { highest: { max: "z" }, energy: { mean: "x^2 + y^2" } },
});

const run = 999 * 2 + 1; // the last rho, with the second x
console.log(runs.final[0][run], runs.saved[0][run * 2 + 1], runs.reduced.highest[run], runs.stats);
