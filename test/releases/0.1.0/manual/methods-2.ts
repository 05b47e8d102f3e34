import { defineProblem, solve } from "ivim";

// u_t = u_xx + u(1 − u) on [0, 1], with u = 0 at both ends.
const n = 2000;
const heat = defineProblem({
  rhs(_t, u, du) {
    for (let i = 0; i < n; i++) {
      du[i] = ((u[i - 1] ?? 0) - 2 * u[i] + (u[i + 1] ?? 0)) * (n + 1) ** 2 + u[i] * (1 - u[i]);
    }
  },
  initial: Array.from({ length: n }, (_, i) => Math.sin((Math.PI * (i + 1)) / (n + 1))),
  band: { lower: 1, upper: 1 },
  span: [0, 0.5],
});
console.log((await solve(heat, { saveAt: [0.5] })).final[n / 2]);
