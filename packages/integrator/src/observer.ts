import { add, type Cell, type Expr, type KernelVector } from "@ivim/core";
import { denseOutput, type DenseOutput, type Step } from "./dense-output.ts";
import type { Log, Observation, Run, StepObserver } from "./run.ts";
import type { Saver } from "./saver.ts";
import { STATUS } from "./status.ts";

/** The parts of a run that an observer passes its steps to. */
export interface Followers {
  readonly log: Log;
  readonly saver?: Saver;
  /** Set when a step ends at a stop or a crossing. It is left out if nothing can happen there. */
  readonly unsettled?: Cell;
}

/** Counts, saves and logs each step that stands. That is all that most runs need; the rest is a `Watcher`'s. */
export class Observer implements StepObserver {
  readonly steps: Cell;
  effort: Cell;
  canCut = false;
  readonly #run: Run;
  readonly #followers: Followers;

  constructor(run: Run, followers: Followers) {
    this.#run = run;
    this.#followers = followers;
    this.effort = this.steps = run.ports.k.stateCell();
  }

  /** The zeros of recording events so far, in this batch of steps. */
  get zeros(): Expr {
    return 0;
  }

  /** Called when a run begins. */
  begin(): void {
    return undefined;
  }

  /** Called at the start of each batch of steps. */
  resume(): void {
    for (const cell of new Set([this.steps, this.effort, this.#followers.saver?.count])) cell?.set(0);
  }

  observe(step: Step): Observation {
    this.steps.set(add(this.steps.get(), 1));
    this.#followers.unsettled?.set(step.last);
    return this.follow(step);
  }

  readonly interruptsBetween: StepObserver["interruptsBetween"] = () => 0;

  reductions(): { results: Expr[]; sound: Expr } {
    return { results: [], sound: 1 };
  }

  protected follow(step: Step): Observation {
    const { k, ports } = this.#run;
    this.keep(step, step.end, step.next, () => denseOutput(k, ports.vectors, step));
    return { cut: 0, stalled: 0, t: step.end, y: step.next, longestStep: ports.span.length, status: STATUS.going };
  }

  protected keep(step: Step, until: Expr, state: KernelVector, dense: () => DenseOutput): void {
    this.#followers.saver?.save(step, until, dense);
    this.#followers.log.step?.(step, until, state, dense);
  }
}
