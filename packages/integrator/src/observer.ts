import { add, and, eq, finite, lesser, lt, mul, not, or, select, setAll, sub, sum } from "@ivim/core";
import type { Cell, Expr, KernelVector, StateFunction } from "@ivim/core";
import { denseOutput, type DenseOutput, type Step } from "./dense-output.ts";
import { act, whenOf } from "./events/functions.ts";
import { EventWatch, firstInterruption, interrupts, type Interruption } from "./events/interruptions.ts";
import { recordingScanner } from "./events/recording.ts";
import { narrowestPiece, scan, together, type Interval, type Scanner } from "./events/scan.ts";
import { Reducer } from "./reducer.ts";
import type { Log, Observation, Run, StepObserver } from "./run.ts";
import type { Saver } from "./saver.ts";
import { STATUS } from "./status.ts";
import type { Watched } from "./system/run-system.ts";

/** How many pieces a scan may try in one step. A step that cannot be cut short gets more, where time allows. */
const SCAN_BUDGET = { device: 200, host: 2000, uncut: 100_000 };
/** A scan that runs out of turns counts as this many steps, so that one that never ends meets `maxSteps`. */
const STALL_COST = 200;

/** A step, as functions of θ. */
interface StepView {
  readonly step: Step;
  readonly dense: DenseOutput;
  readonly whole: Interval;
  timeAt(theta: Expr): Expr;
  valuesAt(watched: readonly Watched[], theta: Expr): Expr[];
}

/** Events, reductions, saving and the log: all that follows a run from step to step. */
export class Observer implements StepObserver {
  readonly steps: Cell;
  readonly effort: Cell;
  readonly canCut: boolean;
  readonly #run: Run;
  readonly #log: Log;
  readonly #saver?: Saver;
  readonly #budget: number;
  readonly #watches: EventWatch[];
  readonly #recorded: number[];
  readonly #zeros?: Cell;
  readonly #quantities: Watched[];
  readonly #reducer: Reducer;

