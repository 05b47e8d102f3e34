// The solvers on npm. They are devDependencies, so they are never missing.
import { createRequire } from "node:module";
import { firstStep, initialState, returningRhs } from "../cases/formulas.mjs";
import { valueOfRun } from "../cases/sweep.mjs";
import { inProcess } from "../harness/work-precision.mjs";

/** @import { Contender, PeerCase, Traits } from "../types.ts" */

/** @typedef {(item: PeerCase, tolerance: number) => (rhs: (t: number, y: number[]) => number[]) => number[]} Solver */

const load = createRequire(import.meta.url);
const MAX_STEPS = 1e6;

/**
 * `solver(item, tolerance)` gives a function from a right-hand side to the final state. A sweep loops over it.
 * @type {(name: string, solver: Solver, traits?: Traits) => Contender}
 */
function peer(name, solver, traits) {
  /** @type {(item: PeerCase) => (tolerance: number) => () => number[]} */
  const prepare = (item) => {
    const { runs } = item;
    const make = returningRhs(item);
    const rhs = make();
    return (tolerance) => {
      const solve = solver(item, tolerance);
      if (!runs) return () => solve(rhs);
      return () => {
        const sampled = [];
        for (let run = 0; run < runs.count; run++) {
          const final = solve(make(valueOfRun(runs, run)));
          if (run % runs.stride === 0) sampled.push(...final);
        }
        return sampled;
      };
    };
  };
  return inProcess(name, prepare, traits);
}

export function odex() {
  const { Solver: Odex } = load("odex");
  return peer("odex", (item, tolerance) => {
    const initial = initialState(item);
    const [start, end] = item.problem.span;
    const solver = Object.assign(new Odex(initial.length), {
      absoluteTolerance: tolerance,
      relativeTolerance: tolerance,
      initialStepSize: firstStep(item),
      maxSteps: MAX_STEPS,
    });
    return (rhs) => solver.solve(rhs, start, initial, end).y;
  });
}

export function numeric() {
  // Its generated functions look the library up as a global.
  const { dopri } = Object.assign(globalThis, { numeric: load("numeric") }).numeric;
  /** @type {Solver} */
  const solver = (item, tolerance) => {
    const initial = initialState(item);
    return (rhs) => dopri(...item.problem.span, initial, rhs, tolerance, MAX_STEPS).y.at(-1);
  };
  return peer("numeric", solver, { rounds: 3 });
}

export function mathjs() {
  const { solveODE } = load("mathjs/lib/browser/math.js");
  /** @type {Solver} */
  const solver = (item, tol) => {
    const initial = initialState(item);
    const options = { method: "RK45", tol, firstStep: firstStep(item), maxIter: MAX_STEPS };
    return (rhs) => solveODE(rhs, item.problem.span, initial, options).y.at(-1);
  };
  return peer("mathjs", solver, { rounds: 2 });
}
