import { abs, add, div, mul, neg, square, sub, type Expr } from "../expression/expr.ts";

/** A complex number or expression. One that is identically zero is [0, 0], and costs nothing. */
export type Complex<T extends Expr = Expr> = readonly [re: T, im: T];

// Operations on numbers give numbers, so each result has the type of its arguments.

export const times = <T extends Expr>([a, b]: Complex<T>, [c, d]: Complex<T>): Complex<T> =>
  [sub(mul(a, c), mul(b, d)), add(mul(a, d), mul(b, c))] as [T, T];

export const minus = <T extends Expr>([a, b]: Complex<T>, [c, d]: Complex<T>): Complex<T> =>
  [sub(a, c), sub(b, d)] as [T, T];

export function inverse<T extends Expr>([re, im]: Complex<T>): Complex<T> {
  const scale = div(1, add(square(re), square(im)));
  return [mul(re, scale), neg(mul(im, scale))] as [T, T];
}

/** {@link inverse}, scaled first: a square that overflowed would give 0, and a step of 0 looks like convergence. */
export function safeInverse(value: Complex): Complex {
  if (value[1] === 0) return [div(1, value[0]), 0];
  const scale: Complex = [div(1, add(abs(value[0]), abs(value[1]))), 0];
  return times(inverse(times(value, scale)), scale);
}
