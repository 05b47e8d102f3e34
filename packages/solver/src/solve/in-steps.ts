import type { Scheme, Task } from "@ivim/core";
import { FAILURE_CODES } from "@ivim/integrator";
import { forSchemes } from "../analysis.ts";
import { checkSchemes } from "../contracts.ts";
import type { Job } from "../job.ts";
import type { Progress } from "../options.ts";
import { Integration, isEmpty } from "./integration.ts";
import { failureOf, type Finished } from "./outcome.ts";
import { HostSystem } from "./system.ts";

export const isIdle = (job: Job): boolean => isEmpty(job) || Boolean(job.signal?.aborted);

const ofItsOwnSteps = (job: Job, system: HostSystem, schemes: readonly Scheme[]): Integration =>
  new Integration(forSchemes(job, schemes), system, schemes);

/** One solve by a stepping method, or one that has nothing to do. */
export function* solveInSteps(
  job: Job,
  onProgress?: (progress: Progress) => void,
  integrationOf = ofItsOwnSteps,
): Task<Finished> {
  const { method } = job;
  const schemes = method.kind === "grid" || isIdle(job) ? [] : checkSchemes(method.schemes(job), method.name);
  const integration = integrationOf(job, new HostSystem(job), schemes);
  const status = yield* integration.run(onProgress);
  if (FAILURE_CODES[status]) throw failureOf(status, job, integration.t, integration.solution());
  onProgress?.({ fraction: 1 });
  return { solution: integration.solution(), t: integration.t };
}
