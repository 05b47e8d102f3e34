import { abs, and, greater, lt, mul, ne, neg, or, sub } from "@ivim/core";
import type { Expr, KernelVector } from "@ivim/core";
import { discreteIn, polesOf } from "@ivim/equations";
import type { Run } from "../run.ts";
import { smallestStep } from "../span.ts";

/** A step this near to the smallest is let through, since a solution that truly meets a pole must fail on it. */
const NEAR_SMALLEST = 1e4;

/**
 * Whether a step has leapt over the pole of a term such as y / (K + y). With a small K, f is the same on both sides of
 * it, so the error estimate sees nothing.
 */
export function leapsPole({ k, ports, system }: Run, t: Expr, h: Expr, y: KernelVector, next: KernelVector): Expr {
  const { model, caputo } = ports.design.hybrid.problem;
  const poles = model.kind === "text" && !caputo ? polesOf(model.rates, discreteIn(model)) : [];
  if (poles.length === 0) return 0;
  const { vectors, span } = ports;
  const leaps = k.cell(0);
  // A pole that is narrow beside its variable lies just below zero.
  const isNegative = lt(0, vectors.largest(vectors.map((value) => greater(neg(value), 0), next)));
  k.when(and(isNegative, lt(mul(NEAR_SMALLEST, smallestStep(span, t)), abs(h))), () => {
    const [before, after] = [y, next].map((state) =>
      system.evaluate(
        poles.map(({ denominator }) => denominator),
        t,
        state,
      ),
    );
    const widths = system.evaluate(
      poles.map(({ width }) => width),
      t,
      y,
    );
    const isLeap = (width: Expr, j: number): Expr =>
      and(ne(lt(before[j], 0), lt(after[j], 0)), and(width, lt(mul(0.5, abs(width)), abs(sub(after[j], before[j])))));
    leaps.set(widths.map(isLeap).reduce(or));
  });
  return leaps.get();
}
