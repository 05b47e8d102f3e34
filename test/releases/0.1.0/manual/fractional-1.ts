import { defineProblem, linspace, solve, sweep } from "ivim";

const relaxation = defineProblem({
  equations: "D^a y = -10*y",
  parameters: { a: 0.6 },
  initial: { y: 1, "y'": 0 }, // y' is used only where a > 1
  span: [0, 5],
});

const solution = await solve(relaxation, { rtol: 1e-9 });
console.log(solution.final[0], solution.at(0.1)[0]); // 0.01740287745…

const runs = await sweep(relaxation, { vary: { a: linspace(0.1, 1.9, 19) } });
console.log(runs.final[0]);
