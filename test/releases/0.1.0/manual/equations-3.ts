import { defineProblem, solve } from "ivim";

const vanDerPol = defineProblem({
  rhs(t, y, dy, p) {
    dy[0] = y[1];
    dy[1] = p.mu * (1 - y[0] ** 2) * y[1] - y[0];
  },
  jacobian(t, y, J, p) {
    J[0][1] = 1;
    J[1][0] = -2 * p.mu * y[0] * y[1] - 1;
    J[1][1] = p.mu * (1 - y[0] ** 2);
  },
  names: ["x", "v"],
  parameters: { mu: 100 },
  initial: [2, 0],
  span: [0, 200],
});

console.log((await solve(vanDerPol)).final);
