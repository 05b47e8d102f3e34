import { IvimError, wait } from "@ivim/core";
import type { EventRecord, Scheme, Solution, Task } from "@ivim/core";
import {
  COUNT,
  firstReach,
  OUTPUT,
  plannedStops,
  PROGRESS,
  SETTING,
  sharedSlots,
  STATUS,
  writeSettings,
} from "@ivim/integrator";
import type { SolveLayout } from "@ivim/integrator";
import type { Job } from "../job.ts";
import type { Progress } from "../options.ts";
import { BatchRunner, type PlainSteps } from "./batch-runner.ts";
import { solutionOf } from "./outcome.ts";
import { solveProgram } from "./program.ts";
import { SavedLog } from "./saved-log.ts";
import { StepLog } from "./step-log.ts";
import type { HostSystem } from "./system.ts";

/** Steps that were taken elsewhere, for the driver to follow. */
export interface GivenSteps extends PlainSteps {
  /** Gets steps ready that go on from here. Gives a failure's status if there are none. */
  load(t: number, y: Float64Array): Task<number>;
}

const BATCH_MS = 5;
/** 2 GiB of numbers. */
const MOST_KEPT = 2 ** 28;
const NO_NUMBERS = new Float64Array(0);

let spare = NO_NUMBERS;
let taken = 0;

/** Zeros, cut from a larger array: one of their own would cost as much as several steps. */
function zeros(length: number): Float64Array {
  if (taken + length > spare.length) [spare, taken] = [new Float64Array(Math.max(length, 2048)), 0];
  return spare.subarray(taken, (taken += length));
}

/** Gives each batch's most steps, so that a slow f cannot keep an abort waiting. The steps do not depend on it. */
function timedBatches(): () => number {
  let [steps, since] = [0.5, Infinity];
  return () => {
    steps = performance.now() - since < BATCH_MS ? Math.min(2 * steps, 1024) : Math.ceil(steps / 2);
    since = performance.now();
    return steps;
  };
}

/**
 * One solve, as the host sees it. The driver runs in a kernel, a batch of steps at a time. Between batches this takes
 * in what they put out, reports progress, hears an abort, and changes to the kernel of another scheme.
 */
export class Integration {
  t: number;
  readonly y: Float64Array;
  readonly events: EventRecord[] = [];
  reduced: Float64Array = NO_NUMBERS;
  readonly #job: Job;
  readonly #credited: Job;
  readonly #system: HostSystem;
  readonly #log: SavedLog | StepLog;
  readonly #stops: readonly number[];
  /** What the last batch left for the next. */
  #snapshot?: Float64Array;
  #effort = 0;
  #zeros = 0;
  #reach = 0;

  /** `credited` is the job that the solution is said to come from. */
  constructor(job: Job, system: HostSystem, credited = job) {
    this.#credited = credited;
    const { span, initial, saveAt } = job;
    this.#job = job;
    this.#system = system;
    this.#log = saveAt ? new SavedLog(span, initial, saveAt) : new StepLog(span, initial);
    this.#stops = job.jumps.any ? plannedStops(job.problem, span) : [];
    this.t = span.start;
    this.y = initial.slice();
    if (saveAt) this.#reach = firstReach(span);
  }

