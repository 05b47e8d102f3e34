import { abs, add, div, greater, lesser, lt, mul, PRECISIONS, select, sqrt, square, sub } from "@ivim/core";
import type { Expr, KernelVector, VectorSystem } from "@ivim/core";
import type { Pair } from "./tableau.ts";

/** The weights of the fine estimate and of the coarse ones beside the null rules, fitted on 31 problems. */
const FINE_WEIGHT = 4;
const CAP = { coarse: 0.25, stiffness: 4 };
/** How much rounding the null rules can gather from the stages. */
const ROUNDING_GAIN = 100;

/**
 * Hairer and Wanner's blend of two mean squares, which all but vanishes where the fine one happens to change sign. On
 * y' = λy it is at least 0.016 · coarse · rtol, so a quarter of that serves as a floor.
 */
function blend(fine: Expr, coarse: Expr, rtol: Expr): Expr {
  const blended = select(lt(0, fine), div(fine, sqrt(add(fine, mul(0.01, coarse)))), fine);
  return greater(blended, mul(mul(0.004, rtol), coarse));
}

/** The error of a step from `t` to `t + h` with these slopes, in units of the tolerance. */
export function stepError(
  { error, blended }: Pair,
  { vectors, rtol, precision }: VectorSystem,
  { t, h, slopes, weights }: { t: Expr; h: Expr; slopes: readonly KernelVector[]; weights: KernelVector },
): Expr {
  const rows = blended ? [error, blended.coarse, blended.stiffness, ...blended.nullRules] : [error];
  const sums = rows.map((row) => vectors.combine(undefined, 1, row, slopes));
  const [fine, coarse, stiffness, ...further] = vectors.meanSquares(
    sums,
    vectors.combine(undefined, h, [1], [weights]),
  );
  if (!blended) return sqrt(fine);
  // The null rules have large weights, so what rounding or a noisy f can explain is left out.
  const rounding = mul(div(ROUNDING_GAIN * PRECISIONS[precision].epsilon, rtol()), add(1, abs(div(t, h))));
  const cap = add(mul(CAP.coarse, coarse), mul(CAP.stiffness, stiffness));
  const hidden = lesser(greater(sub(further.reduce(add), square(rounding)), 0), cap);
  return blend(add(mul(FINE_WEIGHT, fine), hidden), coarse, rtol());
}

/** Beyond this, a first step would be shortened for little. */
const MOST_END_FACTOR = 100;

/**
 * How much more the slope at one end of a step weighs in the solution than in the estimate. Where f is not smooth at
 * that end, as it may not be at the start or at a breakpoint, the error is that much larger than it seems.
 */
export function endFactor({ a, c, error, blended }: Pair, end: 0 | 1): number {
  const weightOf = (row: readonly number[]): number =>
    Math.abs(row.reduce((total, weight, j) => (Math.abs(c[j] - end) < 1e-9 ? total + weight : total), 0));
  // The null rules of a blend see it for themselves.
  return blended ? 1 : Math.min(Math.max(weightOf(a[a.length - 1]) / weightOf(error) || 1, 1), MOST_END_FACTOR);
}
