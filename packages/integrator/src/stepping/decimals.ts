import { abs, add, and, apply, clamp, div, eq, le, mul, not, PRECISIONS, select, sub } from "@ivim/core";
import type { Expr, Precision } from "@ivim/core";

// People write times with few digits. Where rounding has moved such a time, these find it again.

/** The bits of a number that is taken as written, and the highest power of ten that is exact. Pairs of f32 have none. */
const WRITTEN = { f64: { bits: 45, decimals: 22 }, f32: { bits: 18, decimals: 10 }, df64: undefined };

/** The nearest number with about 14 significant digits, or 5 in f32. */
function rounded(x: Expr, { bits, decimals: most }: { bits: number; decimals: number }): Expr {
  let decimals = clamp(apply("floor", mul(sub(bits, apply("exponent", x)), Math.log10(2))), 0, most);
  let scale: Expr = 1;
  // These powers of ten and their products are exact, which those of `pow` need not be.
  for (const power of [16, 8, 4, 2, 1].filter((each) => each <= most)) {
    const fits = le(power, decimals);
    [scale, decimals] = [mul(scale, select(fits, Number(`1e${power}`), 1)), sub(decimals, select(fits, power, 0))];
  }
  return div(apply("floor", add(mul(x, scale), 0.5)), scale);
}

/** 0.3 for 3 × 0.1. A time that is no rounding away from a short one stays as it is. */
export function tidied(time: Expr, precision: Precision): Expr {
  const written = WRITTEN[precision];
  if (!written) return time;
  const short = rounded(time, written);
  return select(le(abs(sub(short, time)), mul(2 * PRECISIONS[precision].epsilon, abs(time))), short, time);
}

/** Of the two neighbouring times around a switch, the one with fewer digits is the one that the user wrote. */
export function rounderOf(before: Expr, after: Expr, precision: Precision): Expr {
  if (precision !== "f64") return after;
  const isRound = (x: Expr): Expr => eq(rounded(x, WRITTEN.f64), x);
  return select(and(isRound(before), not(isRound(after))), before, after);
}
