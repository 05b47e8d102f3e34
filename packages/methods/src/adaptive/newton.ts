import {
  add,
  and,
  clamp,
  div,
  finite,
  greater,
  le,
  lesser,
  lt,
  mul,
  not,
  or,
  PRECISIONS,
  select,
  sqrt,
  square,
  sub,
} from "@ivim/core";
import type { Expr, Precision } from "@ivim/core";
import { reportedError } from "./convergence.ts";

// The decisions of the simplified Newton iteration on a window.

export const MOST_NEWTON_ITERATIONS = 10;
/** A window in an initial layer cannot be shortened, so it is linearised anew at each iterate, for up to this many. */
export const MOST_LAYER_ITERATIONS = 240;
/** The share of its change that an iteration takes. One Jacobian fits an initial layer badly, and would overshoot. */
export const dampingOf = (turnsDone: Expr, inLayer: Expr): Expr => select(and(inLayer, lt(1, turnsDone)), 0.5, 1);
/** How near its limit the iteration must come, in units of the tolerance. */
export const NEWTON_SHARE = 0.02;

/**
 * The absolute tolerance that the iteration is held to, given the largest variable. A variable far below `atol` can
 * still drive the others through a fast rate, or turn negative and blow up, so it too must settle, down to rounding.
 */
export function newtonAtol(atol: Expr, largest: Expr, noise: Expr, precision: Precision): Expr {
  const { epsilon, tiny } = PRECISIONS[precision];
  return clamp(mul(1000 * epsilon, largest), greater(mul(noise, atol), tiny), atol);
}

/**
 * Rounding inside f can keep small variables from settling. This is the share of `atol` that is put down to it: it
 * rises when an iteration stalls within the tolerance, and otherwise sinks.
 */
export function noiseAfter(noise: Expr, settled: Expr, withinTolerance: Expr, precision: Precision): Expr {
  return clamp(mul(noise, select(settled, 0.5, select(withinTolerance, 8, 1))), 100 * PRECISIONS[precision].epsilon, 1);
}

/** Judges an iteration by the mean square of its change and of the one before, which is 0 at first. */
export function judgeNewton(
  turn: Expr,
  change: Expr,
  before: Expr,
  enough: Expr,
  inLayer: Expr,
): { settled: Expr; again: Expr } {
  const shrinking = lt(change, mul(0.64, before));
  const rate = sqrt(div(change, before));
  // The first change is mostly the part that is linear, and says little of the rate.
  const floor = select(lt(turn, 3), 0.05, 0);
  const settled = le(mul(change, select(shrinking, square(add(div(rate, sub(1, rate)), floor)), 1)), enough);
  // The second change can be the larger, where a small variable passes its first on to the others.
  const hopeful = and(or(lt(turn, 3), shrinking), lt(turn, MOST_NEWTON_ITERATIONS));
  return {
    settled,
    again: and(and(not(settled), finite(change)), select(inLayer, lt(turn, MOST_LAYER_ITERATIONS), hopeful)),
  };
}

/** How an attempt's iteration went. `singular` and `inLayer` are 0 without a memory. */
interface Outcome {
  readonly settled: Expr;
  readonly turns: Expr;
  /** The window is the first after the start or a jump, where the solution goes as a fractional power of the time. */
  readonly singular: Expr;
  readonly inLayer: Expr;
}

/** The error to report, from the mean square of the estimate. A window in an initial layer stands if it has settled. */
export function windowError(errorOrder: number, estimate: Expr, { settled, turns, singular, inLayer }: Outcome): Expr {
  // A fractional power is fitted far worse than the probes show. Its error also falls more slowly with h than the
  // driver expects, so a failure is overstated.
  const fitted = mul(1000, estimate);
  const overstated = select(lt(1, fitted), square(square(square(lesser(fitted, 1e3)))), fitted);
  const error = select(inLayer, lesser(estimate, 1e-4), select(singular, overstated, estimate));
  return reportedError(error, settled, and(not(inLayer), lt(MOST_NEWTON_ITERATIONS - 4, turns)), errorOrder);
}
