// A new basis: polynomials through Gauss–Lobatto nodes. It is plain data, so it runs on the GPU as it stands.
import { adaptiveIvim, createSolver, defineProblem, linspace } from "ivim";
import { polynomialRule, type Basis, type Rule } from "ivim/core";
import { checkBasis } from "ivim/testing";

/** The ends of [0, 1], and the n − 1 points between them where the Legendre polynomial P_n turns. */
function lobattoNodes(n: number): number[] {
  return Array.from({ length: n + 1 }, (_, j) => {
    // Newton's method on x·P_n − P_(n−1), which has these zeros on [−1, 1] and the slope (n + 1)·P_n.
    let x = -Math.cos((Math.PI * j) / n);
    for (let turn = 0; turn < 10; turn++) {
      let [before, last] = [1, x];
      for (let k = 1; k < n; k++) [before, last] = [last, ((2 * k + 1) * x * last - k * before) / (k + 1)];
      x -= (x * last - before) / ((n + 1) * last);
    }
    return (x + 1) / 2;
  });
}

// Compiled code is kept per rule, so each is made once.
const rules: Rule[] = [];

const lobatto: Basis = {
  kind: "basis",
  name: "lobatto",
  panelSize: (intervals) => Math.min(intervals, 8),
  windowSize: (tolerance) => (tolerance > 1e-8 ? 5 : 8),
  // polynomialRule works out the weights, cardinals and error estimate. These nodes earn order 2n.
  rule: (size) => (rules[size] ??= polynomialRule(lobattoNodes(size), 2 * size)),
};

console.log(`Passed: ${(await checkBasis(lobatto)).join("; ")}`);

const solver = createSolver({ plugins: [lobatto], method: adaptiveIvim({ basis: "lobatto", multiplier: "constant" }) });
const spring = defineProblem({
  equations: "x'' = -w^2*x",
  parameters: { w: 1 },
  initial: { x: 1, "x'": 0 },
  span: [0, 2],
});

const w = linspace(1, 3, 1000);
for (const backend of ["cpu", "gpu"]) {
  const { final, stats } = await solver.sweep(spring, { vary: { w }, backend });
  const error = Math.max(...w.map((rate, run) => Math.abs(final[0][run] - Math.cos(2 * rate))));
  console.log(`${stats.backend} in ${stats.precision}: largest error ${error.toExponential(1)}`);
}
solver.dispose();
