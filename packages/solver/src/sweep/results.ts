import { IvimError } from "@ivim/core";
import { FAILURE_CODES, OUTPUT } from "@ivim/integrator";
import { provenanceOf } from "../solve/solution.ts";
import type { Column, Failure, SweepResult } from "./options.ts";
import type { Plan, RawChunk } from "./plan.ts";

/** 8 GiB of doubles. */
const MOST_NUMBERS = 2 ** 30;

/** The results of some runs in a row, filled in chunk by chunk. */
export class Results {
  readonly #plan: Plan;
  readonly #start: number;
  #kernel: boolean;
  /** The final time, the final state and the reductions. */
  readonly #columns: Column[];
  readonly #saved: Column[];
  readonly #failures: Failure[] = [];
  #count = 0;
  #steps = 0;
  #threads = 1;

  constructor(plan: Plan, start: number, capacity: number, kernel: boolean) {
    const { precision, saveAt, outputs } = plan.job;
    if (capacity * (plan.slots.all - OUTPUT.saves) > MOST_NUMBERS) {
      throw new IvimError(
        "limit",
        `The results of ${capacity} runs are more than 2^30 numbers. Take them with sweepChunks, or give a range.`,
      );
    }
    const ColumnType = precision === "f32" ? Float32Array : Float64Array;
    this.#plan = plan;
    this.#start = start;
    this.#kernel = kernel;
    this.#columns = Array.from({ length: plan.slots.saved - OUTPUT.saves }, () => new ColumnType(capacity));
    this.#saved = Array.from(
      { length: saveAt || outputs ? plan.rows.width : 0 },
      () => new ColumnType(capacity * plan.rows.count),
    );
  }

  add({ outputs, threads, kernel }: RawChunk, count: number): void {
    const first = this.#count;
    const slot = (index: number): Column => outputs.subarray(index * count, (index + 1) * count);
    this.#columns.forEach((column, k) => column.set(slot(k === 0 ? OUTPUT.t : OUTPUT.saves + k), first));
    const [statuses, steps, saves] = [OUTPUT.status, OUTPUT.steps, OUTPUT.saves].map(slot);
    let allSteps = 0;
    for (let run = 0; run < count; run++) {
      allSteps += steps[run];
      const code = FAILURE_CODES[statuses[run]];
      if (code) {
        this.#failures.push({ index: this.#start + first + run, code, t: outputs[OUTPUT.t * count + run] });
        for (const column of this.#columns) column[first + run] = NaN;
      }
      if (this.#saved.length > 0)
        this.#addSaved(outputs, count, run, code ? 0 : this.#plan.job.saveAt ? saves[run] : 1);
    }
    this.#count += count;
    this.#steps += allSteps;
    this.#kernel &&= kernel;
    this.#threads = Math.max(this.#threads, threads);
  }

  /** The runs so far. */
  result(): SweepResult {
    const { job, rows } = this.#plan;
    const [count, size] = [this.#count, job.initial.length];
    const [finalTime, ...columns] = this.#columns.map((column) => column.subarray(0, count));
    const saved = this.#saved.map((column) => column.subarray(0, count * rows.count));
    return {
      start: this.#start,
      count,
      names: job.problem.names,
      final: columns.slice(0, size),
      finalTime,
      saved: job.outputs ? [] : saved,
      outputs: Object.fromEntries(Array.from(job.outputs?.keys() ?? [], (label, k) => [label, saved[k]])),
      reduced: Object.fromEntries(job.quantities.map(({ name }, which) => [name, columns[size + which]])),
      failures: this.#failures,
      stats: { ...provenanceOf(job), steps: this.#steps, threads: this.#threads, kernel: this.#kernel },
    };
  }

  #addSaved(outputs: Column, count: number, run: number, reached: number): void {
    const times = this.#plan.rows.count;
    const [size, first, at] = [this.#saved.length, this.#plan.slots.saved, (this.#count + run) * times];
    for (let v = 0; v < size; v++) {
      const column = this.#saved[v];
      for (let k = 0; k < times; k++)
        column[at + k] = k < reached ? outputs[(first + k * size + v) * count + run] : NaN;
    }
  }
}
