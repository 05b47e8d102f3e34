import {
  abs,
  add,
  and,
  apply,
  combineRows,
  div,
  greater,
  inverse,
  lagrange,
  le,
  lesser,
  lt,
  mul,
  PRECISIONS,
  select,
  sub,
  times,
  type Complex,
  type Expr,
  type Precision,
} from "@ivim/core";
import type { Collocation } from "../adaptive/collocation.ts";
import type { Exponentials } from "./exponentials.ts";

// With the multiplier a sum of exponentials, y = y(t₀) + Σ w z, where z' = f − λz for each rate λ. Collocating each z
// on a window is diagonal in the modes σ of the ordinary case. With f written as a level plus an excess, a mode's
//
//     increment = gain · h · excess + drift · one,   gain = Σ w / (σ + hλ),   drift = Σ w h (level − λz) / (σ + hλ),
//
// where `one` is that mode of the constant 1. So 1 / gain stands where σ did. The level is f at the last window's end,
// which keeps every term as small as the increment.

/** The equations of a window with memory. Its slope rows are h times the modes of the excess, and h times the level. */
export interface FractionalCollocation extends Collocation {
  /** The modes of the constant 1. */
  readonly ones: readonly Complex<number>[];
  /** The real parts of these times the modes add up to the value at the window's end. */
  readonly ends: readonly Complex<number>[];
  /** Weights on the increments, for the size of their highest power. */
  readonly roughness: readonly number[];
}

const ROUGHNESS_SHARE = 0.03;

export function withMemory(collocation: Collocation): FractionalCollocation {
  const { nodes, shifts, into, from, probes } = collocation;
  const cardinals = lagrange(nodes);
  const end = from[nodes.length - 1];
  const total = (row: readonly number[]): number => row.reduce((a, b) => a + b);
  return {
    ...collocation,
    slopes: from.map((row) => [...row, 1]),
    probes: probes.map((probe) => ({ ...probe, slope: [...combineRows(cardinals(probe.theta), from), 1] })),
    ones: shifts.map((_, mode) => [total(into[2 * mode]), total(into[2 * mode + 1])]),
    ends: shifts.map((_, mode) => [end[2 * mode], -end[2 * mode + 1]]),
    roughness: cardinals(0).map((weight) => ROUGHNESS_SHARE * weight),
  };
}

/** A mode's shift and drift, from its sums. Above order 1 those describe y', which is `velocity` now. */
export function responseOf(
  order: Expr,
  sigma: Complex,
  h: Expr,
  sums: { gain: Complex; drift: Complex; velocity: Expr },
): { shift: Complex; drift: Complex } {
  const twice = lt(1, order);
  const [re, im] = inverse(sigma);
  const integration: Complex = [select(twice, mul(h, re), 1), select(twice, mul(h, im), 0)];
  return {
    shift: inverse(times(integration, sums.gain)),
    drift: times(integration, [add(sums.drift[0], select(twice, sums.velocity, 0)), sums.drift[1]]),
  };
}

/** What limits how closely a solve can follow its solution. */
export interface Limits {
  readonly exponentials: Exponentials;
  readonly precision: Precision;
  readonly rtol: Expr;
}

/** Windows shorter than this are not held to the tolerance themselves: only what follows them is. */
export function graceAt({ exponentials, precision, rtol }: Limits, t: Expr): Expr {
  const rounding = div(mul(16 * PRECISIONS[precision].epsilon, abs(t)), rtol);
  return greater(lesser(rounding, 1e-3 * exponentials.length), exponentials.resolution);
}

/**
 * An error made on a window of length h has become (h / age)^(1 − order) times as large at a later age. This is that
 * factor. Up to order 1 it excuses windows too short to matter. Above 1 it grows for as long as y takes to change, which
 * is `size` over `velocity`.
 */
export function persistence(limits: Limits, order: Expr, t: Expr, h: Expr, size: Expr, velocity: Expr): Expr {
  const late = div(0.3, add(div(abs(velocity), size), 1 / limits.exponentials.length));
  const age = select(lt(1, order), late, graceAt(limits, t));
  return order === 1 ? 1 : apply("exp", mul(sub(1, order), apply("log", lesser(div(h, age), 1))));
}

/**
 * Whether a window comes right after the start or a jump, and a shorter one could hardly be represented. The solution
 * may change by any amount there, however short the window, and what follows does not depend on how.
 */
export function isInLayer({ exponentials: { rates }, precision }: Limits, since: Expr, t: Expr, h: Expr): Expr {
  const { epsilon, tiny } = PRECISIONS[precision];
  const instant = greater(mul(24 * epsilon, abs(t)), Math.max(1 / rates[rates.length - 1], 100 * tiny));
  return and(le(h, instant), le(sub(t, since), mul(100, instant)));
}
