import { abs, greater, lesser, mul, PRECISIONS, sub, type Expr, type Precision } from "@ivim/core";

/** The times that a solve covers. A kernel is compiled for a direction and a precision, and reads the rest. */
export interface Span<T extends Expr = Expr> {
  readonly start: T;
  readonly end: T;
  readonly length: T;
  /** The shortest step near t = 0, where the spacing of numbers sets no bound. */
  readonly stepFloor: T;
  readonly direction: 1 | -1;
  readonly precision: Precision;
}

export function spanOf(start: number, end: number, precision: Precision): Span<number> {
  const { epsilon, tiny } = PRECISIONS[precision];
  const length = Math.abs(end - start);
  const stepFloor = Math.max(Math.min(tiny, epsilon * epsilon * length), tiny * tiny);
  return { start, end, length, stepFloor, direction: end < start ? -1 : 1, precision };
}

/** A few units in the last place of the time `t`. */
export const smallestStep = ({ precision, stepFloor }: Span, t: Expr): Expr =>
  greater(mul(4 * PRECISIONS[precision].epsilon, abs(t)), stepFloor);

/** How far apart two times near `t` can be, and still be one time but for rounding. */
export const slackAt = (span: Span, t: Expr): Expr => smallestStep(span, greater(abs(t), abs(span.start)));

/** How far `time` lies ahead of `t`, the way that the span runs. */
export const ahead = ({ direction }: Span, time: Expr, t: Expr): Expr => (direction > 0 ? sub(time, t) : sub(t, time));

/** The time that is met first. */
export const sooner = ({ direction }: Span, a: Expr, b: Expr): Expr => (direction > 0 ? lesser(a, b) : greater(a, b));

/** A time that is never met. */
export const never = ({ direction, precision }: Span): number =>
  direction * (precision === "f64" ? Number.MAX_VALUE / 2 : PRECISIONS[precision].huge);

/** `t`, or the end that it misses by rounding, as 3 * 0.1 misses 0.3. Anything further out gives undefined. */
export function within(t: number, from: number, to: number): number | undefined {
  const [low, high] = from < to ? [from, to] : [to, from];
  const slack = 1e-12 * (high - low) + 4 * Number.EPSILON * Math.max(-low, high);
  return typeof t === "number" && t >= low - slack && t <= high + slack ? Math.min(Math.max(t, low), high) : undefined;
}
