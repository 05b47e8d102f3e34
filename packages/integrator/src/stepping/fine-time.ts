import { abs, add, div, greater, le, lesser, lt, mul, not, or, PRECISIONS, select, setAll, sub } from "@ivim/core";
import type { Cell, Expr } from "@ivim/core";
import type { Run } from "../run.ts";
import { ahead, smallestStep } from "../span.ts";
import { MOST_STRETCH, type FittedStep } from "./step-control.ts";

/**
 * Within so many attempts, the time must move on by so many of the smallest steps, and by this share of the time so far.
 * It does not in a blow-up, or where the solution rattles about a pole.
 */
const PATIENCE = { attempts: 2000, steps: 256, share: 1e-6 };
/** The share of itself by which f may change over a few roundings of t. At a pole it changes by all of it. */
const STEADY = 1e-3;

/** Carries the time in more digits, so that steps can be shorter than its rounding. */
export class FineTime {
  readonly #run: Run;
  /** The true time is t plus this. */
  readonly #carry: Cell;
  /** The attempts since the time last moved on, and where that was. */
  readonly #attempts: Cell;
  readonly #since: Cell;

  /** Its state must be the last of the driver's, since the kernel that it takes over from has none. */
  constructor(run: Run) {
    const { k } = run;
    this.#run = run;
    [this.#carry, this.#attempts, this.#since] = [k.stateCell(), k.stateCell(), k.stateCell()];
  }

  begin(): void {
    setAll([this.#carry, this.#attempts, this.#since], [0, 0, this.#run.t.get()]);
  }

  fit(t: Expr, size: Expr, stop: Expr, maxStep: Expr): FittedStep {
    const { span } = this.#run.ports;
    const remaining = sub(sub(stop, t), this.#carry.get());
    const reaches = le(abs(remaining), lesser(mul(MOST_STRETCH, size), maxStep));
    const h = select(reaches, remaining, mul(span.direction, lesser(size, maxStep)));
    const end = add(t, add(this.#carry.get(), h));
    const last = or(reaches, le(ahead(span, stop, end), 0));
    return { h, end: select(last, stop, end), last };
  }

  /** A step from `t` stands. Unless it was whole, the time starts afresh from where it ended. */
  accept(t: Expr, { h, end }: FittedStep, isWhole: Expr): void {
    this.#carry.set(select(isWhole, sub(add(this.#carry.get(), h), sub(end, t)), 0));
  }

  /** The shortest step that may be tried next, given the size that is wanted. */
  shortest(size: Expr): Expr {
    const { k, ports, bounds } = this.#run;
    const { span } = ports;
    const t = this.#run.t.get();
    const smallest = smallestStep(span, t);
    const hasMoved = lt(
      greater(mul(PATIENCE.steps, smallest), mul(PATIENCE.share, abs(sub(t, span.start)))),
      abs(sub(t, this.#since.get())),
    );
    setAll(
      [this.#attempts, this.#since],
      [select(hasMoved, 0, add(this.#attempts.get(), 1)), select(hasMoved, t, this.#since.get())],
    );
    const isSteady = k.cell(1);
    if (bounds) k.when(lt(size, smallest), () => isSteady.set(this.#isSteady(t, smallest)));
    const finest = greater(mul(PRECISIONS[span.precision].epsilon, smallest), span.stepFloor);
    return select(lt(this.#attempts.get(), PATIENCE.attempts), select(isSteady.get(), finest, smallest), mul(2, size));
  }

  /** f sees only the rounded time, so it must not care. */
  #isSteady(t: Expr, smallest: Expr): Expr {
    const { ports, system, y } = this.#run;
    const { vectors } = ports;
    const before = vectors.pin(system.rhs(sub(t, smallest), y));
    const isUnsteady = (early: Expr, late: Expr, value: Expr, atol: Expr): Expr => {
      const tolerance = div(add(atol, mul(system.rtol(), abs(value))), smallest);
      return not(le(abs(sub(late, early)), greater(mul(STEADY, abs(early)), tolerance)));
    };
    return not(vectors.largest(vectors.map(isUnsteady, before, system.rhs(add(t, smallest), y), y, system.atol())));
  }
}
