import {
  IvimError,
  type ErrorCode,
  type EventRecord,
  type Provenance,
  type Solution,
  type Trajectory,
  type Work,
} from "@ivim/core";
import { FAILURE_CODES, STATUS } from "@ivim/integrator";
import type { Job } from "../job.ts";

/** A solve that has reached its end, or a terminal event. */
export interface Finished {
  readonly solution: Solution;
  readonly t: number;
  /** One for each of the job's quantities. */
  readonly reduced: ArrayLike<number>;
}

export function provenanceOf({ method, engine, precision }: Job): Provenance {
  const ran = { method: method.name, backend: engine.name, precision };
  return engine.adapter ? { ...ran, adapter: engine.adapter.description, software: engine.adapter.software } : ran;
}

export function solutionOf(
  job: Job,
  { t, y, at }: Trajectory,
  final: Float64Array,
  events: readonly EventRecord[],
  work: Work & { lastChange?: number },
): Solution {
  const { steps, rejected, evaluations, iterations, jacobians, factorisations, switches, lastChange } = work;
  const { method, backend, precision, adapter } = provenanceOf(job);
  // Spelt out, since spreading takes a tenth of a small solve.
  const counts = {
    method,
    backend,
    precision,
    steps,
    rejected,
    evaluations,
    iterations,
    jacobians,
    factorisations,
    switches,
  };
  const stats =
    adapter === undefined && lastChange === undefined ? counts : { ...counts, ...provenanceOf(job), ...work };
  return { names: job.problem.names, t, y, final, at, events, stats };
}

function explain(status: number, { problem, maxSteps, method, span }: Job, t: number, partial: Solution): string {
  switch (status) {
    case STATUS.tooSmall: {
      const clock = Math.abs(t) > 1e3 * span.length ? " Or the time is too coarse there: count it from 0." : "";
      return `At t = ${t} the steps became too short to move the time along. The solution may blow up there, or f be singular.${clock} If the partial solution is sound, loosen rtol or atol.`;
    }
    case STATUS.nonFinite: {
      const suspects = problem.model.kind === "text" ? "" : ", or a misspelt parameter or an index past the end of y";
      const where = problem.events.length > 0 ? "The equations or an event" : "The equations";
      return `${where} gave NaN or infinity just after t = ${t}. Look for a blow-up, a division by zero, or a root or logarithm of a negative number${suspects}. A variable that runs down to 0 needs a guard, such as sqrt(max(h, 0)).`;
    }
    case STATUS.endlessEvents:
      return `Events come ever faster and pile up at about t = ${t}, so the solve cannot get past it. End the span sooner, or add a terminal event for when the motion has died down.`;
    default: {
      if (partial.stats.steps < maxSteps) {
        return `By t = ${t} there were too many events to follow: the limit is maxSteps, which is ${maxSteps}. Raise it, or see whether an event's function just hovers about zero.`;
      }
      const stiff =
        method.name === "adaptiveIvim"
          ? "is large and stiff and needs a band or a sparsity"
          : "is stiff and needs the default method";
      const events =
        partial.events.length > maxSteps / 10 ? ` Each of its ${partial.events.length} events ended a step.` : "";
      return `The solve took its ${maxSteps} steps and reached only t = ${t}.${events} If the steps are very short, f flips back and forth (smooth a sign(v) to tanh(v/0.001)), or the problem ${stiff}. Otherwise raise maxSteps or loosen rtol.`;
    }
  }
}

export function failureOf(status: number, job: Job, t: number, partial: Solution): IvimError {
  return new IvimError(FAILURE_CODES[status] as ErrorCode, explain(status, job, t, partial), { t, partial });
}
