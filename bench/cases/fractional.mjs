// Caputo problems with known solutions. The first is from Diethelm, Ford and Freed; its gamma factors are worked out
// here for the baseline. `orders` has one entry per variable, and every initial derivative is zero.

/** @import { FractionalCase } from "../types.ts" */

/** @type {Omit<FractionalCase, "levels">[]} */
const cases = [
  {
    name: "Nonlinear",
    problem: {
      equations:
        "D^a y = 40320*t^(8 - a)/gamma(9 - a) - 3*gamma(5 + a/2)/gamma(5 - a/2)*t^(4 - a/2) + 9/4*gamma(a + 1) + (1.5*t^(a/2) - t^4)^3 - abs(y)^1.5",
      initial: { y: 0 },
      span: [0, 1],
      parameters: { a: 0.5 },
    },
    orders: [0.5],
    helpers: {
      root: "sqrt(t)",
      fourth: "sqrt(root)",
      t4: "t * t * t * t",
      w: "1.5 * fourth - t4",
      forcing: "2.872939281071154 * t4 * t * t * t * root - 6.368836376695024 * t * t * t * root * fourth",
    },
    rates: ["forcing + 1.9940105822687055 + w * w * w - abs(y0) * sqrt(abs(y0))"],
    reference: [0.25],
  },
  {
    name: "Stiff relaxation",
    problem: { equations: "D^0.6 y = -10*y", initial: { y: 1 }, span: [0, 5] },
    orders: [0.6],
    rates: ["-10 * y0"],
    reference: [0.017402877449557267],
  },
  {
    name: "Order 1.8",
    problem: { equations: "D^1.8 y = 1 - y", initial: { y: 0, "y'": 0 }, span: [0, 20] },
    orders: [1.8],
    rates: ["1 - y0"],
    reference: [0.977932015453384],
  },
  {
    name: "Mixed orders",
    problem: {
      equations: `
        D^0.5 x = 2*y^1.5/gamma(2.5)
        y' = 1 + x - t^2`,
      initial: { x: 0, y: 0 },
      span: [0, 2],
    },
    orders: [0.5, 1],
    rates: ["1.50450555612735 * y1 * sqrt(abs(y1))", "1 + y0 - t * t"],
    reference: [4.0, 2.0],
  },
];

export const fractionalCases = cases.map((item) => ({ levels: [1e-6], ...item }));
