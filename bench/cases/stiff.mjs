// Three problems from the Bari test set for IVP solvers, and one of Prothero and Robinson's kind.
// `floor` is the size below which an error counts as absolute. Every solver gets atol = floor × rtol.

/** @import { PeerCase } from "../types.ts" */

/** @type {PeerCase[]} */
const cases = [
  {
    name: "HIRES",
    problem: {
      equations: `
        q = 280*y6*y8 - 1.81*y7
        y1' = -1.71*y1 + 0.43*y2 + 8.32*y3 + 0.0007
        y2' = 1.71*y1 - 8.75*y2
        y3' = -10.03*y3 + 0.43*y4 + 0.035*y5
        y4' = 8.32*y2 + 1.71*y3 - 1.12*y4
        y5' = -1.745*y5 + 0.43*y6 + 0.43*y7
        y6' = -280*y6*y8 + 0.69*y4 + 1.71*y5 - 0.43*y6 + 0.69*y7
        y7' = q
        y8' = -q`,
      initial: { y1: 1, y2: 0, y3: 0, y4: 0, y5: 0, y6: 0, y7: 0, y8: 0.0057 },
      span: [0, 321.8122],
    },
    helpers: { p: "280 * y5 * y7" },
    rates: [
      "-1.71 * y0 + 0.43 * y1 + 8.32 * y2 + 0.0007",
      "1.71 * y0 - 8.75 * y1",
      "-10.03 * y2 + 0.43 * y3 + 0.035 * y4",
      "8.32 * y1 + 1.71 * y2 - 1.12 * y3",
      "-1.745 * y4 + 0.43 * y5 + 0.43 * y6",
      "-p + 0.69 * y3 + 1.71 * y4 - 0.43 * y5 + 0.69 * y6",
      "p - 1.81 * y6",
      "1.81 * y6 - p",
    ],
    jacobian: [
      [-1.71, 0.43, 8.32, 0, 0, 0, 0, 0],
      [1.71, -8.75, 0, 0, 0, 0, 0, 0],
      [0, 0, -10.03, 0.43, 0.035, 0, 0, 0],
      [0, 8.32, 1.71, -1.12, 0, 0, 0, 0],
      [0, 0, 0, 0, -1.745, 0.43, 0.43, 0],
      [0, 0, 0, 0.69, 1.71, "-280 * y7 - 0.43", 0.69, "-280 * y5"],
      [0, 0, 0, 0, 0, "280 * y7", -1.81, "280 * y5"],
      [0, 0, 0, 0, 0, "-280 * y7", 1.81, "-280 * y5"],
    ],
    reference: [
      0.0007371312573325725, 0.0001442485726316196, 5.888729740967682e-5, 0.0011756513432831595, 0.0023863561988315073,
      0.006238968252743142, 0.0028499983951861037, 0.0028500016048138874,
    ],
    floor: 0.0001,
  },
  {
    name: "ROBER",
    problem: {
      equations: `
        y1' = -0.04*y1 + 1e4*y2*y3
        y2' = 0.04*y1 - 1e4*y2*y3 - 3e7*y2^2
        y3' = 3e7*y2^2`,
      initial: { y1: 1, y2: 0, y3: 0 },
      span: [0, 100000000000.0],
    },
    helpers: { slow: "1e4 * y1 * y2 - 0.04 * y0", fast: "3e7 * y1 * y1" },
    rates: ["slow", "-slow - fast", "fast"],
    jacobian: [
      [-0.04, "1e4 * y2", "1e4 * y1"],
      [0.04, "-1e4 * y2 - 6e7 * y1", "-1e4 * y1"],
      [0, "6e7 * y1", 0],
    ],
    reference: [2.083340149700118e-8, 8.333360770330112e-14, 0.9999999791665107],
    floor: 1e-7,
  },
  {
    name: "VDPOL",
    problem: {
      equations: "y'' = mu*(1 - y^2)*y' - y",
      initial: { y: 2, "y'": 0 },
      span: [0, 2000],
      parameters: { mu: 1000 },
    },
    rates: ["y1", "mu * (1 - y0 * y0) * y1 - y0"],
    jacobian: [
      [0, 1],
      ["-2 * mu * y0 * y1 - 1", "mu * (1 - y0 * y0)"],
    ],
    reference: [1.706167732210165, -0.0008928097009822218],
  },
  {
    name: "Prothero–Robinson",
    problem: {
      equations: "u' = -(u - cos(t))/eps - sin(t)",
      initial: { u: 2 },
      span: [0, 10],
      parameters: { eps: 1e-8 },
    },
    rates: ["(cos(t) - y0) / eps - sin(t)"],
    jacobian: [["-1 / eps"]],
    reference: [-0.8390715290764524],
  },
];

export const stiffCases = cases.map((item) => ({ levels: [1e-4, 1e-6, 1e-8], ...item }));
