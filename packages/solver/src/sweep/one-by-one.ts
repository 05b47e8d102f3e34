import { IvimError, runAsync, type Solution, type Task } from "@ivim/core";
import { FAILURE_CODES, STATUS } from "@ivim/integrator";
import { algebra } from "../algebra.ts";
import type { Job } from "../job.ts";
import { solveJob } from "../solve/solve.ts";
import { HostSystem } from "../solve/system.ts";
import { stateAt } from "../solve/trajectory.ts";
import { valuesOf, type ChunkRunner, type Plan } from "./plan.ts";

const NO_TIMES = new Float64Array(0);

/** A run over an empty span takes no step, and its reductions are the values at its start. */
function valuesAtStart(job: Job): number[] {
  const { quantities, span, initial, parameters } = job;
  const results = new Float64Array(quantities.length);
  algebra.compile(quantities.map(({ value }) => (typeof value === "function" ? 0 : value)))(
    span.start,
    initial,
    results,
    parameters,
  );
  return quantities.map(({ value }, which) =>
    typeof value === "function" ? value(span.start, initial, new HostSystem(job).named) : results[which],
  );
}

/** The outputs of one run, slot by slot. */
function* outputsOf(job: Job): Task<number[]> {
  try {
    const { solution, t, reduced } = yield* solveJob({ ...job, saveAt: job.saveAt ?? NO_TIMES }, false);
    const reductions = job.span.length === 0 && job.quantities.length > 0 ? valuesAtStart(job) : Array.from(reduced);
    const status = reductions.every(Number.isFinite) ? STATUS.arrived : STATUS.nonFinite;
    const saved = Array.from(solution.t, (_, k) => [...stateAt(solution, k)]).flat();
    return [status, t, solution.stats.steps, solution.t.length, ...solution.final, ...reductions, ...saved];
  } catch (error) {
    const status =
      error instanceof IvimError && Object.keys(FAILURE_CODES).find((key) => FAILURE_CODES[Number(key)] === error.code);
    if (!status) throw error;
    return [Number(status), error.t ?? job.span.start, (error.partial as Solution | undefined)?.stats.steps ?? 0];
  }
}

/** Runs a sweep as one solve after another. A function cannot be sent to a worker, so this stays on one thread. */
export function oneByOneRunner(plan: Plan): ChunkRunner {
  const { job, slots } = plan;
  function* chunk(inputs: Float64Array, count: number): Task<Float64Array> {
    const outputs = new Float64Array(slots.all * count);
    for (let run = 0; run < count; run++) {
      const values = yield* outputsOf({ ...job, ...valuesOf(plan, inputs, run) });
      values.forEach((value, slot) => (outputs[slot * count + run] = value));
      yield;
    }
    return outputs;
  }
  return async (inputs, count) => ({ outputs: await runAsync(chunk(inputs, count), true), threads: 1, kernel: false });
}
