import type { EventRecord } from "@ivim/core";
import { COUNT, slackAt, type SolveLayout } from "@ivim/integrator";
import type { Job } from "../job.ts";
import { lastBefore } from "./trajectory.ts";

const NO_NUMBERS = new Float64Array(0);

/** The events of a solve, and through them the history of the parameters that they assign to. */
export class EventLog {
  readonly records: EventRecord[] = [];
  readonly #job: Job;
  /** These two are its own, since users may change the records. */
  readonly #times: number[] = [];
  readonly #assignedBefore: Float64Array[] = [];

  constructor(job: Job) {
    this.#job = job;
  }

  /** Takes in the outputs of a batch. */
  add(outputs: Float64Array, layout: SolveLayout): void {
    const { span, problem, hybrid, initial } = this.#job;
    const [size, assigned] = [initial.length, hybrid.assigned.length];
    const places = Array.from(
      { length: outputs[layout.counts + COUNT.events] },
      (_, k) => layout.events + k * (2 + assigned + size),
    );
    // A kernel takes the events in turn on each piece of a step.
    if (problem.events.length > 1) places.sort((a, b) => (outputs[a + 1] - outputs[b + 1]) * span.direction);
    for (const at of places) {
      const y = new Float64Array(size);
      for (let v = 0; v < size; v++) y[v] = outputs[at + 2 + assigned + v];
      this.records.push({ index: outputs[at], t: outputs[at + 1], y });
      this.#times.push(outputs[at + 1]);
      if (assigned > 0) this.#assignedBefore.push(outputs.slice(at + 2, at + 2 + assigned));
    }
  }

  /** The time of the last event that is at `t` but for rounding; or else `t`. */
  snapped(t: number): number {
    const passed = this.#countUpTo(t, 1);
    return passed > this.#countUpTo(t, -1) ? this.#times[passed - 1] : t;
  }

  /** The parameters at a time: after the events there, or with `side` −1 before them. */
  parametersAt(t: number, side: 1 | -1): Float64Array {
    const { parameters, hybrid } = this.#job;
    const before =
      hybrid.assigned.length > 0 ? (this.#assignedBefore[this.#countUpTo(t, side)] ?? NO_NUMBERS) : NO_NUMBERS;
    // The job's own are kept up to date, so they are those after the last event.
    if (before.length === 0) return parameters;
    const earlier = parameters.slice();
    hybrid.assigned.forEach((index, k) => (earlier[index] = before[k]));
    return earlier;
  }

  #countUpTo(t: number, side: 1 | -1): number {
    const [times, { span }] = [this.#times, this.#job];
    const limit = t + side * span.direction * (slackAt(span, t) as number);
    const last = lastBefore(times.length, (k) => times[k], limit, span.direction);
    return (limit - times[last]) * span.direction >= 0 ? last + 1 : 0;
  }
}