  /** With `fixedSteps`, a step cannot be taken up again from its middle. */
  constructor(run: Run, log: Log, saver: Saver | undefined, fixedSteps: boolean) {
    const { k, ports } = run;
    const { problem, quantities, precision, onHost } = ports.design;
    this.#run = run;
    this.#log = log;
    this.#saver = saver;
    this.#watches = problem.events.flatMap((event, index) =>
      interrupts(event) ? [new EventWatch(k, event, index, ports.span)] : [],
    );
    this.#recorded = problem.events.flatMap((event, index) => (interrupts(event) ? [] : [index]));
    this.#quantities = quantities.map(({ value }, which) =>
      typeof value !== "function"
        ? value
        : (host) => ({
            value: host.quantities[which].value as StateFunction,
            subject: "A reduction must return a number",
          }),
    );
    this.#reducer = new Reducer(
      k,
      quantities.map(({ kind }) => kind),
      precision,
    );
    // Closing in on each zero takes turns too.
    const located = log.event ? Math.max(1, 2 * this.#recorded.length) : 1;
    this.#budget = !onHost
      ? Math.ceil(SCAN_BUDGET.device / located)
      : fixedSteps || problem.caputo
        ? SCAN_BUDGET.uncut
        : SCAN_BUDGET.host;
    this.canCut = problem.events.length + quantities.length > 0;
    this.steps = ports.k.stateCell();
    this.effort = this.canCut ? ports.k.stateCell() : this.steps;
    if (this.#recorded.length > 0) this.#zeros = ports.k.stateCell();
  }

  /** The zeros of recording events so far, in this batch of steps. */
  get zeros(): Expr {
    return this.#zeros?.get() ?? 0;
  }

  begin(): void {
    const { t, y, system } = this.#run;
    for (const watch of this.#watches) watch.start();
    this.#reducer.start(system.watch(this.#quantities, t.get(), y));
  }

  resume(): void {
    for (const cell of new Set([this.steps, this.effort, this.#zeros, this.#saver?.count])) cell?.set(0);
  }

  observe(step: Step): Observation {
    const { k, ports, system } = this.#run;
    const { t, h, end, next } = step;
    this.steps.set(add(this.steps.get(), 1));
    if (!this.canCut) {
      this.#keep(step, end, next, () => denseOutput(k, ports.vectors, step));
      return { cut: 0, stalled: 0, t: end, y: next, longestStep: ports.span.length, status: STATUS.going };
    }
    const dense = denseOutput(k, ports.vectors, step);
    const timeAt = (theta: Expr): Expr => select(eq(theta, 1), end, add(t, mul(theta, h)));
    const whole = { from: 0, to: 1, narrowest: k.pin(narrowestPiece(ports.span, t, h)), budget: this.#budget };
    const seen = this.#follow({
      step,
      dense,
      whole,
      timeAt,
      valuesAt: (watched, theta) => system.watch(watched, timeAt(theta), dense.at(theta)),
    });
    this.effort.set(add(this.effort.get(), select(seen.stalled, STALL_COST, 1)));
    return seen;
  }

  /** The reductions, for a run that ends where it stands now. */
  reductions(): Expr[] {
    const { t, y, system, ports } = this.#run;
    return this.#reducer.results(sub(t.get(), ports.span.start), system.watch(this.#quantities, t.get(), y));
  }

  #keep(step: Step, until: Expr, state: KernelVector, dense: () => DenseOutput): void {
    this.#saver?.save(step, until, dense);
    this.#log.step?.(step, until, state, dense);
  }

  #follow(along: StepView): Observation {
    const { k, ports } = this.#run;
    const { step, dense, whole, timeAt, valuesAt } = along;
    const first = firstInterruption(
      k,
      this.#watches,
      whole,
      (index) => (theta) => valuesAt([whenOf(ports.design.problem, index)], theta)[0],
    );
    const { reached, broken } = this.#scanUpTo(first, along);
    const t = k.pin(timeAt(reached));
    const y = ports.vectors.cell(step.next);
    k.when(lt(reached, 1), () => y.set(dense.at(reached)));
    this.#keep(step, t, y, () => dense);

    const fires = this.#watches.map((_, which) => first.firesAt(which, reached));
    const fired = fires.reduce<Expr>(or, 0);
    const [status, longestStep] = [k.cell(STATUS.going), k.cell(ports.span.length)];
    k.when(fired, () => {
      const after = ports.vectors.cell(y);
      this.#watches.forEach((watch, which) =>
        k.when(fires[which], () => {
          const firing = watch.fire(t, first.zeros[which]);
          this.#log.event?.(watch.index, t, y);
          act(this.#run, watch.index, t, after);
          const piled = select(and(firing.endless, not(status.get())), STATUS.endlessEvents, status.get());
          setAll(
            [status, longestStep],
            [watch.event.terminal ? STATUS.arrived : piled, lesser(longestStep.get(), firing.longestStep)],
          );
        }),
      );
      const assigned = fires.filter((_, which) => this.#watches[which].event.action).reduce<Expr>(or, 0);
      const jump = (): void => {
        y.set(after);
        this.#log.jump?.(t, y);
      };
      k.when(assigned, () => k.when(finite(ports.vectors.sum(after)), jump, () => status.set(STATUS.nonFinite)));
    });
    const failed = or(broken, and(first.broken, not(fired)));
    const tooMany = select(lt(ports.setting("maxEvents"), this.zeros), STATUS.maxSteps, STATUS.going);
    return {
      cut: or(fired, lt(reached, 1)),
      stalled: and(not(fired), lt(reached, 1)),
      t,
      y,
      longestStep: longestStep.get(),
      status: select(failed, STATUS.nonFinite, select(status.get(), status.get(), tooMany)),
    };
  }

  /** Takes in the reductions and the recording events, as far as the first interruption. Gives how far it got. */
  #scanUpTo(first: Interruption, { step, dense, whole, timeAt, valuesAt }: StepView): ReturnType<typeof scan> {
    const { k, ports, system } = this.#run;
    const [{ problem }, { event: record }] = [ports.design, this.#log];
    const scanners: Scanner[] = [];
    if (this.#quantities.length > 0)
      scanners.push(this.#reducer.scanner(step.h, system.rtol(), (theta) => valuesAt(this.#quantities, theta)));
    let to = first.theta;
    if (this.#zeros) {
      const events = this.#recorded.map((index) => ({
        direction: problem.events[index].direction,
        value: (theta: Expr) => valuesAt([whenOf(problem, index)], theta)[0],
        record: record && ((theta: Expr) => record(index, timeAt(theta), dense.at(theta))),
      }));
      scanners.push(recordingScanner(ports, events, this.#zeros));
      // What falls within rounding of a terminal event would otherwise never be recorded.
      const ends = this.#watches.map(({ event }, which) => (event.terminal ? first.firesAt(which, to) : 0));
      to = lesser(add(to, mul(lesser(sum(ends), 1), whole.narrowest)), 1);
    }
    if (scanners.length === 0) return { reached: to, broken: 0 };
    const { reached, broken } = scan(k, { ...whole, to: k.pin(to) }, together(scanners));
    return { reached: lesser(reached, first.theta), broken };
  }
}
