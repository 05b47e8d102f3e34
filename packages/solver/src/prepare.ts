import { wait, type Backend, type Basis, type LinearSolver, type Method, type Problem, type Task } from "@ivim/core";
import { checkEngine } from "./contracts.ts";
import { jobOf, type Job } from "./job.ts";
import type { SolveOptions } from "./options.ts";
import type { Parts } from "./parts.ts";
import type { Lookup } from "./plugins.ts";

/** What a solver uses where a call names nothing. */
export interface Defaults {
  readonly method: Method;
  readonly backend: Backend | "auto";
  readonly linearSolver: LinearSolver;
}

/** Turns a call into a job: chooses its method, and connects to its backend. */
export type Prepare = (problem: Problem, options: SolveOptions) => Task<Job>;

/** "auto" stays as it is, since what it stands for depends on the call. */
export const backendOrAuto = (backends: Lookup<Backend>, choice: Backend | string): Backend | "auto" =>
  choice === "auto" ? "auto" : backends(choice);

export function preparer(
  defaults: Defaults,
  methods: Lookup<Method>,
  backends: Lookup<Backend>,
  basis: Lookup<Basis>,
  linearSolvers: Lookup<LinearSolver>,
  parts: () => Parts,
): Prepare {
  return function* (problem, options) {
    const method = options.method === undefined ? defaults.method : methods(options.method);
    const linearSolver =
      options.linearSolver === undefined ? defaults.linearSolver : linearSolvers(options.linearSolver);
    const chosen = options.backend === undefined ? defaults.backend : backendOrAuto(backends, options.backend);
    // One solve is never worth a GPU, and the CPU's f64 is as precise as anything that can be asked for.
    const backend = chosen === "auto" ? backends("cpu") : chosen;
    const precision = chosen === "auto" ? undefined : options.precision;
    const connection = backend.connect();
    const engine = checkEngine(connection instanceof Promise ? yield* wait(connection) : connection, backend.name);
    return jobOf(problem, options, { method, engine, precision, basis, linearSolver, parts });
  };
}
