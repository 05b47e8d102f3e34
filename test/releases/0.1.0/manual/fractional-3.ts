import { cubicSpline, defineProblem, ivim, solve } from "ivim";

const relaxation = defineProblem({ equations: "D^0.5 y = -y", initial: { y: 1 }, span: [0, 1] });
const solution = await solve(relaxation, { method: ivim({ nodes: 513, basis: cubicSpline() }) });
console.log(solution.final[0]); // e · erfc(1) = 0.42758357…
