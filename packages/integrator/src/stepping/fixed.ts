import { and, eq, finite, le, not, or, select, sub, type Expr, type VectorStepper } from "@ivim/core";
import type { HostBinding } from "../design.ts";
import type { Run, StepObserver, Stepping } from "../run.ts";
import { LIST } from "../slots.ts";
import { STATUS } from "../status.ts";

/** Where a step ends, and whether another follows. */
interface Schedule {
  readonly end: Expr;
  readonly last: Expr;
}

/** One step to a time that is given. A scan that runs out of turns fails the run, as the step cannot be taken up again. */
function stepTo(
  run: Run,
  observer: StepObserver,
  stepper: VectorStepper,
  degree: number,
  { end, last }: Schedule,
): Expr {
  const { k, ports } = run;
  const [t, y] = [run.t.get(), k.unrolls ? ports.vectors.pin(run.y) : run.y];
  const h = k.pin(sub(end, t));
  const tried = stepper.attempt(t, h, y, last);
  const usable = and(finite(tried.error), finite(ports.vectors.sum(tried.next)));
  const status = k.cell(select(usable, select(le(tried.error, 1), STATUS.going, STATUS.unsettled), STATUS.nonFinite));
  k.when(not(status.get()), () => {
    const seen = observer.observe({ t, h, end, last, y, next: tried.next, degree, dense: () => tried.dense() });
    const leaves = or(tried.accept?.() ?? 0, seen.cut);
    run.t.set(seen.t);
    run.y.set(seen.y);
    const onward = select(and(last, eq(seen.t, end)), STATUS.arrived, select(leaves, STATUS.handedOver, STATUS.going));
    status.set(select(seen.status, seen.status, select(seen.stalled, STATUS.maxSteps, onward)));
  });
  return status.get();
}

/** Marches over a fixed grid, whose times are the stops. */
export function gridStepping(run: Run, observer: StepObserver, stepper: VectorStepper, degree: number): Stepping {
  const { ports, system, t, y } = run;
  return {
    begin() {
      stepper.start?.();
      stepper.restart?.(t.get(), y, ports.vectors.pin(system.rhs(t.get(), y)));
    },
    step() {
      const taken = observer.steps.get();
      return stepTo(run, observer, stepper, degree, {
        end: ports.list(LIST.stops).at(taken),
        last: eq(taken, sub(ports.list(LIST.stops).rows, 1)),
      });
    },
    reach: () => ports.span.length,
  };
}

const nextTimeBinding: HostBinding =
  ({ nextTime }) =>
  ([numbers]) =>
    void (numbers[0] = nextTime?.() ?? NaN);

/** Follows steps that were taken elsewhere. After an assignment, or their last, it leaves with `handedOver`. */
export function givenStepping(run: Run, observer: StepObserver, stepper: VectorStepper, degree: number): Stepping {
  const { ports } = run;
  return {
    begin: () => undefined,
    step() {
      const end = ports.callHost(nextTimeBinding, [0], [])(0);
      return stepTo(run, observer, stepper, degree, { end, last: eq(end, ports.span.end) });
    },
    reach: () => ports.span.length,
  };
}
