import {
  abs,
  add,
  and,
  div,
  greater,
  le,
  lesser,
  lt,
  mul,
  neg,
  not,
  or,
  PRECISIONS,
  select,
  sub,
  type Cell,
  type Control,
  type Expr,
  type KernelBuilder,
  type ProblemEvent,
} from "@ivim/core";
import { smallestStep, type Span } from "../span.ts";
import type { Interval } from "./scan.ts";
import { firstZero, type Zero } from "./zeros.ts";

/** Whether an event changes the solution, rather than just being noted. */
export const interrupts = ({ terminal, action }: ProblemEvent): boolean => terminal || action !== undefined;

/** What is remembered of an interrupting event from step to step. */
export class EventWatch {
  readonly event: ProblemEvent;
  readonly index: number;
  readonly #span: Span;
  readonly #noise: Cell;
  readonly #lastTime: Cell;
  readonly #lastGap: Cell;
  readonly #lastRatio: Cell;
  /** Of the current series of ever shorter gaps: the first, and how many have followed. */
  readonly #firstGap: Cell;
  readonly #streak: Cell;

  constructor({ stateCell: newCell }: KernelBuilder, event: ProblemEvent, index: number, span: Span) {
    this.index = index;
    this.event = event;
    this.#span = span;
    [this.#noise, this.#lastTime, this.#lastGap] = [newCell(), newCell(), newCell()];
    [this.#lastRatio, this.#firstGap, this.#streak] = [newCell(), newCell(), newCell()];
  }

  start(): void {
    for (const cell of [this.#noise, this.#lastRatio, this.#firstGap, this.#streak]) cell.set(0);
    this.#lastTime.set(this.#span.start);
    // Negative for none: no gap is shorter, and it is not small.
    this.#lastGap.set(neg(this.#span.length));
  }

  search(k: Control, interval: Interval, value: (theta: Expr) => Expr): Zero {
    const { direction } = this.event;
    return firstZero(k, interval, { value, direction, noise: this.#noise.get(), precision: this.#span.precision });
  }

  /** Notes that the step was taken up to `theta`. */
  pass(zero: Zero, theta: Expr): void {
    this.#noise.set(select(le(zero.leftAt, theta), 0, this.#noise.get()));
  }

  /**
   * Notes that the event took place. Gives the longest step that will still resolve the next one, and whether its
   * times are piling up. That is called early: soon after, the gaps would sink into rounding and be missed.
   */
  fire(t: Expr, zero: Zero): { longestStep: Expr; endless: Expr } {
    const span = this.#span;
    const [gap, lastGap] = [abs(sub(t, this.#lastTime.get())), this.#lastGap.get()];
    const [ratio, lastRatio] = [select(lt(gap, lastGap), div(gap, lastGap), 1), this.#lastRatio.get()];
    // A long wait before a burst is no start of a geometric series.
    const shrinking = and(lt(ratio, 1), or(not(this.#streak.get()), lt(ratio, mul(4, lastRatio))));
    const streak = select(shrinking, add(this.#streak.get(), 1), 0);
    const firstGap = select(shrinking, this.#firstGap.get(), gap);
    const timeLeft = div(mul(gap, gap), select(shrinking, sub(lastGap, gap), 1));
    const shrunk = lt(gap, mul(PRECISIONS[span.precision].epsilon ** 0.38, firstGap));
    const converging = and(and(le(2, streak), shrunk), lt(timeLeft, abs(sub(span.end, t))));
    const floor = mul(16, smallestStep(span, t));
    // Only a two-way event could take the way back out of its zero for another.
    if (this.event.direction === 0) this.#noise.set(zero.noise);
    this.#lastRatio.set(ratio);
    this.#lastTime.set(t);
    this.#lastGap.set(gap);
    this.#firstGap.set(firstGap);
    this.#streak.set(streak);
    return { longestStep: greater(gap, floor), endless: or(converging, le(greater(gap, abs(lastGap)), floor)) };
  }
}

/** Where a step must end, and which events take place there. */
export interface Interruption {
  readonly theta: Expr;
  readonly zeros: readonly Zero[];
  readonly broken: Expr;
  /** Whether the event with this number takes place, if the step ends at `theta`. */
  firesAt(which: number, theta: Expr): Expr;
}

/** Looks for the first interrupting event in a step. `along` gives an event's function of θ. */
export function firstInterruption(
  k: Control,
  watches: readonly EventWatch[],
  interval: Interval,
  along: (index: number) => (theta: Expr) => Expr,
): Interruption {
  const zeros = watches.map((watch) => watch.search(k, interval, along(watch.index)));
  const earliest = zeros.reduce<Expr>((least, zero) => lesser(least, zero.theta), interval.to);
  // Zeros that the time cannot tell apart are one moment, which lies past them all.
  const joins = (zero: Zero): Expr => and(zero.found, le(zero.theta, add(earliest, interval.narrowest)));
  const theta = zeros.reduce<Expr>((latest, zero) => greater(latest, select(joins(zero), zero.theta, 0)), earliest);
  watches.forEach((watch, which) => watch.pass(zeros[which], theta));
  // A function may well be undefined beyond an event that comes first.
  const broken = zeros.reduce<Expr>((any, zero) => or(any, and(zero.broken, not(lt(earliest, zero.theta)))), 0);
  return {
    theta,
    zeros,
    broken,
    firesAt: (which, end) => and(zeros[which].found, le(zeros[which].theta, end)),
  };
}