  /** The solution so far. */
  solution(): Solution {
    return solutionOf(this.#credited, this.#log.trajectory(), this.y, this.events, this.#system.work);
  }

  /** Gives the status that it ended with. */
  *run(steps: readonly Scheme[] | GivenSteps, onProgress?: (progress: Progress) => void): Task<number> {
    const [job, system] = [this.#job, this.#system];
    const { span, signal } = job;
    const given = "load" in steps ? steps : undefined;
    const schemes = steps as readonly Scheme[];
    const runners: BatchRunner[] = [];
    const batchSteps = signal || onProgress ? timedBatches() : undefined;
    let [phase, status]: number[] = [0, STATUS.handedOver];
    try {
      for (;;) {
        if (signal?.aborted)
          throw new IvimError("aborted", `The solve was aborted at t = ${this.t}.`, { cause: signal.reason });
        if (span.length === 0) return STATUS.arrived;
        if (this.#log.weight > MOST_KEPT)
          throw new IvimError("limit", "The steps so far fill 2 GiB. Give saveAt, so that only those times are kept.");
        if (given && status === STATUS.handedOver && (status = yield* given.load(this.t, this.y))) return status;
        if (!runners[phase]) {
          const found = solveProgram(job, schemes[phase]);
          const program = found instanceof Promise ? yield* wait(found) : found;
          runners[phase] = new BatchRunner(program, job, system, given ?? schemes[phase]);
        }
        const runner = runners[phase];
        const shared = this.#sharedFor(runner, batchSteps?.() ?? Infinity);
        const outputs = runner.run(shared, this.#outputCount(runner.layout, shared));
        // The outputs are good only until something else runs, so nothing may be waited for unless it must be.
        status = this.#take(outputs instanceof Promise ? yield* wait(outputs) : outputs, runner, shared);
        if (status !== STATUS.going && status !== STATUS.handedOver) return status;
        if (status === STATUS.handedOver && !given) {
          phase = (phase + 1) % schemes.length;
          system.work.switches++;
        }
        onProgress?.({ fraction: Math.abs(this.t - span.start) / span.length });
        yield;
      }
    } catch (error) {
      throw this.#withPartial(error);
    } finally {
      for (const runner of runners) runner.close();
    }
  }

  /** An abort, a limit or a lost device under way must not cost the steps that were taken. */
  #withPartial(error: unknown): unknown {
    if (!(error instanceof IvimError) || error.partial) return error;
    const isUnderWay = (error.code === "limit" || error.code === "device-lost") && this.#system.work.steps > 0;
    if (!isUnderWay && error.code !== "aborted") return error;
    return new IvimError(error.code, error.message, { t: this.t, partial: this.solution(), cause: error.cause });
  }

  #sharedFor({ layout, replays }: BatchRunner, mostSteps: number): Float64Array {
    const [job, log, stops, snapshot] = [this.#job, this.#log, this.#stops, this.#snapshot];
    const slots = sharedSlots(job.problem);
    const window = log instanceof SavedLog ? log.window(this.#reach) : undefined;
    const firstStop = slots.snapshot + layout.snapshotSize;
    // One more, since a run looks at the time after its last.
    const shared = zeros(firstStop + stops.length + (window?.times.length ?? 0) + 1);
    writeSettings(shared, job);
    shared[SETTING.batchSteps] = Math.min(mostSteps, layout.batchSteps);
    shared[SETTING.dense] = Number(!replays && !window);
    shared[SETTING.stopCount] = stops.length;
    for (let k = 0; k < stops.length; k++) shared[firstStop + k] = stops[k];
    if (window) {
      shared[SETTING.saveCount] = window.times.length;
      shared[SETTING.horizon] = window.horizon;
      shared.set(window.times, firstStop + stops.length);
    }
    shared[SETTING.begins] = Number(!snapshot);
    if (!snapshot) return shared;
    shared[SETTING.maxSteps] -= this.#effort;
    shared[SETTING.maxEvents] -= this.#zeros;
    shared.set(this.y, slots.values);
    shared.set(snapshot, slots.snapshot);
    return shared;
  }

  #outputCount({ records, pieces, pieceSize, batchSteps }: SolveLayout, shared: Float64Array): number {
    if (this.#job.saveAt) return records + shared[SETTING.saveCount] * this.y.length;
    return pieces + shared[SETTING.dense] * batchSteps * pieceSize;
  }

  /** Takes in the outputs of a batch, and gives its status. */
  #take(outputs: Float64Array, runner: BatchRunner, shared: Float64Array): number {
    const { layout } = runner;
    const [{ work }, { y }, log, { counts }] = [this.#system, this, this.#log, layout];
    const [status, steps] = [outputs[OUTPUT.status], outputs[OUTPUT.steps]];
    work.steps += steps;
    work.rejected += outputs[counts + COUNT.rejected];
    work.evaluations += outputs[counts + COUNT.evaluations];
    work.iterations += outputs[counts + COUNT.iterations];
    work.jacobians += outputs[counts + COUNT.jacobians];
    work.factorisations += outputs[counts + COUNT.factorisations];
    if (log instanceof SavedLog) log.add(outputs, layout.records, outputs[OUTPUT.saves]);
    else log.add(this.t, outputs, layout, runner.replays ? () => this.#replay(runner, shared) : undefined);
    if (outputs[counts + COUNT.events] > 0) this.#takeEvents(outputs, layout);
    this.t = outputs[OUTPUT.t];
    for (let v = 0; v < y.length; v++) y[v] = outputs[OUTPUT.final + v];
    if (counts > OUTPUT.final + y.length) this.reduced = outputs.slice(OUTPUT.final + y.length, counts);
    if (status !== STATUS.going && status !== STATUS.handedOver) return status;
    this.#effort += outputs[counts + PROGRESS.effort];
    this.#zeros += outputs[counts + PROGRESS.zeros];
    this.#reach = outputs[counts + PROGRESS.reach];
    const first = counts + PROGRESS.snapshot;
    this.#snapshot = outputs.slice(first, first + (status === STATUS.going ? layout.snapshotSize : layout.driverSize));
    return status;
  }

  /** Takes the very same steps again, with dense output. */
  #replay(runner: BatchRunner, shared: Float64Array): Float64Array {
    shared[SETTING.dense] = 1;
    return runner.run(shared, this.#outputCount(runner.layout, shared)) as Float64Array;
  }

  #takeEvents(outputs: Float64Array, layout: SolveLayout): void {
    const [size, { span, problem }] = [this.y.length, this.#job];
    const found: EventRecord[] = [];
    for (let k = 0, at = layout.events; k < outputs[layout.counts + COUNT.events]; k++, at += 2 + size) {
      const y = new Float64Array(size);
      for (let v = 0; v < size; v++) y[v] = outputs[at + 2 + v];
      found.push({ index: outputs[at], t: outputs[at + 1], y });
    }
    // A kernel takes the events in turn on each piece of a step.
    if (problem.events.length > 1) found.sort((a, b) => (a.t - b.t) * span.direction);
    for (const record of found) this.events.push(record);
  }
}
