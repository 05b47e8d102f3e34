import { defineProblem, linspace, solve } from "ivim";

const problem = defineProblem({
  equations: "y'' = mu*(1 - y^2)*y' - y",
  parameters: { mu: 5 },
  initial: { y: 2, "y'": 0 },
  span: [0, 20],
});
const solution = await solve(problem, { rtol: 1e-8, saveAt: linspace(0, 20, 201) });
console.log(solution.y[0][200]);
