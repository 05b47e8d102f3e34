import { defineProblem, linspace, sweep } from "ivim";

const epidemic = defineProblem({
  equations: "S' = -beta*S*I; I' = beta*S*I - gamma*I",
  parameters: { beta: 0.5, gamma: 0.1 },
  initial: { S: 0.999, I: 0.001 },
  span: [0, 160],
});

const runs = await sweep(epidemic, {
  vary: { beta: linspace(0.1, 1, 100), gamma: linspace(0.05, 0.3, 100) },
  reduce: { peak: { max: "I" } },
});
console.log(runs.count, runs.reduced.peak[9999], runs.failures);
