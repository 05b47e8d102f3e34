// A new method: Heun's, of order 2, with Euler's step to tell its error.
// Step sizes, events, saving and limits are the driver's work, so the method is only its formulas.
import { defineProblem, linspace, solve, sweep } from "ivim";
import { add, combine, combineInto, fillWeights, kernelNorm, meanSquare, sqrt, vectors } from "ivim/core";
import type { Scheme, SteppingMethod } from "ivim/core";
import { checkMethod } from "ivim/testing";

/** The weights of the two slopes in the state at t + θh. θ = 1 gives the step itself. */
const weightsAt = (theta: number): number[] => [theta - theta ** 2 / 2, theta ** 2 / 2];
/** Heun's weights less Euler's. */
const ERROR = [-0.5, 0.5];

const scheme: Scheme = {
  errorOrder: 2,
  degree: 2,

  // The plain form serves any problem on the CPU. It is all that a method needs.
  stepper(system) {
    const slopes = vectors(2, system.size);
    const [spare, scales] = vectors(2, system.size);
    return {
      attempt(t, h, y, next) {
        system.rhs(t, y, slopes[0]);
        combineInto(spare, y, h, [1], slopes);
        system.rhs(t + h, spare, slopes[1]);
        combineInto(next, y, h, weightsAt(1), slopes);
        combineInto(spare, undefined, h, ERROR, slopes);
        fillWeights(system, y, next, scales);
        return Math.sqrt(meanSquare(spare, scales));
      },
      dense: (_t, h, y) => (theta, out) => combineInto(out, y, h, weightsAt(theta), slopes),
    };
  },

  // The same on expressions. It is recorded once, and each backend compiles it: to WebAssembly, or to WGSL.
  kernel: (_k, system) => ({
    attempt(t, h, y) {
      const first = system.rhs(t, y);
      const slopes = [first, system.rhs(add(t, h), combine(y, h, [1], [first]))];
      const next = combine(y, h, weightsAt(1), slopes);
      return {
        next,
        error: sqrt(kernelNorm(system, y, next)(combine(undefined, h, ERROR, slopes))),
        dense: () => (theta) => combine(y, h, weightsAt(theta), slopes),
      };
    },
  }),
};

const heun: SteppingMethod = { kind: "stepping", name: "heun", schemes: () => [scheme] };

console.log(`Passed: ${(await checkMethod(heun)).join("; ")}`);

const cooling = defineProblem({
  equations: "y' = -k*y",
  parameters: { k: 1 },
  initial: { y: 1 },
  span: [0, 10],
  events: [{ when: "y = 0.5", terminal: true }],
});

const { events, stats } = await solve(cooling, { method: heun });
console.log(`${stats.method}: half is gone at t = ${events[0].t.toFixed(6)}`);

const runs = await sweep(cooling, { method: heun, vary: { k: linspace(1, 2, 100) }, backend: "gpu" });
console.log(`${runs.stats.backend}: with k = 2, half is gone at t = ${runs.finalTime[99].toFixed(6)}`);
