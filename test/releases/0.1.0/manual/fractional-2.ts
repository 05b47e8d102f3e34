import { defineProblem, solve } from "ivim";

const problem = defineProblem({
  rhs(t, y, dy) {
    dy[0] = y[1] - y[0];
    dy[1] = (t > 1 ? 1 : 0) - y[0];
  },
  orders: [0.5, 1.5],
  initial: [1, 0],
  initialDerivatives: [0, 2],
  breakpoints: [1],
  span: [0, 3],
});

console.log((await solve(problem)).final);
