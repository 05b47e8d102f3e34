import { adaptiveIvim, defineProblem, radau, rungeKutta, solve } from "ivim";

const vanDerPol = defineProblem({
  equations: "y'' = mu*(1 - y^2)*y' - y",
  parameters: { mu: 200 },
  initial: { y: 2, "y'": 0 },
  span: [0, 400],
});

for (const method of [adaptiveIvim(), adaptiveIvim({ basis: radau(), multiplier: "linearised" }), rungeKutta()]) {
  const { final, stats } = await solve(vanDerPol, { method });
  console.log(stats.method, final[0], `${stats.steps} steps, ${stats.switches} switches`);
}
