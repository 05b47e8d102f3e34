import { defineProblem, rungeKutta, solve } from "ivim";

const heun = rungeKutta({ order: 2, a: [[], [1]], b: [0.5, 0.5], bHat: [1, 0] });
const decay = defineProblem({ equations: "y' = -y", initial: { y: 1 }, span: [0, 1] });
console.log((await solve(decay, { method: heun })).final[0], Math.exp(-1));
