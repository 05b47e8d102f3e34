import { add, apply, clamp, mul, neg, square, type Expr } from "../expression/expr.ts";

/**
 * About error^(−1/order), for an error of 0 or more. The next step waits for this, and `pow` or a chain of square roots
 * would take a fifth of a small problem's time. So the logarithm is read off the bits, and exp z is (1 + z/4)⁴.
 */
export function stepGain(error: Expr, order: number): Expr {
  const x = clamp(error, 1e-16, Math.exp(2 * order));
  const exponent = apply("exponent", x);
  const scale = -Math.LN2 / (4 * order);
  // Between powers of two, log₂ is taken as a straight line, raised by half its largest gap.
  const whole = add(mul(scale, exponent), 1 - 0.957 * scale);
  return square(square(add(whole, mul(mul(scale, x), apply("pow2", neg(exponent))))));
}
