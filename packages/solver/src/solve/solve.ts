import type { Task } from "@ivim/core";
import { FAILURE_CODES, MOST_SAVES } from "@ivim/integrator";
import { forSchemes } from "../analysis.ts";
import { checkSchemes } from "../contracts.ts";
import type { Job } from "../job.ts";
import type { Progress } from "../options.ts";
import { onHost, stepsOnDevice } from "./given-steps.ts";
import { Integration, isEmpty } from "./integration.ts";
import { solveOnGrid } from "./on-grid.ts";
import { failureOf, type Finished } from "./outcome.ts";
import { HostSystem } from "./system.ts";

/** Whether a job needs something that the host can do and a device's kernel cannot. */
const needsHost = ({ problem, saveAt, quantities }: Job): boolean =>
  quantities.some(({ value }) => typeof value === "function") ||
  problem.events.some(({ when, action }) => typeof when === "function" || typeof action === "function") ||
  (saveAt?.length ?? 0) > MOST_SAVES;

/** One solve, by either kind of method. */
export function* solveJob(job: Job, synchronous: boolean, onProgress?: (progress: Progress) => void): Task<Finished> {
  const { method, signal, engine } = job;
  const system = new HostSystem(job);
  const isIdle = isEmpty(job) || signal?.aborted;
  if (method.kind === "grid" && !isIdle) return yield* solveOnGrid(job, method, system, synchronous, onProgress);
  const schemes = method.kind === "grid" || isIdle ? [] : checkSchemes(method.schemes(job), method.name);
  const follows = !engine.onHost && needsHost(job);
  const integration = follows
    ? new Integration(onHost(job), system, stepsOnDevice(job, schemes, system), job)
    : new Integration(forSchemes(job, schemes), system, schemes);
  const status = yield* integration.run(onProgress);
  if (FAILURE_CODES[status]) throw failureOf(status, job, integration.t, integration.solution());
  onProgress?.({ fraction: 1 });
  return { solution: integration.solution(), t: integration.t };
}
