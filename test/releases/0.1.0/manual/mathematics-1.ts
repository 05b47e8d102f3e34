import { defineProblem, ivim, solve } from "ivim";

const riccati = defineProblem({ equations: "u' = 2*u - u^2 + 1", initial: { u: 0 }, span: [0, 1] });
const method = ivim({
  nodes: 41,
  iterations: 6,
  multiplier: { alpha: [-2] },
  onIterate: ({ iteration, at, change }) => console.log(iteration, at(1)[0], change),
});
console.log((await solve(riccati, { method })).stats.lastChange);
