import { add, and, eq, finite, lesser, lt, mul, not, or, select, setAll, sub } from "@ivim/core";
import type { Cell, Expr, KernelVector, Position, StateFunction } from "@ivim/core";
import { denseOutput, type DenseOutput, type Step } from "./dense-output.ts";
import { act, whenOf } from "./events/functions.ts";
import { EventWatch, firstInterruption, interrupts, type Interruption } from "./events/interruptions.ts";
import { EventList, type PerEvent } from "./events/list.ts";
import { recordingScanner, type Recording } from "./events/recording.ts";
import { narrowestPiece, scan, scannerOf, together, type Interval, type Scanner } from "./events/scan.ts";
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
  readonly #interrupting: EventList;
  readonly #watches: PerEvent<EventWatch>;
  readonly #isTerminal: PerEvent<Expr>;
  readonly #recorded: EventList;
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
    this.#interrupting = new EventList(k, problem, interrupts);
    this.#watches = EventWatch.of(this.#interrupting, ports.span);
    this.#isTerminal = this.#interrupting.constant(({ terminal }) => terminal);
    this.#recorded = new EventList(k, problem, (event) => !interrupts(event));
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
    const located = log.event ? Math.max(1, 2 * this.#recorded.indices.length) : 1;
    this.#budget = !onHost
      ? Math.ceil(SCAN_BUDGET.device / located)
      : fixedSteps || problem.caputo
        ? SCAN_BUDGET.uncut
        : SCAN_BUDGET.host;
    this.canCut = problem.events.length + quantities.length > 0;
    this.steps = ports.k.stateCell();
    this.effort = this.canCut ? ports.k.stateCell() : this.steps;
    if (this.#recorded.indices.length > 0) this.#zeros = ports.k.stateCell();
  }

  /** The zeros of recording events so far, in this batch of steps. */
  get zeros(): Expr {
    return this.#zeros?.get() ?? 0;
  }

  begin(): void {
    const { t, y, system } = this.#run;
    this.#interrupting.each((which) => this.#watches(which).start());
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

  /** The function of one event in a list. */
  #valueOf(events: EventList, which: Position, { dense, timeAt }: StepView, theta: Expr): Expr {
    const { ports, system } = this.#run;
    const { problem } = ports.design;
    // A function needs the whole state, which is better worked out before the choice than in each branch.
    const isShared = typeof which !== "number" && problem.events.some(({ when }) => typeof when === "function");
    const [t, y] = [timeAt(theta), isShared ? ports.vectors.pin(dense.at(theta)) : dense.at(theta)];
    return events.chosen(which, (index) => system.watch([whenOf(problem, index)], t, y)[0]);
  }

  #follow(along: StepView): Observation {
    const { k, ports } = this.#run;
    const { step, dense, whole, timeAt } = along;
    const events = this.#interrupting;
    const first = firstInterruption(k, events, this.#watches, whole, (which, theta) =>
      this.#valueOf(events, which, along, theta),
    );
    const { reached, broken } = this.#scanUpTo(first, along);
    const t = k.pin(timeAt(reached));
    const y = ports.vectors.cell(step.next);
    k.when(lt(reached, 1), () => y.set(dense.at(reached)));
    this.#keep(step, t, y, () => dense);

    const fires = (which: Position): Expr => first.firesAt(which, reached);
    const fired = events.reduce(or, 0, fires);
    const [status, longestStep] = [k.cell(STATUS.going), k.cell(ports.span.length)];
    k.when(fired, () => {
      const after = ports.vectors.cell(y);
      const assigns = events.constant(({ action }) => action !== undefined);
      events.each((which) =>
        k.when(fires(which), () => {
          const firing = this.#watches(which).fire(t, first.zeros(which));
          this.#log.event?.(events.index(which), t, y);
          events.choose(which, (index) => act(this.#run, index, t, after));
          const piled = select(and(firing.endless, not(status.get())), STATUS.endlessEvents, status.get());
          setAll(
            [status, longestStep],
            [select(this.#isTerminal(which), STATUS.arrived, piled), lesser(longestStep.get(), firing.longestStep)],
          );
        }),
      );
      const assigned = events.reduce(or, 0, (which) => and(assigns(which), fires(which)));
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
  #scanUpTo(first: Interruption, along: StepView): ReturnType<typeof scan> {
    const { step, dense, whole, timeAt, valuesAt } = along;
    const { k, ports, system } = this.#run;
    const [{ problem }, { event: record }] = [ports.design, this.#log];
    const scanners: Scanner[] = [];
    if (this.#quantities.length > 0)
      scanners.push(
        scannerOf(this.#reducer.scanner(step.h, system.rtol(), (theta) => valuesAt(this.#quantities, theta))),
      );
    let to = first.theta;
    if (this.#zeros) {
      const events = this.#recorded;
      const functions = events.indices.map((index) => whenOf(problem, index));
      const recording: Recording = {
        events,
        values: (theta) => valuesAt(functions, theta),
        value: (which, theta) => this.#valueOf(events, which, along, theta),
        record: record && ((index, theta) => record(index, timeAt(theta), dense.at(theta))),
      };
      scanners.push(recordingScanner(ports, recording, this.#zeros));
      // What falls within rounding of a terminal event would otherwise never be recorded.
      const ends = this.#interrupting.reduce(or, 0, (which) => and(this.#isTerminal(which), first.firesAt(which, to)));
      to = lesser(add(to, select(ends, whole.narrowest, 0)), 1);
    }
    if (scanners.length === 0) return { reached: to, broken: 0 };
    const { reached, broken } = scan(k, { ...whole, to: k.pin(to) }, together(scanners));
    return { reached: lesser(reached, first.theta), broken };
  }
}
