import { defineProblem, linspace, solve, sweep } from "ivim";

const lorenz = defineProblem({
  equations: `
    x' = sigma*(y - x)
    y' = x*(rho - z) - y
    z' = x*y - beta*z`,
  parameters: { sigma: 10, rho: 28, beta: 8 / 3 },
  initial: { x: 1, y: 0, z: 0 },
  span: [0, 10],
});

const solution = await solve(lorenz, { rtol: 1e-9 });
console.log(solution.at(2.5)); // the state at any time

const runs = await sweep(lorenz, { vary: { rho: linspace(0, 28, 10_000) }, backend: "auto" });
console.log(runs.final[0]); // x at the end, one value per run
