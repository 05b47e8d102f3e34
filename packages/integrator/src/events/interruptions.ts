import {
  abs,
  add,
  and,
  div,
  eq,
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
  type Position,
} from "@ivim/core";
import { smallestStep, type Span } from "../span.ts";
import type { Crossing } from "./functions.ts";
import type { KernelList, PerItem } from "./list.ts";
import type { Interval } from "./scan.ts";
import { firstZero, type Zero } from "./zeros.ts";

/** What is remembered of an interrupting event from step to step. */
export class EventWatch {
  readonly #direction: Expr;
  readonly #span: Span;
  readonly #noise: Cell;
  readonly #lastTime: Cell;
  readonly #lastGap: Cell;
  readonly #lastRatio: Cell;
  /** Of the current series of ever shorter gaps: the first, and how many have followed. */
  readonly #firstGap: Cell;
  readonly #streak: Cell;

  /** A watch for each of some events. */
  static of(events: KernelList<Crossing>, span: Span): PerItem<EventWatch> {
    const cells = Array.from({ length: 6 }, () => events.stateCells());
    const direction = events.constant((each) => each.direction);
    return (which) =>
      new EventWatch(
        cells.map((cellOf) => cellOf(which)),
        direction(which),
        span,
      );
  }

  private constructor(cells: readonly Cell[], direction: Expr, span: Span) {
    this.#direction = direction;
    this.#span = span;
    [this.#noise, this.#lastTime, this.#lastGap, this.#lastRatio, this.#firstGap, this.#streak] = cells;
  }

  start(): void {
    for (const cell of [this.#noise, this.#lastRatio, this.#firstGap, this.#streak]) cell.set(0);
    this.#lastTime.set(this.#span.start);
    // Negative for none: no gap is shorter, and it is not small.
    this.#lastGap.set(neg(greater(this.#span.length, abs(this.#span.start))));
  }

  search(k: Control, interval: Interval, value: (theta: Expr) => Expr): Zero {
    const direction = this.#direction;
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
    this.#noise.set(select(eq(this.#direction, 0), zero.noise, 0));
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
  readonly zeros: PerItem<Zero>;
  readonly broken: Expr;
  /** Whether the event at this place takes place, if the step ends at `theta`. */
  firesAt(which: Position, theta: Expr): Expr;
}

/** Looks for the first interrupting event in a step. `value` gives an event's function. */
export function firstInterruption(
  k: Control,
  events: KernelList<Crossing>,
  watches: PerItem<EventWatch>,
  interval: Interval,
  value: (which: Position, theta: Expr) => Expr,
): Interruption {
  const zeros = events.map(["found", "theta", "noise", "leftAt", "broken"], (which) =>
    watches(which).search(k, interval, (theta) => value(which, theta)),
  );
  const earliest = events.reduce(lesser, interval.to, (which) => zeros(which).theta);
  // Zeros that the time cannot tell apart are one moment, which lies past them all.
  const joining = ({ found, theta }: Zero): Expr =>
    select(and(found, le(theta, add(earliest, interval.narrowest))), theta, 0);
  const theta = events.reduce(greater, earliest, (which) => joining(zeros(which)));
  events.each((which) => watches(which).pass(zeros(which), theta));
  // A function may well be undefined beyond an event that comes first.
  const broken = events.reduce(or, 0, (which) => and(zeros(which).broken, not(lt(earliest, zeros(which).theta))));
  return {
    theta,
    zeros,
    broken,
    firesAt: (which, end) => and(zeros(which).found, le(zeros(which).theta, end)),
  };
}
