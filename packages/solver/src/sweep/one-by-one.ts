import { deliver, IvimError, runAsync, type Solution, type Task } from "@ivim/core";
import { FAILURE_CODES, KEPT_EVENT, STATUS } from "@ivim/integrator";
import type { Job } from "../job.ts";
import { withHidden } from "../solve/shown.ts";
import { solveJob } from "../solve/solve.ts";
import { astrayIn, type Chunk, type ChunkRunner } from "./chunk.ts";
import { valuesOf, type Plan } from "./plan.ts";

const NO_TIMES = new Float64Array(0);

function savedBy({ saveAt, outputs }: Job, solution: Solution): number[] {
  if (!saveAt) return Array.from(outputs?.values() ?? [], ({ text }) => solution.get(text));
  const columns = outputs ? Array.from(outputs.keys(), (label) => solution.outputs[label]) : solution.y;
  return Array.from(solution.t, (_, k) => columns.map((column) => column[k])).flat();
}

/** A run's events, as a kernel puts them out. */
function ringOf({ events, final }: Solution, room: number): number[] {
  const ring = Array.from({ length: room }, () => new Array<number>(KEPT_EVENT.state + final.length).fill(NaN));
  if (room > 0) events.forEach(({ index, t, y }, k) => (ring[k % room] = [index, t, ...y]));
  return [events.length, ...ring.flat()];
}

/** The outputs of one run, slot by slot. */
function* outputsOf(job: Job, keptEvents: number): Task<number[]> {
  try {
    const finished = yield* solveJob({ ...job, saveAt: job.saveAt ?? NO_TIMES }, false);
    const [solution, t] = [withHidden(finished.solution), finished.t];
    const reduced = job.quantities.map(({ name }) => solution.reduced[name]);
    return [
      STATUS.arrived,
      t,
      solution.stats.steps,
      solution.t.length,
      ...solution.final,
      ...reduced,
      ...(keptEvents < 0 ? [] : ringOf(solution, keptEvents)),
      ...savedBy(job, solution),
    ];
  } catch (error) {
    const status =
      error instanceof IvimError && Object.keys(FAILURE_CODES).find((key) => FAILURE_CODES[Number(key)] === error.code);
    if (!status || ((error.code === "limit" || error.code === "invalid-input") && !error.partial)) throw error;
    return [Number(status), error.t ?? job.span.start, (error.partial as Solution | undefined)?.stats.steps ?? 0];
  }
}

/** Runs a sweep as one solve after another. A function cannot be sent to a worker, so this stays on one thread. */
export function oneByOneRunner(plan: Plan): ChunkRunner {
  const { job, slots } = plan;
  function* compute(chunk: Chunk, signal?: AbortSignal): Task<void> {
    const outputs = new Float64Array(slots.all);
    for (let run = 0; run < chunk.count; run++) {
      outputs.set(yield* outputsOf({ ...job, ...valuesOf(plan, chunk.inputs(), run), signal }, plan.keptEvents));
      deliver(chunk, run, 1, outputs);
      yield;
    }
  }
  return async (chunk, signal) => {
    await runAsync(compute(chunk, signal), true);
    return { threads: 1, kernel: false, astray: astrayIn(chunk) };
  };
}
