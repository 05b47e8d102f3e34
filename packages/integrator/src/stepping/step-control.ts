import {
  abs,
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
  stepGain,
  sub,
  type Expr,
} from "@ivim/core";
import { smallestStep, type Span } from "../span.ts";
import { STATUS } from "../status.ts";

const SAFETY = 0.84;
export const MOST_GROWTH = 8;
const MOST_SHRINKAGE = 0.2;
/** A step grows by up to this factor to reach a stop, rather than leave a sliver. */
export const MOST_STRETCH = 1.05;
/** Where the error says nothing of how fast things change, a step covers at most this share of the span. */
const BLIND_SHARE = 1 / 16;
/** An error below this says nothing. */
const BLIND_ERROR = 1e-8;

/** What step control carries from one attempt to the next. */
export interface Controller {
  /** The length of the next step. */
  readonly size: Expr;
  /** The length that would just have met the tolerance on the last step. */
  readonly ideal: Expr;
  /** The most that the next step may grow. */
  readonly growth: Expr;
}

/** How far a run's first step can reach. */
export const firstReach = (span: Span<number>, firstStep: number): number =>
  MOST_STRETCH * Math.max(firstStep, firstSize(span, 1, 1, span.start, Infinity, 1) as number);

/** A step over which the state changes by a modest share of its size. */
export function firstSize(span: Span, order: number, rtol: Expr, t: Expr, stateSize: Expr, slopeSize: Expr): Expr {
  const { tiny } = PRECISIONS[span.precision];
  const natural = div(stateSize, mul(stepGain(rtol, order), greater(tiny, slopeSize)));
  return greater(mul(64, smallestStep(span, t)), lesser(natural, mul(BLIND_SHARE, span.length)));
}

/** A step's length and end, and whether that is a stop. */
export type FittedStep = Readonly<Record<"h" | "end" | "last", Expr>>;

/** A step from `t` towards `stop`. It is the difference of two times that can be represented, so time never drifts. */
export function fitStep(span: Span, t: Expr, size: Expr, stop: Expr, maxStep: Expr): FittedStep {
  const last = le(abs(sub(stop, t)), lesser(mul(MOST_STRETCH, size), maxStep));
  const end = select(last, stop, add(t, mul(span.direction, lesser(size, maxStep))));
  return { h: sub(end, t), end, last };
}

/** The verdict on an attempt, with the controller's new state. */
export interface Verdict extends Controller {
  /** Whether its error and its state are finite. */
  readonly usable: Expr;
  readonly accepted: Expr;
  /** The size of the next step, if the scheme has chosen one itself. */
  overruledBy(size: Expr): Expr;
}

/** Judges an attempt. `checksum` is not finite if its new state is not. */
export function judgeStep(
  span: Span,
  order: number,
  before: Controller,
  step: { h: Expr; last: Expr; error: Expr; checksum: Expr },
): Verdict {
  const length = lesser(abs(step.h), mul(MOST_STRETCH, before.size));
  const usable = and(finite(step.error), finite(step.checksum));
  const accepted = and(usable, le(step.error, 1));
  const gain = stepGain(step.error, order);
  // Where the ideal step is getting shorter, it is taken to go on doing so: Gustafsson's predictive control.
  const trend = select(accepted, clamp(mul(gain, div(length, before.ideal)), 0.5, 1), 1);
  const reach = select(lt(step.error, BLIND_ERROR), greater(length, mul(BLIND_SHARE, span.length)), span.length);
  const arrived = and(accepted, step.last);
  const shortest = select(arrived, before.size, mul(MOST_SHRINKAGE, length));
  const longest = select(arrived, before.size, lesser(reach, mul(before.growth, length)));
  const size = select(usable, clamp(mul(mul(mul(SAFETY, length), gain), trend), shortest, longest), shortest);
  return {
    usable,
    accepted,
    size,
    ideal: select(accepted, mul(length, lesser(gain, 1.7)), before.ideal),
    growth: select(accepted, MOST_GROWTH, 1),
    overruledBy: (chosen) => select(and(usable, not(arrived)), lesser(chosen, reach), size),
  };
}

/** `STATUS.going`, unless no step of this size is left to try. */
export function failureAt(shortest: Expr, size: Expr, usable: Expr): Expr {
  // A GPU need not compare NaN as others do, and a size of NaN would be retried for ever.
  const isStuck = or(not(finite(size)), lt(size, shortest));
  return select(isStuck, select(usable, STATUS.tooSmall, STATUS.nonFinite), STATUS.going);
}
