import { defineProblem, linspace, sweepChunks } from "ivim";

const decay = defineProblem({ equations: "y' = -a*y", parameters: { a: 1 }, initial: { y: 1 }, span: [0, 1] });

let total = 0;
for await (const chunk of sweepChunks(decay, { vary: { a: linspace(0, 1, 500), y: linspace(1, 2, 500) } })) {
  for (const value of chunk.final[0]) total += value;
}
console.log(total / 500 ** 2);
