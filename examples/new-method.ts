// A new method: Heun's, of order 2, with Euler's step to tell its error.
// Step sizes, events, saving and limits are the driver's work, so the method is only its formulas.
import { defineProblem, linspace, solve, sweep } from "ivim";
import { add, defineScheme, errorWeights, sqrt, type SteppingMethod } from "ivim/core";
import { checkMethod } from "ivim/testing";

/** The weights of the two slopes in the state at t + θh. θ = 1 gives the step itself. */
const weightsAt = (theta: number): number[] => [theta - theta ** 2 / 2, theta ** 2 / 2];
/** Heun's weights less Euler's. */
const ERROR = [-0.5, 0.5];

// These functions record a kernel, which each backend compiles: to WebAssembly, or to WGSL.
const scheme = defineScheme({
  errorOrder: 2,
  degree: 2,
  stepper: (_k, system) => ({
    attempt(t, h, y) {
      const { vectors } = system;
      // A slope lasts only until f is next taken, unless it is pinned.
      const first = vectors.pin(system.rhs(t, y));
      const second = vectors.pin(system.rhs(add(t, h), vectors.combine(y, h, [1], [first])));
      const slopes = [first, second];
      const next = vectors.pin(vectors.combine(y, h, weightsAt(1), slopes));
      const error = vectors.combine(undefined, h, ERROR, slopes);
      return {
        next,
        error: sqrt(vectors.meanSquare(error, errorWeights(system, y, next))),
        dense: () => (theta) => vectors.combine(y, h, weightsAt(theta), slopes),
      };
    },
  }),
});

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
