import { abs, add, and, div, eq, getAll, le, lesser, mul, or, select, setAll, sub } from "@ivim/core";
import type { Cell, Expr, KernelVector, VectorStepper } from "@ivim/core";
import type { Run, StepObserver, Stepping } from "../run.ts";
import { smallestStep } from "../span.ts";
import { STATUS } from "../status.ts";
import { Segments } from "./segments.ts";
import { failureAt, firstSize, fitStep, judgeStep, MOST_GROWTH, MOST_STRETCH } from "./step-control.ts";

/** A scheme, ready to be recorded. */
export interface Phase {
  readonly errorOrder: number;
  readonly degree: number;
  stepper(run: Run): VectorStepper;
}

/** What has to be done before the next attempt. */
const DUE = { nothing: 0, restart: 1, newScheme: 2 };

/**
 * Steps to a tolerance. Each phase can hand over to the next. With `ring`, the last hands over to the first; without,
 * the run then leaves the kernel, with the status `handedOver`.
 */
export function adaptiveStepping(run: Run, observer: StepObserver, phases: readonly Phase[], ring: boolean): Stepping {
  const { k, ports, system } = run;
  const { span, vectors } = ports;
  const segments = new Segments(run);
  const controller = [k.stateCell(), k.stateCell(), k.stateCell()];
  const [size] = controller;
  const [due, wasUsable] = [k.stateCell(), k.stateCell()];
  const phase = phases.length > 1 ? ports.k.stateCell() : undefined;
  const steppers = phases.map(({ stepper }) => stepper(run));
  // Most runs restart only when they begin, and their steps are the quicker for not asking.
  const restartsUnderWay = segments.several || observer.canCut || phase !== undefined;

  function inEachPhase(body: (which: number) => void): void {
    const current = phase?.get() ?? 0;
    phases.forEach((_, which) => k.when(eq(current, which), () => body(which)));
  }

  function chosenSize(t: Expr, slope: KernelVector): Expr {
    const rtol = system.rtol();
    const stateSize = vectors.largest(
      vectors.map((value, atol) => add(abs(value), div(atol, rtol)), run.y, system.atol()),
    );
    return firstSize(span, phases[0].errorOrder, rtol, t, stateSize, vectors.largest(vectors.map(abs, slope)));
  }

  function restart(): void {
    inEachPhase((which) => k.when(eq(due.get(), DUE.newScheme), () => steppers[which].start?.()));
    segments.enter();
    const t = run.t.get();
    const slope = vectors.pin(system.rhs(t, run.y));
    setAll(controller, [select(size.get(), size.get(), chosenSize(t, slope)), smallestStep(span, 0), MOST_GROWTH]);
    inEachPhase((which) => steppers[which].restart?.(t, run.y, slope));
    due.set(DUE.nothing);
  }

  /** What the run's status is after a step that stands and lets it go on. */
  function statusAfter(which: number, handsOver: Expr, stalled: Expr): Expr {
    const spent = le(ports.setting("maxSteps"), observer.effort.get());
    // A fractional run's history already holds the whole step, so it cannot go on from the middle.
    const isStuck = ports.design.problem.caputo ? or(stalled, spent) : spent;
    const leaves = ring || which < phases.length - 1 ? 0 : handsOver;
    return select(isStuck, STATUS.maxSteps, select(leaves, STATUS.handedOver, STATUS.going));
  }

  function attempt(which: number, status: Cell): void {
    const { errorOrder, degree } = phases[which];
    const [t, y] = [run.t.get(), k.unrolls ? vectors.pin(run.y) : run.y];
    const [length, ideal, growth] = getAll(controller);
    const { h, end, last } = fitStep(span, t, length, segments.stop, ports.setting("maxStep"));
    const tried = steppers[which].attempt(t, k.pin(h), y, last);
    const { next, error } = tried;
    const checksum = select(segments.singular, NaN, vectors.sum(next));
    const verdict = judgeStep(span, errorOrder, { size: length, ideal, growth }, { h, last, error, checksum });
    const longest = observer.canCut ? k.cell(span.length) : undefined;
    const accept = (): void => {
      const seen = observer.observe({ t, h, end, y, next, degree, dense: () => tried.dense() });
      const handsOver = tried.accept?.() ?? 0;
      run.t.set(seen.t);
      run.y.set(seen.y);
      longest?.set(seen.longestStep);
      due.set(select(handsOver, DUE.newScheme, or(seen.cut, last)));
      phase?.set(select(handsOver, (which + 1) % phases.length, which));
      const onward = select(eq(seen.t, span.end), STATUS.arrived, statusAfter(which, handsOver, seen.stalled));
      status.set(select(seen.status, seen.status, onward));
    };
    k.when(verdict.accepted, accept, () => system.count("rejected"));
    const resized = tried.resize ? verdict.overruledBy(tried.resize(verdict.size, verdict.accepted)) : verdict.size;
    setAll(controller, [longest ? lesser(resized, longest.get()) : resized, verdict.ideal, verdict.growth]);
    // Closing in on a NaN, the last attempt may happen to fall just short of it.
    const failure = failureAt(span, t, resized, and(verdict.usable, wasUsable.get()));
    setAll([status, wasUsable], [select(status.get(), status.get(), failure), verdict.usable]);
  }

  return {
    begin() {
      setAll([size, due, wasUsable], [0, DUE.newScheme, 1]);
      phase?.set(0);
      segments.begin();
    },
    resume: restartsUnderWay ? undefined : () => k.when(due.get(), restart),
    step() {
      if (restartsUnderWay) k.when(due.get(), restart);
      const status = k.cell(STATUS.going);
      inEachPhase((which) => attempt(which, status));
      return status.get();
    },
    reach: () => add(abs(sub(run.t.get(), span.start)), mul(MOST_STRETCH, size.get())),
  };
}
