import { div, greater, PRECISIONS, select, sqrt, square, type Expr, type Precision } from "@ivim/core";

/** The square of how near its limit an iteration must come, in units of the tolerance: `share`, or rounding. */
export function settledBelow(share: number, rtol: Expr, precision: Precision): Expr {
  return square(greater(share, div(2 * PRECISIONS[precision].epsilon, rtol)));
}

/** The error to report. A window that was slow to settle must not grow, and one that did not settle is halved. */
export function reportedError(meanSquare: Expr, settled: Expr, strained: Expr, errorOrder: number): Expr {
  return greater(sqrt(meanSquare), select(settled, select(strained, 0.6, 0), 2 ** errorOrder));
}
