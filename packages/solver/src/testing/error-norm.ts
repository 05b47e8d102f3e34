import { immediate, type Expr, type KernelSystem, type Problem, type Scheme, type System } from "@ivim/core";
import { brief, demand } from "./checklist.ts";

// An error that is the square of a norm still passes 1 where the norm does, so solves come out right, only slower. What
// gives it away is how it answers to the tolerance, on one and the same step of y' = -k*t*y^2 from y(1) = 1.

/** The error of a first attempt of length h, at one tolerance. */
type FirstError = (h: number, tolerance: number) => number;

const K = 0.5;
const [TIGHT, LOOSE] = [1e-8, 1e-7];

const rate = (t: Expr, y: Expr): number => -K * Number(t) * Number(y) ** 2;
const slope = (t: Expr, y: Expr): number => -2 * K * Number(t) * Number(y);

const ofStepper =
  (scheme: Scheme, problem: Problem): FirstError =>
  (h, rtol) => {
    const system: System = {
      ...{ problem, size: 1, rtol, atol: Float64Array.of(rtol), parameters: Float64Array.of(K) },
      work: { steps: 0, rejected: 0, evaluations: 0, iterations: 0, jacobians: 0, factorisations: 0, switches: 0 },
      rhs: (t, y, dy) => void (dy[0] = rate(t, y[0])),
      band: () => ({ lower: 0, upper: 0 }),
      jacobian: (t, y, matrix) => void (matrix[0] = slope(t, y[0])),
    };
    const [stepper, y] = [scheme.stepper(system), Float64Array.of(1)];
    stepper.restart?.(1, y, Float64Array.of(rate(1, 1)));
    return stepper.attempt(1, h, y, new Float64Array(1));
  };

const ofKernel =
  (scheme: Scheme, problem: Problem): FirstError =>
  (h, rtol) => {
    const system: KernelSystem = {
      ...{ problem, size: 1, precision: "f64", rtol: () => rtol, atol: () => [rtol], parameters: () => [K] },
      rhs: (t, [y]) => [rate(t, y)],
      jacobian: (t, [y]) => [[slope(t, y)]],
      count: () => undefined,
    };
    const stepper = scheme.kernel?.(immediate, system);
    stepper?.start?.();
    stepper?.restart?.(1, [1], [rate(1, 1)]);
    return Number(stepper?.attempt(1, h, [1]).error);
  };

/** The p for which the error goes as tolerance^−p: the median over steps whose error is neither rounding nor wild. */
function powerOf(errorAt: FirstError): number | undefined {
  const powers = Array.from({ length: 16 }, (_, halvings) => 2 ** -halvings)
    .map((h) => [errorAt(h, TIGHT), errorAt(h, LOOSE)])
    .filter((errors) => errors.every((error) => error > 1e-6 && error < 1e6))
    .map(([tight, loose]) => Math.log(tight / loose) / Math.log(LOOSE / TIGHT));
  return powers.sort((a, b) => a - b)[(powers.length - 1) >> 1];
}

/** Demands it of both forms of a scheme, which was made for this problem. */
export function demandNorm(scheme: Scheme, problem: Problem): void {
  for (const [form, probe] of Object.entries({ stepper: ofStepper, kernel: ofKernel })) {
    const power = powerOf(probe(scheme, problem)) ?? 1;
    demand(
      power < 1.5,
      `A tenth of the tolerance makes the ${form}'s error ${brief(10 ** power)} times larger, not 10`,
    );
  }
}
