import { definitionOf, type Problem, type Scheme, type Solution, type SteppingMethod } from "@ivim/core";
import type { Solver } from "../solver.ts";
import { demand, demandClose, type Check } from "./checklist.ts";
import { allowedError, decay, demandError, errorAtNodes, errorBetween, ring, rotation } from "./closed-forms.ts";
import { demandNorm } from "./error-norm.ts";
import { plainScheme, withSchemes } from "./variants.ts";

/** Enough for a method of order 2, and few enough that a broken one fails soon. */
export const MOST_STEPS = 500_000;
/** Too many variables to be written out, and an odd number, which SIMD leaves one of. */
const LOOPED_SIZE = 35;

/** The schemes that a method offers for a problem: by default a small one in text. */
async function schemesOf(
  method: SteppingMethod,
  solver: Solver,
  problem: Problem = decay(1).problem,
): Promise<readonly Scheme[]> {
  let schemes: readonly Scheme[] = [];
  const stop = new Error();
  const spy = withSchemes(method, (all) => {
    schemes = all;
    throw stop;
  });
  await solver.solve(problem, { method: spy }).catch((error) => {
    if (error !== stop) throw error;
  });
  return schemes;
}

export function schemeShapeCheck(method: SteppingMethod, solver: Solver): Check {
  return {
    name: "shape of the schemes",
    advice: "schemes() gives an array of what defineScheme makes, or of { errorOrder, degree, stepper, kernel? }.",
    vital: true,
    async run() {
      const schemes = await schemesOf(method, solver);
      demand(Array.isArray(schemes) && schemes.length > 0, "There is no scheme");
      schemes.forEach(({ errorOrder, degree, stepper }: Scheme, k) => {
        demand(errorOrder > 0, `Scheme ${k} has errorOrder ${errorOrder}`);
        demand(Number.isInteger(degree) && degree > 0, `Scheme ${k} has degree ${degree}`);
        demand(typeof stepper === "function", `Scheme ${k} has no function stepper()`);
      });
    },
  };
}

export function steppingChecks(method: SteppingMethod, solver: Solver): Check[] {
  return [
    {
      name: "error follows the tolerance",
      advice:
        "attempt() returns the step's error in units of the tolerance: see errorWeights, or fillWeights, and meanSquare.",
      async run() {
        const form = rotation(6, 4);
        for (const rtol of [1e-4, 1e-6, 1e-8]) {
          const solution = await solver.solve(form.problem, { method, rtol, atol: rtol, maxSteps: MOST_STEPS });
          demandError(form, errorAtNodes(form, solution), allowedError(rtol, solution), `at rtol ${rtol}`);
        }
      },
    },
    {
      name: "error is a norm",
      advice: "meanSquare and kernelNorm give the square of the error: take its square root.",
      async run() {
        const { problem } = decay(1);
        for (const scheme of await schemesOf(method, solver, problem)) demandNorm(scheme, problem);
      },
    },
    {
      name: "a large model",
      advice: "Its vectors are loops over memory: use system.vectors alone, and pin what must outlast a write.",
      async run() {
        const [form, rtol] = [ring(LOOPED_SIZE, 1, "text"), 1e-6];
        if (!(await schemesOf(method, solver, form.problem)).some(definitionOf)) return false;
        const solution = await solver.solve(form.problem, { method, rtol, atol: rtol, maxSteps: MOST_STEPS });
        const error = errorAtNodes(form, solution);
        demandError(form, error, allowedError(rtol, solution), "at the solution's times");
        demandError(form, errorBetween(form, solution), 100 * rtol + 3 * error, "of at(t)");
        return true;
      },
    },
    {
      name: "kernels are kept",
      advice: "Compiled code is kept per scheme, so every solve would compile again. Make each scheme once.",
      async run() {
        const [first, second] = [await schemesOf(method, solver), await schemesOf(method, solver)];
        first.forEach((scheme, k) => demand(!scheme.kernel || scheme === second[k], `Scheme ${k} is new each time`));
        return first.some((scheme) => scheme.kernel);
      },
    },
    {
      name: "plain and kernel forms agree",
      advice: "stepper() and kernel() must take the same step, with the same error and interpolant.",
      async run() {
        const schemes = (await schemesOf(method, solver)).filter((scheme) => scheme.kernel);
        const [{ problem }, saveAt] = [decay(5), [1.1, 1.7, 2.9, 4.3, 6]];
        const alone = (scheme: Scheme): Promise<Solution> =>
          solver.solve(problem, { method: withSchemes(method, () => [scheme]), saveAt, maxSteps: MOST_STEPS });
        for (const scheme of schemes) {
          const [plain, kernel] = [await alone(plainScheme(scheme)), await alone(scheme)];
          demandClose(kernel.y[0], plain.y[0], 1e-5, (k) => `The kernel's value at t = ${saveAt[k]}`);
          const [a, b] = [plain.stats.steps, kernel.stats.steps];
          demand(Math.abs(a - b) <= 2 + a / 5, `The plain form takes ${a} steps, and the kernel ${b}`);
        }
        return schemes.length > 0;
      },
    },
  ];
}
