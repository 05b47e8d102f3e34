import { validate, type GridMethod, type Method, type Problem, type Solution } from "@ivim/core";
import * as z from "zod/mini";
import { defineProblem } from "../problem/index.ts";
import type { Solver } from "../solver.ts";
import { demand, demandClose, errorOf, hasCode, runChecks, type Check } from "./checklist.ts";
import { decay, demandError, errorAtNodes, errorBetween, rotation, type ClosedForm } from "./closed-forms.ts";
import { MOST_STEPS, schemeShapeCheck, steppingChecks } from "./stepping.ts";
import { watched } from "./variants.ts";

/** Options of {@link checkMethod}. */
export interface MethodCheckOptions {
  /** The error to allow a grid method, on smooth solutions of size 1 over a span of 0.5. The default is 1e-4. */
  readonly accuracy?: number;
}

const RTOL = 1e-7;
/** What a stepping method of order 2 can reach at that tolerance. */
const STEPPING_ACCURACY = 1e-4;

/** A method under test. */
interface Trial {
  readonly method: Method;
  readonly solver: Solver;
  /** The length of the spans. A grid method may be a series, or an iteration that needs a short one. */
  readonly length: number;
  readonly accuracy: number;
  solve(problem: Problem, method?: Method): Promise<Solution>;
}

function gridShapeCheck(method: GridMethod, solver: Solver): Check {
  const spy: GridMethod = {
    kind: "grid",
    name: method.name,
    *solve(request) {
      const task = method.solve(request);
      demand(Symbol.iterator in Object(task), "solve() is no generator");
      const result = yield* task;
      const { t, y, at } = Object(result) as typeof result;
      demand(t instanceof Float64Array && typeof at === "function", "The result's t or at is missing");
      demand(
        y?.length === 2 && y.every((row) => row.length === t.length),
        "The result's y is not one row per variable",
      );
      return result;
    },
  };
  return {
    name: "shape of the result",
    advice: "Write *solve(request), with yield* wait(x) for await x, and return { t, y, at } with t a Float64Array.",
    vital: true,
    run: () => solver.solve(rotation(0.1).problem, { method: spy }),
  };
}

function accuracyChecks({ method, length, accuracy, solve }: Trial): Check[] {
  const isGrid = method.kind === "grid";
  async function demandSolved(form: ClosedForm): Promise<void> {
    const solution = await solve(form.problem);
    const [ends, span] = [[solution.t[0], solution.t[solution.t.length - 1]], form.problem.span];
    demandClose(ends, span, 1e-14, (k) => `The ${k ? "last" : "first"} time`);
    demandError(form, errorAtNodes(form, solution), accuracy, "at the solution's times");
  }
  return [
    {
      name: "closed forms",
      advice: "Look at the formulas, and at the time, initial value and parameters that each one is given.",
      async run() {
        for (const form of [rotation(length), decay(length)]) await demandSolved(form);
      },
    },
    {
      name: "a plain rhs",
      advice: "Where the problem has no text, f comes from system.rhs.",
      optional: isGrid,
      run: () => demandSolved(decay(length, () => undefined)),
    },
    {
      name: "dense output",
      advice: isGrid
        ? "at(t) must interpolate about as accurately as the grid solves."
        : "dense() must be about as accurate as the step, and the scheme's degree must be that of its polynomial.",
      async run() {
        const [form, slack] = [rotation(length), isGrid ? accuracy : 100 * RTOL];
        for (const variant of [method, watched(method, () => undefined)]) {
          const solution = await solve(form.problem, variant);
          demandError(form, errorBetween(form, solution), slack + 3 * errorAtNodes(form, solution), "of at(t)");
        }
      },
    },
    {
      name: "backward spans",
      advice: "A span can end before it starts, and then h is negative.",
      async run() {
        for (const form of [rotation(-length), decay(-length / 4)]) await demandSolved(form);
      },
    },
  ];
}

function conductChecks({ method, length, solve }: Trial): Check[] {
  async function demandLoud(equations: string): Promise<void> {
    const error = await errorOf(() => solve(defineProblem({ equations, initial: { y: 1 }, span: [0, 2] })));
    demand(error, `${equations} from y = 1 has no solution over [0, 2], and one was returned`);
    if (!hasCode(error, "non-finite", "no-convergence", "step-too-small", "max-steps")) throw error;
  }
  const howToFail =
    method.kind === "grid"
      ? "Throw request.failure(…) when the values are not finite or do not converge."
      : "Let a NaN or a large error reach what attempt() returns, and the driver does the rest.";
  return [
    {
      name: "f stays inside the span",
      advice: "f may be undefined outside the span, so take it only at times that the step or the grid covers.",
      optional: method.kind === "grid",
      async run() {
        for (const end of [1 + length, 1 - length / 4]) {
          let stray: number | undefined;
          const note = (t: number): void => {
            if (!(t > Math.min(1, end) - 1e-12 && t < Math.max(1, end) + 1e-12)) stray ??= t;
          };
          await solve(decay(end - 1, note).problem, watched(method, note));
          demand(stray === undefined, `Over [1, ${end}], f was asked for at t = ${stray}`);
        }
      },
    },
    { name: "NaN is loud", advice: howToFail, run: () => demandLoud("y' = sqrt(1 - t)") },
    { name: "blow-up is loud", advice: howToFail, run: () => demandLoud("y' = y^2") },
  ];
}

function sweepCheck({ method, solver, length, accuracy }: Trial): Check {
  return {
    name: "sweeps",
    advice: "A kernel serves every run: take parameters from its system, and set all its state in start or restart.",
    async run() {
      const { problem, exact } = decay(length);
      const [k, t] = [[0.1, 0.2, 0.3, 0.4, 0.5], 1 + 0.37 * length];
      const options = { method, rtol: RTOL, maxSteps: MOST_STEPS, threads: 1 };
      const { final, saved } = await solver.sweep(problem, { ...options, vary: { k }, saveAt: [t] });
      for (const [found, time] of [[final[0], 1 + length] as const, [saved[0], t] as const]) {
        const wanted = k.map((value) => exact(time, value)[0]);
        demandClose(found, wanted, accuracy, (run) => `With k = ${k[run]}, y(${time})`);
      }
    },
  };
}

/**
 * Checks a stepping or grid method on the CPU: closed forms, dense output, backward spans, loud failures, sweeps and,
 * if it steps, its tolerance, its kernels and a large model. Resolves to the names of the checks, or rejects with all that failed.
 */
export async function checkMethod(method: Method, options: MethodCheckOptions = {}): Promise<string[]> {
  const schema = z.strictObject({ accuracy: z.optional(z.number().check(z.gt(0), z.lt(1))) });
  const { accuracy = 1e-4 } = validate(schema, options, "checkMethod's options");
  return runChecks(method, "method", (solver) => {
    const trial: Trial = {
      method,
      solver,
      ...(method.kind === "grid" ? { length: 0.5, accuracy } : { length: 6, accuracy: STEPPING_ACCURACY }),
      solve: (problem, variant = method) =>
        solver.solve(problem, { method: variant, rtol: RTOL, atol: RTOL, maxSteps: MOST_STEPS }),
    };
    const common = [...accuracyChecks(trial), ...conductChecks(trial), sweepCheck(trial)];
    if (method.kind === "grid") return [gridShapeCheck(method, solver), ...common];
    return [schemeShapeCheck(method, solver), ...common, ...steppingChecks(method, solver)];
  });
}
