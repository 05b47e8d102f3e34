// The three examples of Salkuyeh and Tavakoli, "Interpolated variational iteration method for initial value problems".
import { defineProblem, ivim } from "ivim";

const { SQRT2, cos, log, sin, tanh } = Math;

/** `method(nodes, iterations)` is the paper's choice of multiplier, and `largest` its largest n and m. */
function example({ spec, settings, ...rest }) {
  const method = (nodes, iterations) => ivim({ nodes, iterations, ...settings });
  return { problem: defineProblem(spec), method, ...rest };
}

export const examples = [
  example({
    title: "Example 1: u′ = 2u − u² + 1",
    spec: { equations: "u' = 2*u - u^2 + 1", initial: { u: 0 }, span: [0, 1] },
    settings: { multiplier: { alpha: [-2] } },
    exact: (t) => [1 + SQRT2 * tanh(SQRT2 * t + log((SQRT2 - 1) / (SQRT2 + 1)) / 2)],
    largest: [4000, 40],
  }),
  example({
    title: "Example 2: u′ = 5/3 · (u²)^(1/5) · cos t",
    spec: { equations: "u' = 5/3*(u^2)^(1/5)*cos(t)", initial: { u: 0 }, span: [0, 3] },
    // u = 0 also solves this problem, and iterates that start there stay there.
    settings: { guess: ["t"] },
    // The paper prints t^(5/3) sin t, which does not satisfy the equation.
    exact: (t) => [sin(t) ** (5 / 3)],
    largest: [4000, 40],
  }),
  example({
    title: "Example 3: u″ − 2u′² + u′ + u = g(t)",
    spec: {
      equations: `
        g = t + 2*sin(t/2)^2 - 8*sin(t/2)^4
        u'' = 2*u'^2 - u' - u + g`,
      initial: { u: 0, "u'": 0 },
      span: [0, 1.5],
    },
    settings: { multiplier: { alpha: [0, 1] } },
    exact: (t) => [t - sin(t), 1 - cos(t)],
    largest: [1000, 15],
  }),
];

/** The absolute error of one variable at each node. */
export const errors = ({ exact }, { t, y }, variable) =>
  t.map((time, i) => Math.abs(y[variable][i] - exact(time)[variable]));

/** The largest error over all nodes and variables. */
export const largestError = (item, solution) =>
  Math.max(...solution.y.map((_, variable) => errors(item, solution, variable).reduce((a, b) => Math.max(a, b))));
